// Puts a market's transactions in order, and names what is not among them.
import type { Address } from "@solana/kit";
import { greatest } from "../numbers.js";
import type { Logged } from "./decoding.js";
import type { MarketFacts } from "./facts.js";
import { type Gap, gapOf, gapsBetween } from "./gaps.js";
import { factsIn, type SalePayment, type Step } from "./step.js";
import { involves, type Owners, type Trade, tradeOf } from "./trade.js";

/** What every answer about a market's past says of itself. */
export type Extent = {
  market: MarketFacts;
  isClosed: boolean;
  /** The market's latest event that is counted. To go on from here, ask for what came `after` it. */
  sequence: bigint;
  gaps: Gap[];
};

export type Trades = Extent & {
  /** Oldest first. */
  trades: Trade[];
};

/** A market's record in memory. */
export type MarketRecord = Trades & { steps: Step[]; salePayments: SalePayment[] };

export type Bounds = {
  /** The record begins behind the event with this number. */
  after: bigint;
  /** The account's `sequence`, or null if it has closed. */
  stored: bigint | null;
};

/** `transactions` name the market, come in any order, and are each given once. */
export function gather(
  market: MarketFacts,
  transactions: readonly Logged[],
  { after, stored }: Bounds,
): MarketRecord {
  const own = transactions.map((it) => ({ ...it, steps: stepsOf(it, market.address) }));
  const all = [...new Map(own.flatMap(({ steps }) => steps).map((step) => [step.sequence, step])).values()];
  const closing = all.find((step) => factsIn([step], "closed").length > 0);
  const latest = closing?.sequence ?? stored;
  // A statement sets the account beside the events, so none may be newer than it.
  const counts = (step: Step | undefined): boolean =>
    !step || (step.sequence > after && (latest === null || step.sequence <= latest));
  const steps = all.filter(counts).sort((a, b) => Number(a.sequence - b.sequence));
  const counted = own.filter((it) => counts(it.steps.at(-1)));
  const cut = counted.filter((it) => it.isCut || factsIn(it.steps, "fillsOmitted").length > 0);
  const sequences = steps.map(({ sequence }) => sequence);
  return {
    market,
    isClosed: stored === null || closing !== undefined,
    sequence: greatest(sequences.at(-1) ?? after, latest ?? 0n),
    gaps: [
      ...gapsBetween(after, sequences, latest),
      ...(factsIn(steps, "unlogged").length > 0 ? [gapOf("unlogged")] : []),
      ...cut.map(({ signature }) => gapOf("cut", { signature })),
    ],
    trades: steps.flatMap(({ trades }) => trades.map((trade) => tradeOf(trade, market))),
    steps,
    salePayments: counted.flatMap(({ salePayments }) => salePayments),
  };
}

/** One transaction can change several markets. */
export function stepsOf({ steps }: Logged, market: Address): Step[] {
  return steps.filter((step) => step.market === market);
}

export function extentOf({ market, isClosed, sequence, gaps }: Extent): Extent {
  return { market, isClosed, sequence, gaps };
}

export function tradesOf(record: MarketRecord, owners?: Owners): Trades {
  return { ...extentOf(record), trades: record.trades.filter((trade) => involves(trade, owners)) };
}

/** The part of an answer that ends with the event numbered `last`. */
export function upTo(whole: Trades, last: bigint): Trades {
  if (whole.sequence <= last) return whole;
  return {
    market: whole.market,
    isClosed: false,
    sequence: last,
    gaps: whole.gaps.filter(({ from }) => from === null || from <= last),
    trades: whole.trades.filter(({ sequence }) => sequence <= last),
  };
}
