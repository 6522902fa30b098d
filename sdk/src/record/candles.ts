// Prices for a chart.
import { greatest, least } from "../numbers.js";
import type { Extent } from "./gathering.js";
import type { Volume } from "./sums.js";
import type { Trade } from "./trade.js";

/** The fills of one interval, which begins at `time`. Prices are cash atoms per lot. */
export type Candle = Volume & { time: bigint; open: bigint; high: bigint; low: bigint; close: bigint };

export type Candles = Omit<Extent, "isClosed"> & {
  /** In seconds: the shortest that gives at most 300 candles. */
  interval: bigint;
  /** Oldest first. An interval without a fill has none. */
  candles: Candle[];
  /** False if the market has older trades than these. */
  isWhole: boolean;
};

type Interval = { name: string; seconds: bigint };

export const MAX_CANDLES = 300;
/** Those that a server keeps, the shortest first. */
export const INTERVALS: readonly [Interval, ...Interval[]] = [
  { name: "1m", seconds: 60n },
  { name: "15m", seconds: 900n },
  { name: "1h", seconds: 3_600n },
  { name: "1d", seconds: 86_400n },
];

export function candlesOf(
  trades: readonly Trade[],
  [{ seconds }, next, ...coarser] = INTERVALS,
): Pick<Candles, "interval" | "candles" | "isWhole"> {
  const byTime = new Map<bigint, Candle>();
  for (const { time, price, lots, cash } of trades) {
    const start = time - (time % seconds);
    const sofar = byTime.get(start) ?? { open: price, high: price, low: price, lots: 0n, cash: 0n };
    byTime.set(start, {
      time: start,
      open: sofar.open,
      high: greatest(sofar.high, price),
      low: least(sofar.low, price),
      close: price,
      lots: sofar.lots + lots,
      cash: sofar.cash + cash,
    });
  }
  const isWhole = byTime.size <= MAX_CANDLES;
  if (!isWhole && next) return candlesOf(trades, [next, ...coarser]);
  return { interval: seconds, candles: [...byTime.values()].slice(-MAX_CANDLES), isWhole };
}
