// The app's count of tickets left, against what the compiled program will sell.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { ticketsOnSale } from "../../../app/src/exchange/market/stock.ts";
import { DOLLAR, Vm } from "../support/vm.js";

test("tickets left are as many as can be bought, with frozen providers and asks too", async () => {
  const vm = new Vm();
  const { client } = vm;
  const [owner, partner] = [await vm.newWallet(), await vm.newWallet()];
  const market = await vm.newMarket(owner, { pool: "fixed", deposit: { lots: 10n, cash: 500n * DOLLAR } });
  const expectLeft = async (lots) => {
    const snapshot = await sdk.fetchSnapshot(client, market.address);
    const quote = await sdk.quoteBuy(client, { market, lots: 1_000n });
    expect([ticketsOnSale(snapshot), quote.lots]).toEqual([lots, lots]);
    return snapshot;
  };
  await expectLeft(9n);

  await sdk.deposit(client, {
    market,
    owner: partner,
    lots: 7n,
    maxCash: 351n * DOLLAR,
    floor: 45n * DOLLAR,
  });
  await expectLeft(16n);

  await sdk.sell(client, { market, owner, lots: 4n, minCash: 0n });
  expect((await expectLeft(20n)).floors.map(({ isFrozen }) => isFrozen)).toEqual([false, true]);

  await sdk.placeOrder(client, { market, owner, side: "sell", lots: 3n, price: 90n * DOLLAR });
  await expectLeft(23n);
});
