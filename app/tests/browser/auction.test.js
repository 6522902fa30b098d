import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { visit } from "../support/browser.js";

const { balancesOf, client, DOLLAR, newMarket, newProvider, newWallet } = chain;

test("the auction serves a fan's offer at the next price down, and one button claims it", async () => {
  const [creator, signer, rival] = await Promise.all([newProvider(), newWallet(), newWallet()]);
  const fan = await visit(`#/market/${chain.localnet.market}`, { signer });
  await fan.sees("Open offers");
  const market = await newMarket(creator, { name: "Last train to the coast", life: 60n, lots: 3n });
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
  await fan.sees("Received 1 ticket");

  expect(await balancesOf(market, signer.address)).toEqual({ cash: 9_970n * DOLLAR, tokens: 1n });
  await expect.poll(() => balancesOf(market, rival.address)).toEqual({ cash: 9_960n * DOLLAR, tokens: 2n });
  await expect
    .poll(() => balancesOf(market, creator.address))
    .toEqual({ cash: 100_070n * DOLLAR, tokens: 997n });
});
