// Many orders in one instruction.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { signingAfter } from "../support/signers.js";
import { DOLLAR, Vm } from "../support/vm.js";

const bid = (lots, dollars) => ({ side: "buy", lots, price: dollars * DOLLAR });
const ask = (lots, dollars) => ({ side: "sell", lots, price: dollars * DOLLAR });

async function scene() {
  const vm = new Vm();
  const [owner, fan] = [await vm.newWallet(), await vm.newWallet()];
  const market = await vm.newMarket(fan);
  const update = (changes) => sdk.updateOrders(vm.client, { market, owner, ...changes });
  const place = async (orders) =>
    (await update({ place: orders })).updated.placements.map((it) => it.resting);
  const buy = (lots) => sdk.buy(vm.client, { market, owner: fan, lots, maxCash: 10_000n * DOLLAR });
  const orders = async () => (await sdk.fetchSnapshot(vm.client, market.address)).orders;
  vm.sent.clear();
  return { vm, market, owner, update, place, buy, orders };
}

test("orders are replaced for the net amounts, though one fills and one goes before it lands", async () => {
  const { vm, market, owner, update, place, buy, orders } = await scene();
  const cancel = await place([bid(2n, 40n), bid(1n, 30n), ask(3n, 50n), ask(4n, 70n)]);
  const slow = signingAfter(owner, async () => {
    await sdk.cancelOrder(vm.client, { market, owner, order: cancel[1] });
    await buy(3n);
  });
  const { updated } = await update({
    owner: slow,
    cancel,
    place: [bid(5n, 41n), { ...ask(6n, 65n), toAuction: true }],
  });
  expect([updated.paidIn, updated.paidOut]).toEqual([
    { cash: 0n, tokens: 2n },
    { cash: 25n * DOLLAR, tokens: 0n },
  ]);
  expect(await orders()).toMatchObject([
    { ...updated.placements[0].resting, ...bid(5n, 41n), toAuction: false },
    { ...updated.placements[1].resting, ...ask(6n, 65n), toAuction: true },
  ]);
  expect(vm.balanceOf(vm.token, owner.address)).toBe(991n);
});

test("claim collects dozens of orders in each transaction", async () => {
  const { vm, market, owner, place, buy, orders } = await scene();
  for (let batch = 0; batch < 3; batch++) await place(Array(20).fill(ask(1n, 50n)));
  await buy(60n);
  expect((await sdk.claim(vm.client, { market, owner })).length).toBe(2);
  expect([await orders(), vm.balanceOf(vm.cash, owner.address)]).toEqual([[], 103_000n * DOLLAR]);
});

const SOME = { side: "buy", row: 0, id: 1n };

test.each([
  [{}, "at least one of cancel, collect and place"],
  [{ orders: [bid(1n, 40n)], cancel: [] }, "Did you mean place?"],
  [{ cancel: SOME }, "cancel must be an array"],
  [{ collect: [{ ...SOME, id: 1 }] }, "collect[0].id must be a bigint"],
  [{ place: [bid(1n, 40n), { ...bid(1n, 40n), postOnly: true }] }, "Did you mean place[1].kind?"],
  [{ cancel: Array(40).fill(SOME), place: Array(20).fill(bid(1n, 40n)) }, "do not fit in one transaction"],
  [{ place: Array(25).fill(bid(1n, 40n)) }, "places at most 24"],
  [{ place: [bid(1n, 40n), ask(1n, 40n), ask(1n, 60n), bid(1n, 60n)] }, "on one side only"],
])("a bad update is refused before anything is sent: %#", async (changes, message) => {
  const { vm, update } = await scene();
  await expect(update(changes)).rejects.toThrow(message);
  expect(vm.sent.size).toBe(0);
});
