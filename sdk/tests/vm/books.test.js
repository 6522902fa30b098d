// Books that strangers have clogged: full ones, and ones with a heap of lapsed orders.
import * as sdk from "@lastcall/sdk";
import { AccountState } from "@solana-program/token";
import { generateKeyPairSigner } from "@solana/kit";
import { describe, expect, test } from "vitest";
import { signingAfter } from "../support/signers.js";
import { DOLLAR, TOKEN_2022, Vm } from "../support/vm.js";

const MAX_ORDERS = 100_000;
const stranger = (await generateKeyPairSigner()).address;
const last = (await generateKeyPairSigner()).address;
const many = (length, order) => Array(length).fill({ owner: stranger, ...order });

/** The program knows a full book by its lack of a spare row, so most cases need no large one. */
async function fullBook({ side = "buy", size = 3, program, first } = {}) {
  const vm = new Vm(program);
  const owner = await vm.newWallet();
  const market = await vm.newMarket(owner);
  const price = (side === "buy" ? 10n : 90n) * DOLLAR;
  const orders = [...many(1, { price, ...first }), ...many(size - 2, { price }), { owner: last, price }];
  vm.fillBook(market, side, orders, size);
  vm.sent.clear();
  const place = (change, client = vm.client) =>
    sdk.placeOrder(client, { market, owner, side, lots: 1n, price: 45n * DOLLAR, ...change });
  return { vm, market, owner, place };
}

describe("a full book", () => {
  test("of 100,000 bids at the reserve takes a bid at 45, and the newest of them goes home", async () => {
    const { vm, market, owner, place } = await fullBook({ size: MAX_ORDERS });
    const { placement } = await place();
    expect([vm.sent.size, vm.balanceOf(vm.cash, last)]).toEqual([1, 10n * DOLLAR]);
    const { bids } = await sdk.fetchSnapshot(vm.client, market.address);
    expect(bids.length).toBe(MAX_ORDERS);
    expect(bids[0]).toMatchObject({ ...placement.resting, owner: owner.address, price: 45n * DOLLAR });
  });

  test.each(["buy", "sell"])("refuses an order to %s that is no better than its worst", async (side) => {
    const { vm, place } = await fullBook({ side });
    const price = (side === "buy" ? 10n : 90n) * DOLLAR;
    await expect(place({ price })).rejects.toMatchObject({ code: "BookFull" });
    expect(vm.sent.size).toBe(0);
  });

  test("returns an ask's tickets", async () => {
    const { vm, place } = await fullBook({ side: "sell" });
    await place({ toAuction: true });
    expect([vm.balanceOf(vm.token, last), vm.balanceOf(vm.token, stranger)]).toEqual([1n, 0n]);
  });

  test("puts out a lapsed order before a live one, for any price", async () => {
    const { vm, place } = await fullBook({ first: { goodTill: 0n } });
    await place({ price: 10n * DOLLAR });
    expect([vm.balanceOf(vm.cash, stranger), vm.balanceOf(vm.cash, last)]).toEqual([10n * DOLLAR, 0n]);
  });

  const confidential = (allowsPlain) => ({ type: 5, bytes: Array(295).fill(0).with(262, allowsPlain) });
  test.each([
    ["was given away", { owner: stranger }, false],
    ["is frozen", { state: AccountState.Frozen }, false],
    ["requires memos", { extension: { type: 8, bytes: [1] } }, false],
    ["no longer requires memos", { extension: { type: 8, bytes: [0] } }, true],
    ["takes only confidential transfers", { extension: confidential(0) }, false],
    ["takes plain transfers too", { extension: confidential(1) }, true],
  ])("pays an owner whose associated account %s", async (_, fields, isPaidThere) => {
    const { vm, market, place } = await fullBook({ program: TOKEN_2022 });
    await vm.writeTokenAccount(vm.cash, last, fields);
    await place();
    expect([vm.sent.size, vm.balanceOf(vm.cash, last)]).toEqual([1, 10n * DOLLAR]);
    expect((await sdk.fetchBalances(vm.client, market, last)).cash).toBe(isPaidThere ? 10n * DOLLAR : 0n);
  });

  test("opens accounts in a transaction of their own if they do not fit", async () => {
    const vm = new Vm();
    const [owner, bidder, payer] = await Promise.all([vm.newWallet(), vm.newWallet(), vm.newWallet()]);
    const market = await vm.newMarket(owner);
    const bid = { market, side: "buy", lots: 2n, price: 20n * DOLLAR };
    await sdk.placeOrder(vm.client, { ...bid, owner: bidder });
    await sdk.sell(vm.client, { market, owner, lots: 1n, minCash: 0n });
    // Without its spare row the book is full, and its one order is owed a ticket as well as its escrow.
    vm.dropSpareRow(market.account.bids);
    for (const asset of [vm.cash, vm.token]) {
      await vm.writeTokenAccount(asset, bidder.address, { state: AccountState.Frozen });
    }
    vm.sent.clear();
    await sdk.placeOrder(vm.newClient({ priorityFee: 1n }), { ...bid, owner, payer, price: 45n * DOLLAR });
    expect(vm.sent.size).toBe(2);
    expect([vm.cash, vm.token].map((it) => vm.balanceOf(it, bidder.address))).toEqual([20n * DOLLAR, 1n]);
  });

  test("tries again when a rival puts the same order out first", async () => {
    const { vm, market, owner, place } = await fullBook({ size: MAX_ORDERS });
    const rival = await vm.newWallet();
    await place({ owner: signingAfter(owner, () => place({ owner: rival, price: 30n * DOLLAR })) });
    expect([...vm.sent.values()].map(({ err }) => !err)).toEqual([true, false, true]);
    expect([last, stranger].map((it) => vm.balanceOf(vm.cash, it))).toEqual([10n * DOLLAR, 10n * DOLLAR]);
    expect((await sdk.quoteSell(vm.client, { market, lots: 2n })).cash).toBe(75n * DOLLAR);
  });
});

