// What a fan is told of their own offers, purchases and tickets.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";

const { balancesOf, client, DOLLAR, newMarket, newProvider, newWallet } = chain;

test("a fan sees where their offers stand, is warned of trading with them, and is told if they did", async () => {
  const [creator, signer] = await Promise.all([newProvider(), newProvider()]);
  // The pool buys at about $45 and sells at about $56.
  const market = await newMarket(creator, { lots: 10n });
  await sdk.placeOrder(client, { market, owner: signer, side: "buy", lots: 2n, price: 48n * DOLLAR });
  const fan = await visit(`#/market/${market.address}`, { signer });
  await fan.sees("Yours is the highest offer");
  await fan.choose("Sell");
  await fan.sees("You would sell to your own offer");
  await fan.inspect("own-offer");
  await fan.press("Sell 1 ticket for $48.00");
  await fan.sees("You sold nothing. You traded 1 ticket with your own offer, which owes you 1 ticket back");

  await fan.choose("Name your price");
  await fan.fill("Your price per ticket", "40");
  await fan.sees("you may pay all of $40.00 even if the auction turns out cheaper");
  await fan.choose("Sell for more");
  await fan.fill("Tickets", "2");
  await fan.sees("For 1 ticket you would pay yourself $48.00");
  await fan.sees("you sell 1 ticket for $45.32");
  await fan.inspect("own-offer-crossed");
  await fan.press("Offer to sell 2 at $40.00");
  await fan.sees("You sold 1 ticket for $45.32. You traded 1 ticket with your own offer");

  await fan.sees(/^Traded 2 tickets with yourself$/);
  await fan.sees(/^Sold 1 ticket for \$45\.32\. Traded 1 ticket with yourself$/);

  await fan.fill("Tickets", "1");
  await fan.fill("Your price per ticket", "44");
  await fan.sees("Yours would be the cheapest");
  await fan.press("Offer to sell 1 at $44.00");
  await fan.sees("Yours is the cheapest");
  await fan.inspect("cheapest-offer");
  await fan.choose("Buy");
  await fan.sees("You would buy from your own offer");

  // A cheaper offer arrives while the wallet asks, so the purchase is a real one after all.
  fan.wallet.beforeSigning = () =>
    sdk.placeOrder(client, { market, owner: creator, side: "sell", lots: 2n, price: 43n * DOLLAR });
  await fan.press("Buy 1 ticket for $44.00");
  await fan.sees(/^You bought 1 ticket for \$43\.00$/);
  await fan.sees("Buyers can pay $43.00 now. Waiting for the price to rise");
});

test("a purchase stays in sight, and cannot be repeated, until it has an outcome", async () => {
  const [market, signer] = await Promise.all([newProvider().then(newMarket), newWallet()]);
  const fan = await visit(`#/market/${market.address}`, { signer });
  const [label, results] = ["Buy 1 ticket for $50.66", fan.page.getByRole("log", { name: "Results" })];
  const answers = [];
  fan.wallet.beforeSigning = () => new Promise((approve, decline) => answers.push({ approve, decline }));
  const buyAndLookAway = async () => {
    await fan.press(label);
    await expect.poll(() => answers.length).toBe(1);
    await fan.choose("Sell");
    await fan.choose("Buy");
    await results.getByText(`In progress: ${label}`).waitFor();
    expect(await fan.button(label).isDisabled()).toBe(true);
    return answers.pop();
  };

  (await buyAndLookAway()).decline(new Error("User rejected the request"));
  await results.getByText("Not approved in your wallet").waitFor();
  await fan.press("Dismiss");

  const { approve } = await buyAndLookAway();
  await fan.button(label).click({ force: true });
  await fan.inspect("purchase-in-progress");
  await fan.follow("Create an event");
  await results.getByText("Approve in your wallet…").waitFor();
  approve();
  await expect.poll(() => results.innerText()).toMatch(/^You bought 1 ticket for \$50\.66\s+×$/);
  expect([answers.length, (await balancesOf(market, signer.address)).tokens]).toEqual([0, 1n]);
});

test("tickets that two markets share are listed under both", async () => {
  const [creator, signer] = await Promise.all([newProvider(), newWallet()]);
  const tokenMint = await chain.newMint2022(0, creator.address, 20n);
  const [, market] = await Promise.all([
    newMarket(creator, { name: "Friday", tokenMint, lots: 10n }),
    newMarket(creator, { name: "Saturday", tokenMint, lots: 10n, life: 2n * 86_400n }),
  ]);
  await sdk.buy(client, { market, owner: signer, lots: 2n, maxCash: 200n * DOLLAR });
  const fan = await visit("#/tickets", { signer });
  const card = fan.page.getByRole("region", { name: "Tickets of 2 markets" });
  await card.getByText("2 tickets", { exact: true }).waitFor();
  expect(await card.getByRole("link").allInnerTexts()).toEqual(["Friday", "Saturday"]);
  await fan.inspect("my-tickets-shared");

  await sdk.openEntrance(client, { market, organiser: creator });
  await fan.page.reload();
  await fan.page.getByRole("region", { name: "Saturday" }).getByRole("link", { name: "Friday" }).waitFor();
  await fan.inspect("my-tickets-shared-pass");
});
