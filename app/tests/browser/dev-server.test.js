// What ./run app serves. Only one development server can run, so every test that needs it is in this file.
import { join } from "node:path";
import * as sdk from "@lastcall/sdk";
import { afterAll, expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { CHECKOUT } from "../../localnet/localnet.ts";
import { visit } from "../support/browser.js";
import { startDevServer } from "../support/dev-server.js";
import { getPass } from "../support/door.js";
import { translate, TRANSLATORS } from "../support/translator.js";

const { balancesOf, canJump, client, DOLLAR, localnet, newMarket, newProvider, newWallet } = chain;
const { url, stop } = await startDevServer();
afterAll(stop);

/** Calls a function of support/sentences.js in the page. Vitest would rewrite an `import()` that is not in a string. */
const inPage = (page, name, ...args) =>
  page.evaluate(`import("/tests/support/sentences.js").then((it) => it.${name}(...${JSON.stringify(args)}))`);

test("a newcomer connects the test wallet, and buys with two clicks", async () => {
  const market = await newMarket(await newProvider(), { name: "An evening of strings" });
  const fan = await visit("", { url });
  await fan.sees("On sale");
  await fan.sees("though it may find no buyer");
  await fan.inspect("markets");
  await fan.press("Connect wallet");
  await fan.inspect("connect");
  await fan.press("Test wallet");
  await fan.page.getByRole("dialog").waitFor({ state: "hidden" });
  await fan.fill("Search", market.address);

  await fan.reads("Price", "$50.66");
  await fan.reads("Tickets left", "99");
  await fan.reads("Time left", expect.stringMatching(/^23h 5\dm$/));
  await fan.follow("An evening of strings");
  await fan.press("Buy 1 ticket for $50.66");
  await fan.sees("You bought 1 ticket for $50.66");

  await fan.page.reload();
  await fan.press(/Your wallet/);
  await fan.press("Get 100 tickets");
  await fan.sees("Added to your wallet");
  await fan.inspect("faucet");
  const address = await fan.page.getByRole("dialog").locator("code").innerText();
  expect(await balancesOf(market, address)).toEqual({ cash: 10_000n * DOLLAR - 50_656_566n, tokens: 101n });
});

test("the development server keeps its faucet to the app, and serves no file outside the app and SDK", async () => {
  const ask = (query, origin) => fetch(`${url}faucet?${query}`, { method: "POST", headers: { origin } });
  expect((await ask(`owner=${localnet.market}&gift=cash`, "http://127.0.0.1:1")).status).toBe(403);
  expect((await ask("owner=nobody&gift=cash", url.slice(0, -1))).status).toBe(400);
  expect((await fetch(`${url}@fs${join(CHECKOUT, "Cargo.toml")}`)).status).toBe(403);
});

test("whichever browser translates them, sentences that change at random always say what React last wrote", async () => {
  const { page } = await visit("#/nowhere", { url });
  for (const [index, browser] of TRANSLATORS.entries()) {
    await page.reload();
    await translate(page, browser, { isPaused: true });
    expect(await inPage(page, "firstDifference", index + 1, 200), browser).toBe(null);
  }

  await translate(page, "Chrome", { isPaused: true });
  const late = (before, after) => inPage(page, "afterLateTranslation", before, after);
  expect(await late(["Admit ", 2], ["Admit ", 3])).toEqual(["Admit 3", "ADMIT 3"]);
  expect(await late(["Online"], ["Offline"])).toEqual(["Offline", "OFFLINE"]);
});

test.runIf(canJump)("the banner skips to a price change, the auction and the start", async () => {
  const fan = await visit("", { url });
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
  await fan.sees("which you can then never sell or give away");
  await fan.inspect("skipped-to-start");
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
