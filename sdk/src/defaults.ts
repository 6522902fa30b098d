// The bounds that are signed when the caller names none, to the atom those of crates/engine/src/defaults.rs.
import { addSlippage, DEFAULT_SLIPPAGE_BPS, subtractSlippage } from "./amounts.js";
import type { SpotBounds } from "./generated/index.js";
import { amount, exitKind } from "./input/values.js";
import {
  bitsOf,
  ceiling,
  dividedBy,
  fromFixed,
  least,
  snapped,
  times,
  truncated,
  U64_MAX,
} from "./numbers.js";
import type { Market } from "./read/market.js";
import type { Exit, Position } from "./read/positions.js";

/** By default a frozen provider's lower floor applies only while spot is at least this percentage of today's. */
export const THAW_MIN_SPOT_PERCENT = 80n;
/** By default a liquidation sells no lot below this percentage of today's spot. */
export const LIQUIDATION_MIN_SPOT_PERCENT = 90n;

/** Whether spot is far under this provider's floor, in a pool so small that anyone could have put it there. */
export function isSpotDoubtful(market: Market, { floor, standing }: Position): boolean {
  const { cash, lots } = market.account.state.pool.reserves;
  const isFarUnder = (spotBits(market) * 2n) >> 64n < floor;
  // Selling into a staged crash swells the pool's lots for nothing, but not its cash.
  const isSmall =
    fromFixed(lots).digits * 10n < fromFixed(standing.lots).digits || cash.whole < standing.cash / 10n;
  return isFarUnder && isSmall;
}

/** Bounds every lowering. Null if spot is too doubtful to take a bound from, so that the user must name one. */
export function defaultFloorMinSpot(market: Market, position: Position, floor: bigint): bigint | null {
  if (amount(floor, "floor") >= position.floor) return 0n;
  if (!position.isFrozen) return position.floor;
  return isSpotDoubtful(market, position) ? null : percentOfSpot(market, THAW_MIN_SPOT_PERCENT);
}

export function defaultExitMinSpot(market: Market, kind: Exit["kind"]): bigint {
  return exitKind(kind, "kind") === "liquidate" ? percentOfSpot(market, LIQUIDATION_MIN_SPOT_PERCENT) : 0n;
}

/** Spot, give or take `bps`, in an invited pool. An open pool's requests wait, so today's spot binds none. */
export function defaultSpotBounds(market: Market, bps: bigint = DEFAULT_SLIPPAGE_BPS): SpotBounds | null {
  if (market.pool !== "invited" || market.providers === 0) return null;
  const spot = snapped(spotBits(market));
  const most = least(addSlippage(ceiling(spot), bps), U64_MAX);
  return { least: subtractSlippage(spot >> 64n, bps), most };
}

/** Just under what a deposit would take. A first one takes `maxCash`, so nobody who gets in ahead sets its ratio. */
export function defaultMinCash(
  { account, providers }: Market,
  { lots, maxCash }: { lots: bigint; maxCash: bigint },
  bps: bigint = DEFAULT_SLIPPAGE_BPS,
): bigint {
  if (providers === 0) return subtractSlippage(amount(maxCash, "maxCash"), bps);
  const { cashRate, lotRate } = account.state.pool.point;
  const ratio = truncated(dividedBy(cashRate, lotRate));
  return subtractSlippage(ceiling(bitsOf(truncated(times(ratio, amount(lots, "lots"))))), bps);
}

function spotBits({ account }: Market): bigint {
  return bitsOf(account.state.pool.point.spot);
}

function percentOfSpot(market: Market, percent: bigint): bigint {
  return market.providers > 0 ? ((spotBits(market) >> 64n) * percent) / 100n : 0n;
}
