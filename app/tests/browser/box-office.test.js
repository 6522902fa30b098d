import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { interceptRpc, visit } from "../support/browser.js";
import { newNight } from "../support/door.js";
import { through } from "../support/node.js";

const { client, DOLLAR, localnet, newMarket, newWallet } = chain;

test("an organiser is told that the float is empty, and fills it", async () => {
  const { market, organiser: signer } = await newNight();
  const address = await sdk.findSaleAddress(client, market.address, signer.address);
  const { lamports } = (await sdk.fetchSale(client, address)).float;
  // Using a float up takes a month of reprices, so the page is shown the sale without its opening float.
  const hideFloat = async ({ method, params }, forward) => {
    const text = await forward();
    if (method !== "getMultipleAccounts" || params[0][0] !== address) return text;
    return text.replace(/(?<="lamports":)\d+/, (held) => String(BigInt(held) - lamports));
  };
  const organiser = await visit(`#/organise/${address}`, {
    signer,
    prepare: (page) => interceptRpc(page, hideFloat),
  });
  await organiser.sees("The float is empty");
  await organiser.inspect("sale-float-empty");
  await organiser.press("Add to the float");
  await organiser.reads("Pays for", "262 rows");
  expect(await organiser.page.getByText(/^The float is/).count()).toBe(0);
  expect((await sdk.fetchSale(client, address)).float.lamports).toBe(lamports + 168_000_000n);
  await organiser.page.getByText("End the sale early").click();
  await organiser.inspect("sale-float");
});

test("an organiser whose auction nobody ran is given no forecast once the event has started", async () => {
  const { market, organiser: signer } = await newNight();
  const address = await sdk.findSaleAddress(client, market.address, signer.address);
  // Only the page's clock moves, or the keeper would run the auction.
  const ahead = market.terms.expiry - (await sdk.fetchTime(client)) + 60n;
  const organiser = await visit(`#/organise/${address}`, { signer, prepare: through({ ahead }) });
  await organiser.sees("Offers no longer wait");
  expect(await organiser.page.getByText("If it ran now").count()).toBe(0);
  await organiser.inspect("sale-auction-missed");
});

test("a buyer, an organiser and a fan each read the tickets' risks before they sign", async () => {
  const [creator, signer] = await Promise.all([newWallet(), newWallet()]);
  const tokenMint = await chain.newMint2022(0, creator.address, 20n);
  const start = (await sdk.fetchTime(client)) + 86_400n;
  const event = { name: "Friday", start, seats: 10n, list: 50n * DOLLAR, cashMint: localnet.cash_mint };
  const created = await sdk.createEvent(client, { ...event, organiser: creator, tokenMint });
  const fan = await visit(`#/market/${created.market}`, { signer });
  await fan.sees(/Someone can still issue more of these tickets.+Someone can freeze/);
  await fan.inspect("market-ticket-risks");
  await fan.press(/^Buy 1 ticket/);
  await fan.sees("You bought 1 ticket");
  await fan.follow("My tickets");
  const friday = fan.page.getByRole("region", { name: "Friday" });
  await friday.getByRole("checkbox").check();
  await expect.poll(() => friday.getByRole("button", { name: "Get my pass" }).isEnabled()).toBe(true);

  const saturday = await newMarket(creator, { name: "Saturday", tokenMint, lots: 10n });
  const organiser = await visit(`#/entrance/${saturday.address}`, { signer: creator });
  await organiser.sees("These tickets are in use");
  await organiser.inspect("entrance-shared-tickets");
  await organiser.press("Offer passes");
  await organiser.reads("Admitted", "0 of 0");

  // The fan's page was loaded before the second event offered passes.
  await friday.getByRole("button", { name: "Get my pass" }).click();
  await fan.sees("There is a new warning above");
  await friday.getByText("Another event takes these tickets too").waitFor();
  expect(fan.wallet.signings).toBe(1);
  await fan.inspect("my-tickets-shared");
  await friday.getByRole("button", { name: "Get my pass" }).click();
  await fan.sees("Pass for 1 seat");
});
