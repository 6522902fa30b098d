import { getArrayDecoder, type ReadonlyUint8Array } from "@solana/kit";
import { getLadderDecoder, getLevelDecoder } from "../generated/index.js";
import { fromFixed, MICROLOTS_PER_LOT, rounded, times } from "../numbers.js";
import type { Market } from "./market.js";

/** All providers who share one floor. */
export type Floor = {
  /** Zero for those who set none. */
  price: bigint;
  providers: number;
  isFrozen: boolean;
  /** What they have on the curve, or bring back to it when they thaw. */
  cash: bigint;
  microlots: bigint;
};

/** Lowest first. */
export function floorsOf(market: Market, data: ReadonlyUint8Array): Floor[] {
  const { pool } = market.account.state;
  const [{ head }, offset] = getLadderDecoder().read(data, 0);
  const levels = getArrayDecoder(getLevelDecoder(), { size: head.levels }).decode(data, offset);
  return levels.map((level, place) => {
    const isFrozen = place >= pool.activeLevels;
    const { cashRate, lotRate } = isFrozen ? level.point : pool.point;
    const liquidity = fromFixed(level.liquidity);
    return {
      price: level.floor,
      providers: level.providers,
      isFrozen,
      cash: rounded(times(liquidity, cashRate)),
      microlots: rounded(times(times(liquidity, lotRate), MICROLOTS_PER_LOT)),
    };
  });
}
