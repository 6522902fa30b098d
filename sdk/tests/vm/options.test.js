// The SDK as plain JavaScript calls it.
import * as sdk from "@lastcall/sdk";
import * as generated from "@lastcall/sdk/generated";
import { getBase58Decoder } from "@solana/kit";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { DOLLAR, newAddress, START, Vm } from "../support/vm.js";

const vm = new Vm();
const { client } = vm;
const owner = await vm.newWallet();
const market = await vm.newMarket(owner, { deposit: { lots: 100n, cash: 5_000n * DOLLAR } });
const position = await sdk.fetchPosition(client, market, owner.address);
const price = 20n * DOLLAR;

/** Options that each function accepts. */
const GOOD = {
  buy: { lots: 1n, maxCash: 100n * DOLLAR },
  sell: { lots: 1n, minCash: 1n },
  spend: { cash: 100n * DOLLAR, minLots: 1n },
  quoteBuy: { lots: 1n },
  quoteSell: { lots: 1n },
  quoteSpend: { cash: 100n * DOLLAR },
  placeOrder: { side: "buy", lots: 1n, price },
  cancelOrder: { order: { side: "buy", row: 0, id: 1n } },
  claim: {},
  deposit: { lots: 1n, maxCash: 100n * DOLLAR },
  previewDeposit: { owner: owner.address, lots: 1n, price: 50n * DOLLAR },
  vote: { vote: sdk.BILLION },
  setFloor: { floor: DOLLAR },
  requestExit: { kind: "remove" },
  previewRequest: { owner: owner.address, kind: "liquidate" },
  stay: {},
  invite: { creator: owner, invitee: newAddress() },
  closeMarket: { payer: owner },
  createMarket: {
    ...{ creator: owner, name: "Show", cashMint: vm.cash.mint, tokenMint: vm.token.mint },
    ...{ retrieval: START + 100n, reservePrice: 0n },
  },
};
const call = (name, change) => sdk[name](client, { market, owner, ...GOOD[name], ...change });
const first = { lots: 1n, cash: DOLLAR };

