// The closing auction, worked out from a snapshot. It repeats crates/engine/src/auction, which no simulation can run
// before retrieval, and tests/inputs/auctions.json holds the two together.
import { LastcallError } from "../errors.js";
import { type Fill, Phase } from "../generated/index.js";
import { checked, shaped } from "../input/options.js";
import { amount, flag, marketObject, nullable } from "../input/values.js";
import { BILLION, least } from "../numbers.js";
import type { Order, Side } from "../read/book.js";
import { type Market, phaseOf, type Terms } from "../read/market.js";
import type { Snapshot } from "../read/snapshot.js";
import type { Position } from "../views/positions.js";

/** A bid that has yet to be placed. */
export type NewBid = {
  lots: bigint;
  price: bigint;
  /** The part that would trade at once: `quoteBuy` for these lots, with `price` as its limit. */
  fill?: Fill | null;
};

/** The lots that one order trades in the auction, and the cash that it pays or gets for them. */
export type OrderForecast = { lots: bigint; cash: bigint };

/**
 * What can change the auction with no further action, and is not in a snapshot.
 *
 * - `boundary`: one comes first, or the crank has work in hand. Exits, votes, floors and woken orders can change any figure.
 * - `thaw`: thawed providers may be owed some of the pool's tokens, so the supply may be smaller.
 */
export type Unknown = "boundary" | "thaw";

export type AuctionForecast = {
  /** The providers' whole lots, frozen or not, and those of the asks that join. */
  supply: bigint;
  sold: bigint;
  revenue: bigint;
  /** What the first and the last lot sold pay, which in a uniform auction is the same. Null if none sells. */
  firstPrice: bigint | null;
  lastPrice: bigint | null;
  /** Every bid that lasts until retrieval, best first, with what it wins. */
  bids: (OrderForecast & { order: Order })[];
  /** Every ask that joins, in the order in which they sell, with what it fetches. */
  asks: (OrderForecast & { order: Order })[];
  /** What the new bid wins, beyond the part that traded at once. */
  newBid: OrderForecast;
  /** If this is empty and nobody acts before retrieval, the forecast is the auction's result to the atom. */
  unknowns: Unknown[];
};

/** Lots in a row that have one price. */
type Run = { lots: bigint; price: bigint };

const NO_FILL: Fill = { lots: 0n, cash: 0n, bookLots: 0n, cutShort: false };
const FILL = shaped<Omit<Fill, "cash">>({ lots: amount, bookLots: amount, cutShort: flag });

/**
 * How the closing auction would go if nobody acted before it, or only to place `newBid`. It makes no request.
 *
 * The result is null once the auction has begun, and after expiry, when none can.
 */
export function forecastAuction(snapshot: Snapshot, newBid?: NewBid): AuctionForecast | null {
  const { market, now } = snapshot;
  marketObject(market, "snapshot.market");
  const { terms, account } = market;
  const phase = phaseOf(account.state);
  if (now >= terms.expiry || phase === Phase.Settled || phase >= Phase.GatheringStock) return null;

  const { fill, ...rest } = restOf(newBid, terms);
  const curveLots = fill.lots - fill.bookLots;
  const stock = account.state.pooled.tokens / terms.lotSize - curveLots;
  const sellers = joiningAsks(snapshot, fill.bookLots);
  const supply = stock + totalLots(sellers);

  const bids = lastingOrders(snapshot, "buy");
  const rank = bids.filter(({ price }) => price >= rest.price).length;
  const queue = (bids as Run[]).toSpliced(rank, 0, rest);
  const sold = least(supply, totalLots(queue));
  const prices = pricesPaid(queue, sold, terms);

  const won = shareOut(prices, queue);
  const [, ...fetched] = shareOut(prices, [{ lots: stock }, ...sellers]);
  return {
    supply,
    sold,
    revenue: prices.reduce((sum, { lots, price }) => sum + lots * price, 0n),
    firstPrice: prices.at(0)?.price ?? null,
    lastPrice: prices.at(-1)?.price ?? null,
    bids: bids.map((order, index) => ({ order, ...outcomeAt(won, index < rank ? index : index + 1) })),
    asks: sellers.map(({ order }, index) => ({ order, ...outcomeAt(fetched, index) })),
    newBid: outcomeAt(won, rank),
    unknowns: unknownsOf(snapshot, curveLots),
  };
}

/**
 * A provider's part of each lot of stock that the auction sells, in billionths, until one of `providers` runs out.
 * `providers` is what `listProviders` gave. The result is null if none has any risk: they then sell by their stock.
 */
