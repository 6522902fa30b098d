// Divides a trade's bounds. A part gets its share of them, and the rest gets what the part has left. So the totals
// stay within the bounds, and whoever moves the price between two parts gains no more than against one transaction.
import type { Fill } from "../generated/index.js";
import { dividedUp, greatest, U64_MAX } from "../numbers.js";

/** The atoms that one more trade with the curve can cost, since each rounds in the pool's favour. */
const ROUNDING = 2n;

export type Trade = {
  kind: "buy" | "sell" | "spend";
  /** The most to trade. A `spend` ignores it. */
  lots: bigint;
  minLots: bigint;
  /** The most that a purchase costs, or the least that a sale fetches. */
  cash: bigint;
  /** The lots that must fill in one transaction. */
  atOnce: bigint;
};

/** The trade for just the `front` of the `whole`. Null if that is too few lots, or the bounds allow no rounding. */
export function partOfTrade(trade: Trade, front: Fill, whole: Fill): Trade | null {
  const { kind, minLots, cash, atOnce } = trade;
  const slack = kind === "sell" ? whole.cash - cash : cash - whole.cash;
  const mayRound = slack >= ROUNDING || (kind === "spend" && minLots < whole.lots);
  // The slack is negative if the market has moved since the whole was simulated. Sent whole, it is then refused.
  const isWithinBounds = slack >= 0n && whole.lots >= minLots;
  if (!isWithinBounds || front.lots < atOnce || (whole.bookLots < whole.lots && !mayRound)) return null;

  const exactly = { ...trade, lots: front.lots, minLots: front.lots };
  switch (kind) {
    case "buy":
      return { ...exactly, cash: (cash * front.cash) / whole.cash };
    case "sell":
      return { ...exactly, cash: dividedUp(cash * front.cash, whole.cash) };
    case "spend":
      return {
        ...trade,
        cash: front.cash,
        minLots: greatest(dividedUp(minLots * front.lots, whole.lots), atOnce),
      };
  }
}

/** What is left to ask for after `part`. If its fill is not known, it counts as the worst that it allowed. */
export function restOfTrade(trade: Trade, part: Trade, filled: Fill | null, whole: Fill): Trade {
  const { lots, cash } = filled ?? { lots: part.minLots, cash: part.cash };
  const less = (bound: bigint, done: bigint): bigint => greatest(bound - done, 0n);
  const rest = { ...trade, lots: less(trade.lots, lots), minLots: less(trade.minLots, lots), atOnce: 0n };
  if (trade.kind !== "buy") return { ...rest, cash: less(trade.cash, cash) };
  // A bound is known to pay only for what was quoted, and a later part could reach further.
  return trade.cash === U64_MAX
    ? rest
    : { ...rest, lots: less(whole.lots, lots), cash: less(trade.cash, cash) };
}
