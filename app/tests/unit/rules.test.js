// The few rules that the app repeats, against the vectors that the Rust code writes.
import { BILLION, formatAmount, NATIVE_MINT } from "@lastcall/sdk";
import { expect, test } from "vitest";
import { distance, readVectors, snapshotOf } from "../../../sdk/tests/unit/vectors.js";
import { firstMarketDraft, readMarketDraft } from "../../src/exchange/create/marketDraft.ts";
import { ticketsOnSale } from "../../src/exchange/market/stock.ts";
import { floorTooPrecise } from "../../src/exchange/provider/floors.ts";
import { priceOfVote } from "../../src/exchange/provider/votes.ts";
import { BYTES } from "../../src/hooks/rent.ts";

const { limits, floors, openings } = readVectors("numbers");
const { sizes, terms } = readVectors("programs");
const pools = readVectors("pools").cases.filter(({ lotsOnSale }) => lotsOnSale !== null);
const CASH = { mint: NATIVE_MINT, decimals: 0 };
const NOW = 1_800_000_000n;
const read = (typed) => readMarketDraft({ ...firstMarketDraft(NOW), ...typed }, NOW, CASH);

test.each(pools)("the tickets left are those that the curve would sell, in life $seed", async (given) => {
  expect(ticketsOnSale(await snapshotOf(given))).toBe(given.lotsOnSale);
});

test("a floor is refused exactly when the engine refuses it", () => {
  expect(floors.map(([floor]) => [floor, floorTooPrecise(CASH, floor) !== false])).toEqual(floors);
  expect(new Set(floors.map(([, isRefused]) => isRefused)).size).toBe(2);
});

test.each(openings)("a pool of $lots at $price has the first price and the vote that are shown", (given) => {
  const typed = {
    tickets: String(given.lots),
    price: String(given.price),
    fee: formatAmount(given.feeBps, 2),
  };
  expect(read(typed).firstPrice).toBe(given.firstPrice);
  expect(priceOfVote({ c: BILLION, spot: given.price }, given.vote)).toBe(given.spotAfterVote);
});

test("the form takes the engine's highest fee, and starts from the default time for the auction", () => {
  const errorAt = (bps) => read({ fee: formatAmount(BigInt(bps), 2) }).errors.fee;
  expect([errorAt(limits[0].feeBps), errorAt(limits[0].feeBps + 1)]).toEqual([undefined, expect.any(String)]);
  expect(BigInt(firstMarketDraft(NOW).window) * 60n).toBe(terms.expiry);
});

test("deposits of rent are quoted for accounts of the real sizes", () => {
  expect(BYTES).toMatchObject({ door: sizes.door, pass: sizes.pass, entrance: sizes.entrance });
  // Two vaults are token accounts. The node adds 128 bytes for one account, and each of the others needs as many.
  const accounts = [
    sizes.market,
    sizes.provider,
    sizes.ladder,
    sizes.roster,
    sizes.book,
    sizes.book,
    165,
    165,
  ];
  const real = accounts.reduce((sum, size) => sum + size + 128, -128);
  expect(distance(BYTES.market, real)).toBeLessThan(real / 50);
});
