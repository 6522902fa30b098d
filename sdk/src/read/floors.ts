import {
  getLadderDecoder,
  getLevelDecoder,
  type Ladder,
  LADDER_DISCRIMINATOR,
  type Level,
} from "../generated/index.js";
import { fromFixed, MICROLOTS_PER_LOT, rounded, times } from "../numbers.js";
import type { RawAccount } from "./accounts.js";
import { areInRange } from "./decoding.js";
import type { Market } from "./market.js";
import { readRows, type Table } from "./tables.js";

/** All providers who share one floor. */
export type Floor = {
  /** Zero for those who set none. */
  price: bigint;
  providers: number;
  isFrozen: boolean;
  /** Whether a purchase has thawed these providers since the last boundary. */
  hasThawed: boolean;
  /** What they have on the curve, or bring back to it when they thaw. */
  cash: bigint;
  microlots: bigint;
};

const LADDER: Table<Ladder, Level> = {
  name: "ladder",
  discriminator: LADDER_DISCRIMINATOR,
  getDecoder: getLadderDecoder,
  getRowDecoder: getLevelDecoder,
  sizeOf: ({ head }) => ({ rows: head.levels }),
  isWhole: (_, levels) => levels.every(({ point }) => areInRange(point.cashRate, point.lotRate)),
};

/** Lowest first. */
export function floorsOf(market: Market, ladder: RawAccount): Floor[] {
  const { pool } = market.account.state;
  return readRows(LADDER, market, ladder).map((level, place) => {
    const isFrozen = place >= pool.activeLevels;
    const { cashRate, lotRate } = isFrozen ? level.point : pool.point;
    const liquidity = fromFixed(level.liquidity);
    return {
      price: level.floor,
      providers: level.providers,
      isFrozen,
      hasThawed: level.hasThawed !== 0,
      cash: rounded(times(liquidity, cashRate)),
      microlots: rounded(times(times(liquidity, lotRate), MICROLOTS_PER_LOT)),
    };
  });
}
