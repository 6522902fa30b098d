// The SDK's books and its forecast, against what the engine's own auction did with the same markets.
import * as sdk from "@lastcall/sdk";
import { getAuctionDecoder, getStateDecoder, getStateEncoder, Phase } from "@lastcall/sdk/generated";
import { expect, test } from "vitest";
import { bytesOf, distance, positionIn, readVectors, snapshotOf } from "./vectors.js";

const { cases } = readVectors("auctions");
const reaching = (corner) => nonEmpty(cases.filter(({ corners }) => corners.includes(corner)));
const auctionOf = ({ result }) => getAuctionDecoder().decode(bytesOf(result.auction));
const forecastOf = async (given) => sdk.forecastAuction(await snapshotOf(given), given.newBid ?? undefined);
const foreseeable = nonEmpty(cases.filter(({ isForeseeable }) => isForeseeable));

function nonEmpty(found) {
  expect(found).not.toEqual([]);
  return found;
}

test.each(cases)("the queues and claims are the engine's, in life $seed", async (given) => {
  const { market, bids, asks, orders } = await snapshotOf(given);
  const ids = (queue) => queue.map(({ id }) => id);
  expect({ bids: ids(bids), asks: ids(asks) }).toEqual(given.queues);
  expect(new Set(orders.map(({ id, claimable }) => [id, claimable.cash, claimable.tokens]))).toEqual(
    new Set(given.claims),
  );
  expect(sdk.isCrankDue(market, given.now)).toBe(given.isCrankDue);
});

test.each(foreseeable)("the forecast is the auction's result to the atom, in life $seed", async (given) => {
  const { bids, asks, newBid, ...totals } = await forecastOf(given);
  const { stock, sold, revenue, firstPrice, lastPrice } = auctionOf(given);
  const prices = sold > 0n ? { firstPrice, lastPrice } : { firstPrice: null, lastPrice: null };
  expect(totals).toEqual({ supply: stock, sold, revenue, ...prices, unknowns: [] });

  const trades = (outcomes) =>
    outcomes.filter(({ lots }) => lots > 0n).map(({ order, lots, cash }) => [order.id, lots, cash]);
  const isNew = ([id]) => id === given.newBid?.id;
  const [, lots = 0n, cash = 0n] = given.result.bids.find(isNew) ?? [];
  expect(newBid).toEqual({ lots, cash });
  expect(trades(bids)).toEqual(given.result.bids.filter((trade) => !isNew(trade)));
  expect(trades(asks)).toEqual(given.result.asks);
});

test.each(foreseeable)("the settled market says what went to asks, in life $seed", async (given) => {
  const state = {
    ...getStateDecoder().decode(bytesOf(given.state)),
    phase: Phase.Settled,
    auction: auctionOf(given),
  };
  const { market } = await snapshotOf({
    ...given,
    state: Buffer.from(getStateEncoder().encode(state)).toString("base64"),
  });
  const paidToAsks = given.result.asks.reduce((sum, [, , cash]) => sum + cash, 0n);
  // The providers' stock is known to 64 bits, and is shared out at the auction's prices.
  expect(distance(market.auction.askRevenue, paidToAsks)).toBeLessThanOrEqual(state.auction.revenue >> 50n);
});

test.each([
  ["an exit takes stock first", "boundary"],
  ["a thaw has freed stock", "thaw"],
])("when %s, the forecast is too high and names the %s as unknown", async (corner, unknown) => {
  for (const given of reaching(corner)) {
    const { supply, unknowns } = await forecastOf(given);
    expect(unknowns).toContain(unknown);
    expect(supply).toBeGreaterThan(auctionOf(given).stock);
  }
});

test.each(["the auction has begun", "the market is settled", "the market expires first"])(
  "there is no forecast when %s",
  async (corner) => {
    for (const given of reaching(corner)) expect(await forecastOf(given)).toBeNull();
  },
);

test.each(reaching("providers share by risk"))(
  "each provider gives its share of the stock sold, in life $seed",
  async (given) => {
    const { market } = await snapshotOf(given);
    const { lotSize } = market.terms;
    const providers = given.result.sellers.map(([standing], owner) =>
      positionIn(market, { standing, owner }),
    );
    const tokensSold = auctionOf(given).sold * lotSize;
    // A provider is paid whole atoms with a carry, a share has nine digits, and a holding is given in microlots.
    const rounding = 3n + tokensSold / sdk.BILLION + lotSize / sdk.MICROLOTS_PER_LOT;
    for (const position of providers) {
      const [, returned] = given.result.sellers[position.owner];
      const gave = (position.microlots * lotSize) / sdk.MICROLOTS_PER_LOT - returned;
      const share = sdk.auctionShare(position, providers);
      expect(distance(gave, (tokensSold * share) / sdk.BILLION)).toBeLessThanOrEqual(rounding);
    }
  },
);

test("a bid that the program would refuse or cut short wins nothing", async () => {
  const [given] = reaching("a new bid wins").filter(({ newBid }) => newBid.fill.lots === 0n);
  const snapshot = await snapshotOf(given);
  const forecast = (change) => () => sdk.forecastAuction(snapshot, { ...given.newBid, ...change });
  expect(forecast({ fill: { ...given.newBid.fill, cutShort: true } })().newBid).toEqual({
    lots: 0n,
    cash: 0n,
  });
  expect(forecast({ lots: 2 })).toThrow("newBid.lots must be a bigint");
  expect(forecast({ fill: { ...given.newBid.fill, lots: given.newBid.lots + 1n } })).toThrow(
    "more lots than the bid",
  );
  snapshot.market.terms.reservePrice = given.newBid.price + 1n;
  expect(forecast({})).toThrow("under the reserve price");
});