// prettier-ignore
test.each([
  ...["bid", "BUY", "ask", 0, null].map((side) => ["placeOrder", { side }, "side must be one of: buy, sell"]),
  ["placeOrder", { side: undefined }, "side must be one of: buy, sell, and is missing"],
  ...["postOnly", "toString"].map((kind) => ["placeOrder", { kind }, "one of: limit, post-only, fill-or-kill"]),
  ["placeOrder", { side: "sell", toAuction: "false" }, "toAuction must be the boolean true or false"],
  ["cancelOrder", { order: { side: "bid", row: 0, id: 1n } }, "order.side must be one of: buy, sell"],
  ["cancelOrder", { order: { side: "buy", id: 1n } }, "order.row must be"],
  ["cancelOrder", { order: null }, "order must be an object"],
  ["claim", { assets: "token" }, "assets must be one of: both, cash, tokens"],
  ["requestExit", { kind: "Liquidate" }, "kind must be one of: remove, liquidate"],
  ["requestExit", { kind: undefined }, "kind must be"],
  ["previewRequest", { kind: "sell" }, "kind must be one of: remove, liquidate"],
  ["previewRequest", { vote: sdk.BILLION }, "exactly one of: vote, floor, kind"],
  ["previewRequest", { kind: undefined }, "exactly one of: vote, floor, kind"],
  ["createMarket", { auction: "Uniform" }, "auction must be one of: next-bid, uniform"],
  ["createMarket", { pool: "private" }, "pool must be one of: invited, fixed, open"],
  ...["false", 0, null].map((guard) => ["createMarket", { guard }, "guard must be the boolean"]),

  ...[0.3, "30", null, NaN, -1].map((feeBps) => ["createMarket", { feeBps }, "feeBps must be a whole number"]),
  ...[60, "60", -1n, 2n ** 64n, null].map((maxCash) => ["buy", { maxCash }, "maxCash must be a bigint"]),
  ["sell", { minCash: undefined }, "minCash must be"],
  ...["deposit", "previewDeposit", "setFloor", "requestExit", "previewRequest"].flatMap((name) =>
    [0n, -1n, 50, "50", 2n ** 64n].map((price) => [name, { price }, "price must be a bigint from 1 to"])),
  ["deposit", { maxCash: undefined }, "maxCash must be a bigint, and is missing. Give it, or price"],
  ["spend", { minLots: 1 }, "minLots must be a bigint"],
  ["quoteSell", { limit: 5 }, "limit must be a bigint"],
  ["vote", { bounds: { least: 1n } }, "bounds.most must be"],
  ["requestExit", { portion: 0.5 }, "portion must be a bigint"],
  ["createMarket", { deposit: { lots: 1n, cash: 50 } }, "deposit.cash must be a bigint"],
  ["createMarket", { name: undefined }, "name must be"],
  ["buy", { market: market.address }, "market must be a Market"],
  ["stay", { owner: owner.address }, "owner must be a Kit TransactionSigner"],
  ["closeMarket", { payer: undefined }, "payer must be"],

  ["buy", { limt: price }, "limt is not an option here. Did you mean limit?"],
  ["buy", { maxPrice: price }, "Did you mean limit?"],
  ["quoteBuy", { limitPrice: price }, "Did you mean limit?"],
  ["sell", { min_lots: 1n }, "Did you mean minLots?"],
  ["sell", { tokenAcount: newAddress() }, "Did you mean tokenAccount?"],
  ["placeOrder", { goodTill: null, goodtill: START }, "Did you mean goodTill?"],
  ["placeOrder", { expiresAt: START }, "Did you mean goodTill?"],
  ["placeOrder", { postOnly: true }, "Did you mean kind?"],
  ["deposit", { mincash: 1n }, "Did you mean minCash?"],
  ["deposit", { pirce: price }, "Did you mean price?"],
  ["deposit", { folor: DOLLAR }, "Did you mean floor?"],
  ["vote", { bound: { least: 1n, most: 2n } }, "Did you mean bounds?"],
  ["setFloor", { minPrice: price }, "Did you mean minSpot?"],
  ["requestExit", { percent: 50n }, "Did you mean portion?"],
  ["requestExit", { lots: 5n }, "Did you mean portion?"],
  ["createMarket", { fee: 10 }, "Did you mean feeBps?"],
  ["createMarket", { invited: true }, "Did you mean pool?"],
  ["createMarket", { deposit: { ...first, flor: 1n } }, "Did you mean deposit.floor?"],
  ["createMarket", { deposit: first, floor: 1n }, "Did you mean deposit.floor?"],

  ["placeOrder", { goodTill: 1_798_111_320_000n }, "goodTill is in milliseconds"],
  ["placeOrder", { goodTill: 1_798_111_320_000 }, "goodTill is in milliseconds"],
  ["placeOrder", { goodTill: START * 10n ** 9n }, "goodTill is in nanoseconds"],
  ["placeOrder", { goodTill: new Date(0) }, "goodTill must be a bigint of Unix seconds"],
  ["placeOrder", { goodTill: 2n ** 63n }, "goodTill must be a bigint of Unix seconds"],
  ["createMarket", { retrieval: START * 1_000n }, "retrieval is in milliseconds"],
  ["createMarket", { expiry: START * 10n ** 6n }, "expiry is in microseconds"],

  ["invite", { invitee: "alice.sol" }, "invitee is not an address"],
  ["buy", { cashAccount: "" }, "cashAccount is not an address"],
  ["createMarket", { cashMint: `0x${"ab".repeat(20)}` }, "cashMint is not an address"],
  ["previewRequest", { owner }, "owner is not an address"],
  ["previewDeposit", { owner }, "owner is not an address"],
])("%s refuses case %#, and sends nothing", async (name, change, message) => {
  vm.sent.clear();
  await expect(call(name, change)).rejects.toMatchObject({ name: "LastcallError", message: expect.stringContaining(message) });
  expect(vm.sent.size).toBe(0);
});

test("functions that sign nothing refuse wrong values too", async () => {
  expect(() => sdk.defaultExitMinSpot(market, "Liquidate")).toThrow("one of: remove, liquidate");
  expect(() => sdk.exitWarnings(market, position)).toThrow("one of: remove, liquidate");
  expect(() => sdk.poolWarnings("Open")).toThrow("one of: invited, fixed, open");
  expect(() => sdk.defaultFloorMinSpot(market, position)).toThrow("floor must be");
  expect(() => sdk.floorWarnings(market, position, 0n, { price: 50 })).toThrow("price must be");
  expect(() => sdk.defaultDepositBounds(market, { lots: 1n })).toThrow("price must be");
  await expect(sdk.findMarketAddress(client, owner.address, 2 ** 53)).rejects.toThrow("id must be a bigint");
  await expect(sdk.buy({ market, owner })).rejects.toThrow("The options must be an object");
});

