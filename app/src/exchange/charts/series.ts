// The points that the charts draw.
import type { Candles, Market, MarketEvent, Order, Sale, Snapshot } from "@lastcall/sdk";
import { type Address, isSome } from "@solana/kit";
import type { Units } from "../../lib/format";
import { coordinate } from "../../ui/charts/axes";

const CURVE_SAMPLES = 80;
const MAX_BOUNDARIES = 200;

export type PricePoint = { time: number; price: number };

/** The chain's time, and the price that is asked then, if any. */
export type Today = { time: bigint; price: bigint | null };

/** Each candle's first and last price, and then today's. */
export function paidSeries(market: Units, { candles, interval }: Candles, today?: Today): PricePoint[] {
  const points = candles.flatMap(({ time, open, close }) => {
    const end = time + interval - 1n;
    return [
      { time, price: open },
      { time: today && today.time > time && today.time < end ? today.time : end, price: close },
    ];
  });
  const last = points.at(-1);
  if (last && today) {
    points.push({
      time: today.time > last.time ? today.time : last.time + 1n,
      price: today.price ?? last.price,
    });
  }
  return points.map(({ time, price }) => ({ time: Number(time), price: coordinate(market, price) }));
}

/** Undefined once sales have ended. */
export function todayOf(snapshot: Snapshot, sale: Sale | null): Today | undefined {
  const { market, now } = snapshot;
  if (now >= market.terms.retrieval) return undefined;
  return { time: now, price: market.spot ?? askedToday(snapshot, sale) };
}

/** An absurd resale, left alone on the book, would flatten the rest. */
function askedToday({ asks }: Snapshot, sale: Sale | null): bigint | null {
  return asks.find(({ price }) => sale && price <= sale.terms.highest)?.price ?? null;
}

export function priceSeries(snapshot: Snapshot, events: MarketEvent[]): PricePoint[] {
  return seriesOf(snapshot, events, ({ spot }) => spot, snapshot.market.spot);
}

/** Without a pool there is no spot. These are each trade's price, each repricing's cheapest ask, and today's. */
export function bookPriceSeries(snapshot: Snapshot, sale: Sale | null, events: MarketEvent[]): PricePoint[] {
  const today = askedToday(snapshot, sale);
  return seriesOf(snapshot, events, (event) => bookPriceOf(event, sale?.address), today);
}

function bookPriceOf({ name, data }: MarketEvent, sale: Address | undefined): bigint | null {
  const placed = name === "OrdersUpdated" ? data.placed : [];
  const asked = "owner" in data && data.owner === sale && placed.find(({ resting }) => isSome(resting));
  if (asked) return asked.price;
  const fill = "fill" in data ? data.fill : placed.findLast((order) => order.fill.lots > 0n)?.fill;
  return fill?.lots ? fill.cash / fill.lots : null;
}

/** A series of prices runs on to now, or to the end of sales, at the price of `today` if there is one. */
function seriesOf(
  { market, now }: Snapshot,
  events: MarketEvent[],
  priceOf: (event: MarketEvent) => bigint | null,
  today: bigint | null,
): PricePoint[] {
  const end = now < market.terms.retrieval ? now : market.terms.retrieval;
  const points = events.flatMap((event) => {
    const price = priceOf(event);
    return price === null || event.time > end ? [] : [{ time: event.time, price }];
  });
  const last = points.at(-1);
  if (last) points.push({ time: end > last.time ? end : last.time + 1n, price: today ?? last.price });
  return points.map(({ time, price }) => ({ time: Number(time), price: coordinate(market, price) }));
}

/** The dates of the boundaries that ran. */
export function boundariesOf({ start, terms }: Market, events: MarketEvent[]): number[] {
  const dates = events.flatMap((event) => (event.name === "Cranked" ? [event.data.date] : []));
  const isBoundary = (date: bigint): boolean =>
    date > start && date < terms.retrieval && (date - start) % terms.epoch === 0n;
  return [...new Set(dates.filter(isBoundary))].map(Number);
}

/** The dates of the latest boundaries that have come, by the market's terms. */
export function pastBoundaries({ market: { start, terms }, now }: Snapshot): number[] {
  const latest = Number(((now < terms.retrieval ? now : terms.retrieval - 1n) - start) / terms.epoch);
  const length = Math.min(Math.max(latest, 0), MAX_BOUNDARIES);
  return Array.from({ length }, (_, back) => Number(start + BigInt(latest - back) * terms.epoch));
}

export type CurvePoint = { price: number; active: number; frozen: number };

/** The tickets that providers would hold at each price from `low` to `high`. */
export function curveSeries({ market, floors }: Snapshot, low: number, high: number): CurvePoint[] {
  const spot = coordinate(market, market.spot ?? 0n);
  const c = Number(market.c) / 1e9;
  const levels = floors.map(({ price, microlots, isFrozen }) => {
    const floor = coordinate(market, price);
    return { floor, lots: Number(microlots) / 1e6, measuredAt: isFrozen ? floor : spot };
  });
  const even = Array.from(
    { length: CURVE_SAMPLES + 1 },
    (_, step) => low + ((high - low) * step) / CURVE_SAMPLES,
  );
  // A point on each side of a floor keeps its edge upright.
  const edges =
    levels.length > CURVE_SAMPLES ? [] : levels.flatMap(({ floor }) => [floor * (1 - 1e-9), floor]);
  return [...even, ...edges]
    .filter((price) => price > 0 && price >= low && price <= high)
    .sort((a, b) => a - b)
    .map((price) => {
      const point = { price, active: 0, frozen: 0 };
      for (const { floor, lots, measuredAt } of levels) {
        point[price < floor ? "frozen" : "active"] +=
          lots * (Math.max(price, floor) / measuredAt) ** (-c / (1 + c));
      }
      return point;
    });
}

/** The tickets on offer at each price or better, for orders given best first. */
export function depthSeries(market: Market, orders: Order[]): { price: number; tickets: number }[] {
  const totals = new Map<bigint, bigint>();
  let total = 0n;
  for (const { price, lots } of orders) totals.set(price, (total += lots));
  return [...totals].map(([price, lots]) => ({ price: coordinate(market, price), tickets: Number(lots) }));
}