describe("lapsed bids behind a live one", () => {
  async function heap(count) {
    const vm = new Vm();
    const owner = await vm.newWallet();
    const market = await vm.newMarket(owner);
    const lapsed = many(count, { price: 30n * DOLLAR, goodTill: 0n });
    vm.fillBook(market, "buy", [
      ...many(1, { price: 40n * DOLLAR }),
      ...lapsed,
      ...many(2, { price: 20n * DOLLAR }),
    ]);
    vm.sent.clear();
    return { vm, sale: { market, owner, lots: 3n } };
  }
  const WHOLE = { lots: 3n, cash: 80n * DOLLAR, bookLots: 3n, cutShort: false };

  test.each([1_000, 7_900])("do not cut a quote short, though there are %i", async (count) => {
    const { vm, sale } = await heap(count);
    expect(await sdk.quoteSell(vm.client, sale)).toEqual(WHOLE);
  });

  test.each([
    ["an all-or-none sale", 1_000, {}, 1],
    ["a sale that would settle for less", 1_000, { minLots: 1n }, 1],
    ["a sale behind more than one transaction can clear", 20_000, {}, 3],
  ])("are cleared for %s", async (_, count, change, transactions) => {
    const { vm, sale } = await heap(count);
    expect((await sdk.sell(vm.client, { ...sale, minCash: 0n, ...change })).fill).toEqual(WHOLE);
    expect(vm.sent.size).toBe(transactions);
  });

  test.each(["limit", "fill-or-kill"])("are cleared for a %s order", async (kind) => {
    const { vm, sale } = await heap(1_000);
    const { placement } = await sdk.placeOrder(vm.client, {
      ...sale,
      side: "sell",
      price: 20n * DOLLAR,
      kind,
    });
    expect(placement).toEqual({ fill: WHOLE, resting: null });
  });

  test("leave a sale that fails for its own reason refused, at no cost", async () => {
    const { vm, sale } = await heap(1_000);
    await expect(sdk.sell(vm.client, { ...sale, lots: 4n, minCash: 0n })).rejects.toMatchObject({
      code: "TooFewLots",
    });
    expect(vm.sent.size).toBe(0);
  });
});