test.each([market.terms.expiry + 1n, 253_402_300_799n, BigInt(Number.MAX_SAFE_INTEGER), 2n ** 63n - 1n])(
  "an order can be good till %s",
  async (goodTill) => {
    expect((await call("placeOrder", { goodTill })).placement.resting.side).toBe("buy");
  },
);

test("what the SDK returns, and a caller's own fields, can be spread into options", async () => {
  await call("placeOrder");
  const snapshot = await sdk.fetchSnapshot(client, market.address);
  const [order] = snapshot.bids;
  const own = { ...snapshot, owner, label: "mine", note: "", slippageBps: 50n };
  await sdk.cancelOrder(client, { ...order, ...own, order });
  expect((await sdk.placeOrder(client, { ...order, ...own })).placement.resting.side).toBe("buy");
  await sdk.deposit(client, { ...position, ...snapshot, owner, ...GOOD.deposit });
  const quote = await sdk.quoteBuy(client, { ...own, lots: 2n });
  expect((await sdk.buy(client, { ...quote, ...own, maxCash: quote.cash })).fill).toEqual(quote);

  const now = { market: await sdk.fetchMarket(client, market.address), vote: sdk.BILLION };
  const preview = await sdk.previewRequest(client, { ...now, owner: owner.address });
  await sdk.vote(client, { ...preview, ...now, owner });
  const { address } = await sdk.createMarket(client, {
    ...market,
    ...market.terms,
    ...GOOD.createMarket,
    pool: "open",
  });
  expect((await sdk.fetchMarket(client, address)).terms.feeBps).toBe(market.terms.feeBps);
});

test("a pasted address is trimmed", async () => {
  const invitee = newAddress();
  await call("invite", { invitee: `\uFEFF ${invitee}\u200B\r\n` });
  expect(await sdk.listInvited(client, market)).toContain(invitee);
  expect((await sdk.fetchMint(client, `${vm.cash.mint} `)).mint).toBe(vm.cash.mint);
  expect((await sdk.fetchBalances(client, market, ` ${owner.address}`)).tokens).toBe(
    vm.balanceOf(vm.token, owner.address),
  );
});

test("a secret key given as an address is not repeated", async () => {
  const bytes = Uint8Array.from({ length: 64 }, (_, index) => 200 - index);
  for (const secret of [getBase58Decoder().decode(bytes), JSON.stringify([...bytes])]) {
    for (const attempt of [
      () => call("invite", { invitee: secret }),
      () => sdk.fetchMint(client, secret),
      () => sdk.findTokenAccount(vm.cash, secret),
    ]) {
      const error = await attempt().catch((error) => error);
      expect(error.message).toContain("is not an address. It may be a secret key");
      expect(inspect(error)).not.toContain(secret.slice(0, 12));
    }
  }
});

test("the generated builders refuse what Kit would coerce", () => {
  const order = { side: generated.Side.Sell, lots: 1n, price: 2, kind: "PostOnly", goodTill: null };
  const encodeOrder = (change) =>
    generated.getPlaceOrderInstructionDataEncoder().encode({ ...order, ...change });
  expect(generated.getPlaceOrderInstructionDataDecoder().decode(encodeOrder())).toMatchObject({
    side: 1,
    price: 2n,
    kind: 1,
  });
  for (const side of ["bid", "buy", undefined, 2])
    expect(() => encodeOrder({ side })).toThrow(/^side must be .*: Buy, Sell$/);
  for (const price of [2 ** 53, "", -1n])
    expect(() => encodeOrder({ price })).toThrow("price must be a bigint");
  expect(() => encodeOrder({ goodTill: undefined })).toThrow("goodTill is missing");

  const terms = { ...market.terms, id: 1n, name: "Show", auction: generated.AuctionKind.Uniform };
  const encodeTerms = (change) =>
    generated.getCreateMarketInstructionDataEncoder().encode({ ...terms, ...change });
  expect(() => encodeTerms({ guard: "false" })).toThrow("guard must be the boolean");
  expect(() => encodeTerms({ feeBps: undefined })).toThrow("feeBps must be");
  const exit = { kind: generated.ExitKind.Remove, minSpot: 0n };
  expect(() => generated.getRequestExitInstructionDataEncoder().encode({ request: exit })).toThrow(
    "portion must be",
  );
});
