// What became of each order.
import type { Address, Signature } from "@solana/kit";
import { least } from "../numbers.js";
import type { Side } from "../read/book.js";
import type { Snapshot } from "../read/snapshot.js";
import { type Extent, extentOf, type MarketRecord } from "./gathering.js";
import { type Fact, ofType } from "./step.js";
import { excess, sum, type Volume, volumeOf } from "./sums.js";
import type { Trade } from "./trade.js";

export const OFFER_STATUSES = [
  "open",
  "filled",
  "cancelled",
  "put_out",
  "lapsed",
  "cut_short",
  "unfilled",
] as const;

/**
 * What became of an order's last lot.
 * - `put_out`: it was sent back to make room in a full book.
 * - `lapsed`: its good-till time passed.
 * - `cut_short`: more was on offer than fits a transaction, so the rest never came to rest.
 * - `unfilled`: the market ended, and neither trading nor the auction had filled it.
 */
export type OfferStatus = (typeof OFFER_STATUSES)[number];

/** An order, from its placing to its end. */
export type Offer = {
  /** The number of the market's event that placed it. */
  sequence: bigint;
  /** Its place among the orders of that event, from 0. */
  index: number;
  time: bigint;
  signature: Signature;
  owner: Address;
  side: Side;
  /** Its id, if any of it came to rest. */
  order: bigint | null;
  lots: bigint;
  /** Its limit, in cash atoms per lot. `filled` has what it really paid or got. */
  price: bigint;
  filled: Volume;
  /** The part of `filled` that traded as it was placed. */
  atOnce: Volume;
  /** The part of `filled` that traded in the auction. */
  inAuction: Volume;
  status: OfferStatus;
};

export type Offers = Extent & {
  /** Oldest first. */
  offers: Offer[];
};

/** What has happened to an order since it came to rest. */
type Since = { trades: Trade[]; releases: (Extract<Fact, { type: "released" }> & { time: bigint })[] };

/** `live` is the market as of the record's last event, unless it has closed. */
export function offersOf(record: MarketRecord, owner: Address, live: Snapshot | null): Offers {
  const histories = historiesOf(record, owner);
  const lapsed = live && !record.isClosed && !live.market.auction ? lapsedIn(live) : null;
  const offers = record.steps.flatMap(({ sequence, time, signature, facts }) =>
    ofType(facts, "placed").flatMap(
      ({ owner: placer, side, order, lots, price, fill }, index): Offer | [] => {
        if (placer !== owner) return [];
        const since = (order === null ? null : histories.get(order)) ?? { trades: [], releases: [] };
        const offer = {
          ...{ sequence, index, time, signature, owner, side, order, lots, price },
          filled: volumeOf([fill, ...since.trades]),
          atOnce: volumeOf([fill]),
          inAuction: volumeOf(since.trades.filter(({ kind }) => kind === "auction")),
        };
        return { ...offer, status: statusOf(offer, since, record.market.retrieval, lapsed) };
      },
    ),
  );
  return { ...extentOf(record), offers };
}

function historiesOf({ steps, trades }: MarketRecord, owner: Address): Map<bigint, Since> {
  const histories = new Map<bigint, Since>();
  const historyOf = (order: bigint): Since => {
    const since = histories.get(order) ?? { trades: [], releases: [] };
    histories.set(order, since);
    return since;
  };
  for (const trade of trades) {
    if (trade.buyer === owner && trade.bid !== null) historyOf(trade.bid).trades.push(trade);
    if (trade.seller === owner && trade.ask !== null) historyOf(trade.ask).trades.push(trade);
  }
  for (const { time, facts } of steps) {
    for (const fact of ofType(facts, "released")) {
      if (fact.owner === owner) historyOf(fact.order).releases.push({ ...fact, time });
    }
  }
  return histories;
}

/** An order that was good until trading closed takes part in the auction. */
function lapsedIn({ orders, now, market }: Snapshot): Set<bigint> {
  const time = least(now, market.terms.retrieval);
  return new Set(orders.filter(({ goodTill }) => goodTill !== null && time > goodTill).map(({ id }) => id));
}

/** `lapsed` has the ids of such orders in the book, and is null once the auction is over. */
function statusOf(
  { side, order, lots, price, filled }: Omit<Offer, "status">,
  { trades, releases }: Since,
  retrieval: bigint,
  lapsed: Set<bigint> | null,
): OfferStatus {
  if (filled.lots >= lots) return "filled";
  if (order === null) return "cut_short";
  if (releases.some(({ how }) => how === "cancelled")) return "cancelled";
  if (releases.some(({ how }) => how === "putOut")) return "put_out";
  // A bid that fills under its price gets the difference back, and anything more is escrow for unfilled lots.
  const rested = volumeOf(trades);
  const saved = side === "buy" ? excess(rested.lots * price, rested.cash) : 0n;
  const returned = sum(releases.map(({ paid }) => (side === "buy" ? paid.cash : paid.tokens)));
  if (returned > saved && releases.every(({ time }) => time < retrieval)) return "lapsed";
  if (!lapsed) return "unfilled";
  return lapsed.has(order) ? "lapsed" : "open";
}
