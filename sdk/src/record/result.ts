// A market's record in brief.
import type { Address } from "@solana/kit";
import { type Extent, extentOf, type MarketRecord, type Trades } from "./gathering.js";
import { type Volume, volumeOf } from "./sums.js";
import type { Trade } from "./trade.js";

export type MarketResult = Extent & {
  /** The auction is over, or can no longer be held. */
  isSettled: boolean;
  /** Of all fills, the auction included. */
  volume: Volume;
  /** Null if nothing has traded. */
  lastPrice: bigint | null;
  /** What the auction sold. */
  auction: Volume;
  /** Its creator has or had a sale on it. A server also counts an entrance. */
  isEvent: boolean;
  /** The address that such a sale has, as a seller in trades. */
  sale: Address;
};

/** The newest part of a record. It has no `trades`, so that nothing takes it for a whole one. */
export type RecentTrades = Extent & {
  /** Oldest first. */
  recent: Trade[];
  /** False if the market may have older trades than these. */
  isWhole: boolean;
};

export function resultOf(record: MarketRecord, sale: Address, isSettled: boolean): MarketResult {
  const { trades } = record;
  return {
    ...extentOf(record),
    isSettled,
    volume: volumeOf(trades),
    lastPrice: trades.at(-1)?.price ?? null,
    auction: volumeOf(trades.filter(({ kind }) => kind === "auction")),
    isEvent:
      record.salePayments.some((it) => it.sale === sale) || trades.some(({ seller }) => seller === sale),
    sale,
  };
}

/** What was left unread is no gap here, since only the newest part was asked for. */
export function recentOf(record: Trades, limit: number): RecentTrades {
  const gaps = record.gaps.filter(({ cause }) => cause !== "unread");
  const isWhole = gaps.length === record.gaps.length && record.trades.length <= limit;
  return { ...extentOf(record), gaps, recent: record.trades.slice(-limit), isWhole };
}
