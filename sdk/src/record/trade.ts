// One fill, with both of its sides.
import type { Address, Signature } from "@solana/kit";
import type { MarketFacts } from "./facts.js";

export const TRADE_KINDS = ["curve", "book", "waking", "liquidation", "reprice", "auction"] as const;

/**
 * - `curve`: a taker traded with the pool.
 * - `book`: a taker filled a resting order.
 * - `waking`: a resting order woke, and traded with the pool.
 * - `liquidation`: providers who were leaving sold to the pool or to a bid.
 * - `reprice`: a sale placed its asks, and a bid or the pool took some at once.
 * - `auction`: a bid won.
 */
export type TradeKind = (typeof TRADE_KINDS)[number];

/** `pool` is the providers together. With `unknown`, a log lacks some fills, and only their total is known. */
export type Party = Address | "pool" | "unknown";

export type Trade = {
  /** The number of the market's event that made this fill. */
  sequence: bigint;
  /** The fill's place among those of that event, from 0. */
  index: number;
  time: bigint;
  kind: TradeKind;
  buyer: Party;
  seller: Party;
  lots: bigint;
  /** The token atoms in those lots. */
  tokens: bigint;
  /** The cash atoms that changed hands. With the pool on one side, they include its fee. */
  cash: bigint;
  /** Cash atoms per lot, rounded down. */
  price: bigint;
  /** The id of the buyer's resting order, if it had one. */
  bid: bigint | null;
  /** The id of the seller's resting order, if it had one. */
  ask: bigint | null;
  signature: Signature;
};

/** A fill as a log gives it, which does not say how large a lot is. It has at least one. */
export type LoggedTrade = Omit<Trade, "tokens" | "price">;

export function tradeOf(logged: LoggedTrade, { lotSize }: MarketFacts): Trade {
  return { ...logged, tokens: logged.lots * lotSize, price: logged.cash / logged.lots };
}

/** Whose fills are wanted. Undefined is everyone's. */
export type Owners = readonly Address[] | undefined;

export function involves({ buyer, seller }: Trade, owners: Owners): boolean {
  return owners?.some((owner) => owner === buyer || owner === seller) ?? true;
}
