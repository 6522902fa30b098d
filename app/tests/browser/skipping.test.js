// The samples' whole week, as a newcomer sees it after ./run app.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";
import { getPass } from "../support/door.js";
import { devServerUrl } from "../support/sites.js";

const { balancesOf, canJump, client, DOLLAR, localnet, newMarket, newProvider, newWallet } = chain;

test.runIf(canJump)("the banner skips to a price change, the auction and the start", async () => {
  const fan = await visit("", { url: await devServerUrl() });
  const choices = () => fan.page.getByRole("dialog").locator(".milestone").allInnerTexts();
  async function skipTo(title) {
    await fan.press("Skip ahead");
    await Promise.all([fan.page.waitForEvent("load"), fan.press(new RegExp(`^${title}`))]);
  }
  await fan.press("Skip ahead");
  await expect.poll(choices).toHaveLength(4);
  await fan.inspect("skip-ahead");
  await fan.press("Close");

  await fan.press("Connect wallet");
  await fan.press("Test wallet");
  await fan.follow("Saturday matinee");
  await fan.choose("Name your price");
  await fan.fill("Your price per ticket", "25");
  await fan.press("Offer to buy 1 at $25.00");
  await fan.sees("Your offer is in");
  await fan.press("Skip ahead");
  await expect
    .poll(choices)
    .toEqual([
      expect.stringMatching(/^The next price change\s+Saturday matinee, in 5h 3\dm$/),
      expect.stringMatching(/^The auction\s+Saturday matinee, in 6d 22h$/),
      expect.stringMatching(/^The start\s+Saturday matinee, in 6d 23h$/),
    ]);
  await fan.press("Close");

  await fan.reads("Price", "$52.80");
  await skipTo("The next price change");
  await fan.reads("Price", "$50.40");

  await skipTo("The auction");
  await fan.reads("Each winner paid", "$15.00");
  await fan.inspect("skipped-to-auction");
  const market = await sdk.fetchMarket(client, localnet.event);
  await fan.press(/Your wallet/);
  const address = await fan.page.getByRole("dialog").locator("code").innerText();
  await fan.press("Close");
  await expect.poll(async () => (await balancesOf(market, address)).tokens).toBe(1n);

  await skipTo("The start");
  expect(await sdk.fetchTime(client)).toBeGreaterThanOrEqual(market.terms.expiry);
  await fan.inspect("skipped-to-start");
  await fan.follow("My tickets");
  await getPass(fan);
  await fan.sees("Pass for 1 seat");
});

test.runIf(canJump)("a skip to the start holds the auction on the way", async () => {
  const [creator, bidder] = await Promise.all([
    newProvider(),
    newWallet({ cash: 100n * DOLLAR, tickets: 1n }),
  ]);
  const market = await newMarket(creator, { name: "Late show", pool: "invited", lots: 3n });
  await sdk.placeOrder(client, { market, owner: bidder, side: "buy", lots: 2n, price: 30n * DOLLAR });
  const fan = await visit(`#/market/${market.address}`);
  await fan.press("Skip ahead");
  await Promise.all([fan.page.waitForEvent("load"), fan.press(/^The start/)]);
  expect(await sdk.fetchTime(client)).toBeGreaterThanOrEqual(market.terms.expiry);
  await expect.poll(async () => (await balancesOf(market, bidder.address)).tokens).toBe(3n);
});
