// How the closing auction of a market with no pool would go, if it ran on today's book.
import type { Order, Snapshot } from "@lastcall/sdk";

/** A new bid, of which `bought` would fill at once, from the cheapest asks. */
type Offer = { lots: bigint; price: bigint; bought: bigint };

export type Forecast = {
  /** The bids that will still stand by then, best first. */
  bids: Order[];
  supply: bigint;
  sold: bigint;
  /** What each winner of a uniform auction pays: the best bid left unserved, or else the reserve. */
  price: bigint;
  /** By the new bid. */
  won: bigint;
};

const NO_OFFER: Offer = { lots: 0n, price: 0n, bought: 0n };

const least = (left: bigint, right: bigint): bigint => (left < right ? left : right);

export function forecastAuction({ market, ...book }: Snapshot, offer = NO_OFFER): Forecast {
  const { retrieval, reservePrice } = market.terms;
  const lasts = ({ goodTill }: Order): boolean => goodTill === null || goodTill >= retrieval;
  let [supply, toBuy] = [0n, offer.bought];
  for (const ask of book.asks) {
    const taken = least(ask.lots, toBuy);
    toBuy -= taken;
    if (ask.toAuction && lasts(ask)) supply += ask.lots - taken;
  }

  const bids = book.bids.filter(lasts);
  const own = { lots: offer.lots - offer.bought, price: offer.price };
  const queue = [
    ...bids.filter(({ price }) => price >= own.price),
    own,
    ...bids.filter(({ price }) => price < own.price),
  ];
  let [sold, won] = [0n, 0n];
  for (const bid of queue) {
    const served = least(bid.lots, supply - sold);
    sold += served;
    if (bid === own) won = served;
    if (served < bid.lots) return { bids, supply, sold, won, price: bid.price };
  }
  return { bids, supply, sold, won, price: reservePrice };
}
