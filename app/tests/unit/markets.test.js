// The form for a market with a pool, and what such a market has on sale.
import { BILLION, NATIVE_MINT } from "@lastcall/sdk";
import { expect, test } from "vitest";
import { ticketsOnSale } from "../../src/exchange/market/stock.ts";
import { firstMarketDraft, readMarketDraft } from "../../src/exchange/create/marketDraft.ts";

const NOW = 1_800_000_000n;
const typed = { name: "Show", tokenMint: "1".repeat(32), cashMint: "SOL", reservePrice: "10", price: "50" };
const read = (change) =>
  readMarketDraft({ ...firstMarketDraft(NOW), ...typed, ...change }, NOW, { mint: NATIVE_MINT, decimals: 6 });

test("the lowest offer can equal the price, and cannot pass it", () => {
  expect(read({ reservePrice: "50" }).market.reservePrice).toBe(50_000_000n);
  const { market, errors } = read({ reservePrice: "50.01" });
  expect([market, errors.reservePrice]).toEqual([undefined, expect.stringContaining("At most the price")]);
});

test.each([
  [{ tickets: "100" }, 50_656_566n],
  [{ tickets: "2" }, 100_300_001n],
  [{ tickets: "2", fee: "10" }, 110_000_001n],
  [{ tickets: "1" }, null],
  [{ tickets: "2", name: "", reservePrice: "" }, 100_300_001n],
  [{ tickets: "2", fee: "51" }, undefined],
])("with %j the first buyer pays %s", (change, price) => {
  expect(read(change).firstPrice).toBe(price);
});

test.each([
  [{}, undefined],
  [{ partners: "yes" }, BILLION],
  [{ partners: "yes", votes: "kept" }, undefined],
  [{ partners: "yes", pool: "open" }, undefined],
])("with %j both ends of the range of votes are %s", (change, end) => {
  const { cMin, cMax } = read(change).market;
  expect([cMin, cMax]).toEqual([end, end]);
});

test.each([
  [[], [], 0n],
  [[1_000_000n], [], 0n],
  [[2_000_000n], [], 1n],
  [[2_000_001n], [], 2n],
  [[666_667n, 666_667n, 666_667n], [], 1n],
  [[0n], [3n], 3n],
  [[100_000_000n, 5_500_000n], [2n, 3n], 110n],
])("floors of %s microlots and asks of %s have %s tickets on sale", (floors, asks, expected) => {
  const book = { floors: floors.map((microlots) => ({ microlots })), asks: asks.map((lots) => ({ lots })) };
  expect(ticketsOnSale(book)).toBe(expected);
});
