// The endings of offers that a browser test would need a full book or a full transaction to reach.
import { expect, test } from "vitest";
import { storyOf } from "../../src/exchange/record/story";

const DOLLAR = 1_000_000n;
const market = { cash: { mint: "dollars", decimals: 6 }, token: { decimals: 0 }, terms: { lotSize: 1n } };
const volume = (lots, dollars) => ({ lots, cash: dollars * DOLLAR });
const NONE = volume(0n, 0n);

const offer = (changes) => ({
  ...{ sequence: 2n, index: 0, time: 0n, side: "buy", order: 1n, lots: 3n, price: 90n * DOLLAR },
  ...{ filled: NONE, atOnce: NONE, inAuction: NONE, ...changes },
});
const trade = (sequence, changes) => ({
  ...{ sequence, time: 0n, kind: "book", buyer: "fan", seller: "other", bid: null, ask: null },
  ...changes,
});
const told = (dealings) =>
  storyOf({
    market,
    owner: "fan",
    offers: [],
    trades: [],
    hasAllTrades: true,
    hadWinners: true,
    ...dealings,
  }).map(({ text }) => text);

test.each([
  ["put_out", true, "Returned to make room in a full market: 3 tickets not bought"],
  ["cut_short", true, "Too much for one transaction: 3 tickets not bought"],
  ["unfilled", true, "Lost at the auction: 3 tickets not bought"],
  ["unfilled", false, "Sales ended: 3 tickets not bought"],
])("an offer that is %s, where the auction had winners: %s", (status, hadWinners, text) => {
  expect(told({ offers: [offer({ status })], hadWinners })).toEqual([text]);
});

test("an offer's fills before the auction and in it are told apart, and once", () => {
  const parts = { filled: volume(2n, 70n), atOnce: volume(1n, 50n), inAuction: volume(1n, 20n) };
  const trades = [trade(2n, volume(1n, 50n)), trade(5n, { kind: "auction", bid: 1n, ...volume(1n, 20n) })];
  expect(told({ offers: [offer({ ...parts, status: "unfilled" })], trades })).toEqual([
    "Bought 1 ticket for $50.00. Won 1 ticket at the auction for $20.00. Lost at the auction: 1 ticket not bought",
  ]);
});

test("an offer that is older than the trades which were read is told by those trades alone", () => {
  const offers = [offer({ filled: volume(3n, 270n), status: "filled" })];
  const trades = [trade(7n, { bid: 1n, ...volume(1n, 90n) })];
  expect(told({ offers, trades, hasAllTrades: false })).toEqual(["Bought 1 ticket for $90.00"]);
});

test("the trades of a wallet's sale are not its own", () => {
  expect(told({ trades: [trade(3n, { buyer: "other", seller: "sale", ...volume(1n, 50n) })] })).toEqual([]);
});