export function auctionShare(position: Position, providers: readonly Position[]): bigint | null {
  const others = providers.filter(({ owner }) => owner !== position.owner);
  const total = others.reduce((sum, other) => sum + riskOf(other), riskOf(position));
  return total === 0n ? null : (riskOf(position) * BILLION) / total;
}

/** A position's risk with its fraction, which decides the shares where little cash has moved. */
function riskOf({ standing }: Position): bigint {
  return standing.risk.digits << (standing.risk.shift + 128n);
}

/** The part of a new bid that comes to rest, and the fill before it. */
function restOf(bid: NewBid | undefined, { reservePrice }: Terms): Run & { fill: Fill } {
  if (!bid) return { lots: 0n, price: 0n, fill: NO_FILL };
  const { lots, price } = checked(bid, { lots: amount, price: amount, fill: nullable(FILL) }, "newBid");
  const fill = bid.fill ?? NO_FILL;
  if (price < reservePrice) throw new LastcallError("BidBelowReserve", "price is under the reserve price");
  if (fill.lots > lots) throw new LastcallError("InvalidAmount", "fill has more lots than the bid");
  return { lots: fill.cutShort ? 0n : lots - fill.lots, price, fill };
}

/** A late auction runs as if on time, so an order that has lapsed since retrieval still takes part. */
function lastingOrders({ market, orders }: Snapshot, side: Side): Order[] {
  return orders.filter((order) => order.side === side && order.lots > 0n && lasts(order, market));
}

function lasts({ goodTill }: Order, { terms }: Market): boolean {
  return goodTill === null || goodTill >= terms.retrieval;
}

/** The asks that join the auction, with the lots that each has left once `bought` have gone from the cheapest. */
function joiningAsks(snapshot: Snapshot, bought: bigint): { order: Order; lots: bigint }[] {
  const taken = new Map<bigint, bigint>();
  for (const { id, lots } of snapshot.asks) {
    taken.set(id, least(lots, bought));
    bought -= least(lots, bought);
  }
  return lastingOrders(snapshot, "sell")
    .map((order) => ({ order, lots: order.lots - (taken.get(order.id) ?? 0n) }))
    .filter(({ order, lots }) => order.toAuction && lots > 0n);
}

/** What each of the `sold` lots pays, in the order in which they sell. */
function pricesPaid(queue: Run[], sold: bigint, { auction, reservePrice }: Terms): Run[] {
  const bids = [...queue, { lots: 1n, price: reservePrice }];
  if (auction === "next-bid") return lotsBetween(bids, 1n, sold + 1n);
  const price = lotsBetween(bids, sold, sold + 1n)[0]?.price ?? reservePrice;
  return sold > 0n ? [{ lots: sold, price }] : [];
}

/** The lots of `runs` from the one numbered `first` up to `end`, counted from zero. */
function lotsBetween(runs: Run[], first: bigint, end: bigint): Run[] {
  let passed = 0n;
  return runs.flatMap(({ lots, price }) => {
    const start = passed;
    passed += lots;
    const within = least(passed, end) - (start > first ? start : first);
    return within > 0n ? [{ lots: within, price }] : [];
  });
}

/** Gives each of `takers` in turn as many of the lots as it has room for, in one pass over both lists. */
function shareOut(prices: Run[], takers: { lots: bigint }[]): OrderForecast[] {
  const left = prices.map((run) => ({ ...run })).reverse();
  return takers.map((taker) => {
    const outcome = { lots: 0n, cash: 0n };
    for (let run = left.at(-1); run && outcome.lots < taker.lots; run = left.at(-1)) {
      const lots = least(run.lots, taker.lots - outcome.lots);
      outcome.lots += lots;
      outcome.cash += lots * run.price;
      run.lots -= lots;
      if (run.lots === 0n) left.pop();
    }
    return outcome;
  });
}

function outcomeAt(outcomes: OrderForecast[], index: number): OrderForecast {
  return outcomes[index] ?? { lots: 0n, cash: 0n };
}

function totalLots(runs: { lots: bigint }[]): bigint {
  return runs.reduce((sum, { lots }) => sum + lots, 0n);
}

function unknownsOf({ market, floors }: Snapshot, curveLots: bigint): Unknown[] {
  const unknowns: Unknown[] = [];
  const isBoundaryLeft = market.nextBoundary !== null && market.providers > 0;
  if (isBoundaryLeft || phaseOf(market.account.state) !== Phase.Open) unknowns.push("boundary");
  if (floors.some(({ hasThawed, isFrozen }) => hasThawed || (isFrozen && curveLots > 0n)))
    unknowns.push("thaw");
  return unknowns;
}
