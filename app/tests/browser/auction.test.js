import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";

const { balancesOf, client, DOLLAR, newMarket, newProvider, newWallet } = chain;

test("the auction serves a fan's offer at the next price down, and one button claims it", async () => {
  const [creator, signer, rival] = await Promise.all([newProvider(), newWallet(), newWallet()]);
  const fan = await visit(`#/market/${chain.localnet.market}`, { signer });
  await fan.sees("Open offers");
  const market = await newMarket(creator, {
    name: "Last train to the coast",
    life: chain.soon(60n),
    lots: 3n,
  });
  await fan.page.evaluate(`location.hash = "#/market/${market.address}"`);
  await fan.sees("Last train to the coast");
  await fan.choose("Name your price");
  await fan.fill("Your price per ticket", "40");
  await Promise.all([
    fan.press("Offer to buy 1 at $40.00"),
    sdk.placeOrder(client, { market, owner: rival, side: "buy", lots: 1n, price: 30n * DOLLAR }),
    sdk.placeOrder(client, { market, owner: rival, side: "buy", lots: 4n, price: 20n * DOLLAR }),
  ]);
  await fan.sees("Your offer is in");
  await chain.closeTokenAccount(market.token, signer);

  await chain.untilChainTime(market.terms.retrieval);
  await fan.sees("The closing auction is over");
  await fan.reads("Tickets sold", "3 of 3");
  await fan.reads("Raised", "$70.00");
  await fan.sees("Ready for you");
  await fan.inspect("auction-result");
  await fan.press("Claim");
  await fan.sees("It is all in your wallet");
  await fan.sees("Won 1 ticket at the auction for $30.00");

  expect(await balancesOf(market, signer.address)).toEqual({ cash: 9_970n * DOLLAR, tokens: 1n });
  await expect.poll(() => balancesOf(market, rival.address)).toEqual({ cash: 9_960n * DOLLAR, tokens: 2n });
  await expect
    .poll(() => balancesOf(market, creator.address))
    .toEqual({ cash: 100_070n * DOLLAR, tokens: 997n });
});

test("an offer that takes the auction's price shows as such, and is paid what its tickets fetch", async () => {
  const [creator, signer, rival] = await Promise.all([
    newProvider(),
    newWallet({ tickets: 3n }),
    newWallet(),
  ]);
  const fan = await visit(`#/market/${chain.localnet.market}`, { signer });
  await fan.sees("Open offers");
  const terms = { name: "Midnight screening", pool: "invited", reservePrice: 10n * DOLLAR };
  const market = await newMarket(creator, { ...terms, life: chain.soon(75n), lots: 2n });
  const bidding = sdk.placeOrder(client, {
    market,
    owner: rival,
    side: "buy",
    lots: 4n,
    price: 20n * DOLLAR,
  });
  await fan.page.evaluate(`location.hash = "#/market/${market.address}"`);
  await fan.sees("Midnight screening");
  await fan.choose("Name your price");
  expect(await fan.page.getByRole("checkbox").count()).toBe(0);
  await fan.choose("Sell for more");
  await fan.fill("Tickets", "3");
  await fan.fill("Your price per ticket", "90");
  await fan.sees("you get your tickets back");
  await fan.page.getByRole("checkbox", { name: "If unsold, take the auction's price" }).check();
  await fan.sees("which can be as little as $10.00");
  await fan.press("Offer to sell 3 at $90.00");
  await fan.sees("if unsold, takes the auction's price");
  // With no account for its money, the keeper leaves the claim to the fan.
  await Promise.all([bidding, chain.closeTokenAccount(market.cash, signer)]);
  await fan.sees("of which 3 tickets will take the auction's price if unsold");
  await fan.inspect("offer-to-auction");

  await chain.untilChainTime(market.terms.retrieval);
  await fan.reads("Tickets sold", "4 of 5");
  await fan.page.getByRole("img", { name: "Money paid to: Sellers $40.00, Offers $30.00" }).waitFor();
  await fan.sees("From your offer that takes the auction's price if unsold: 2 tickets sold");
  await fan.sees(
    "Sold 2 tickets at the auction for $30.00 ($15.00 a ticket). Sales ended: 1 ticket not sold",
  );
  await fan.inspect("offer-in-auction");
  await fan.press("Claim");
  await fan.sees("It is all in your wallet");
  expect(await balancesOf(market, signer.address)).toEqual({ cash: 30n * DOLLAR, tokens: 1n });
});
