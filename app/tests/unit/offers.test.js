// A fan's own offers: trading with them, and where they stand.
import { expect, test } from "vitest";
import { describeTrade } from "../../src/exchange/fan/outcome.ts";
import { actualOwnPart, expectedOwnPart } from "../../src/exchange/fan/ownOffers.ts";
import { describeStanding } from "../../src/exchange/fan/standing.ts";

const market = { cash: { mint: "dollars", decimals: 0 }, terms: { lotSize: 1n } };
const order = (id, owner, lots, price, side = "buy") => ({ id, owner, lots, price, side, filled: 0n });
const bids = [order(1n, "other", 1n, 70n), order(2n, "me", 2n, 68n), order(3n, "me", 5n, 60n)];
const asks = [order(4n, "me", 1n, 80n, "sell"), order(5n, "other", 3n, 80n, "sell")];
const taker = (side, bookLots, owner = "me") => ({ side, owner, fill: { bookLots } });

test.each([
  ["sell", 0n, 0n, 0n],
  ["sell", 1n, 0n, 0n],
  ["sell", 2n, 1n, 68n],
  ["sell", 4n, 3n, 196n],
  ["buy", 3n, 1n, 80n],
])("to %s %s lots on the book takes %s of one's own, for %s", (side, bookLots, lots, cash) => {
  expect(expectedOwnPart({ bids, asks }, taker(side, bookLots))).toEqual({ lots, cash });
});

test.each([
  ["filled as quoted", 2n, 1n, 1n],
  ["passed by a better offer meanwhile", 2n, 0n, 0n],
  ["reached because a better offer left", 1n, 1n, 1n],
  ["also filled by someone else", 1n, 2n, 1n],
  ["filled, and already paid out", 3n, null, 2n],
  ["cancelled, and never in reach", 1n, null, 0n],
])("an own offer that was %s", (_, bookLots, filled, lots) => {
  const orders = [bids[2], ...(filled === null ? [] : [{ ...bids[1], filled }])];
  const own = actualOwnPart({ bids, asks }, { orders }, taker("sell", bookLots));
  expect(own).toEqual({ lots, cash: lots * 68n });
});

test.each([
  ["sell", 0n, "You sold 2 tickets for $136"],
  [
    "sell",
    1n,
    "You sold 1 ticket for $68. You traded 1 ticket with your own offer, which owes you 1 ticket back",
  ],
  ["buy", 2n, "You bought nothing. You traded 2 tickets with your own offer, which owes you $136 back"],
])("an order to %s two, of which %s met one's own, reads: %s", (side, lots, sentence) => {
  const trade = { side, fill: { lots: 2n, cash: 136n } };
  expect(describeTrade(market, trade, { lots, cash: lots * 68n }, (it) => it)).toBe(sentence);
});

test.each(
  [
    [asks, 0, 80n, "Yours is the cheapest. Waiting for a buyer"],
    [asks, 0, 90n, "Yours is the cheapest. Waiting for a buyer"],
    [asks, 0, 75n, "Buyers can pay $75 now. Waiting for the price to rise"],
    [asks, 1, 80n, "At the best price, behind 1 ticket offered earlier"],
    [bids, 0, 70n, "Yours is the highest offer. Waiting for a seller"],
    [bids, 0, 72n, "Sellers can get $72 now. Waiting for the price to fall"],
    [bids, 1, 68n, "Sellers can get $70 now. Waiting for the price to fall"],
    [bids.slice(1), 1, 68n, "Behind a better offer of your own"],
    [bids, 0, undefined, "Waiting"],
  ].map(([queue, place, going, sentence]) => ({ queue, place, going, sentence })),
)("at a going price of $going, an offer reads: $sentence", ({ queue, place, going, sentence }) => {
  expect(describeStanding(market, queue[place], queue, going)).toBe(sentence);
});
