// What a record lacks.
import type { Signature } from "@solana/kit";

export const GAP_CAUSES = ["missing", "cut", "unlogged", "unread"] as const;

/**
 * - `missing`: the node has pruned these events or does not have them yet, or they were in a log that was cut.
 * - `cut`: a transaction did more than its log holds.
 * - `unlogged`: the market is older than the program's logging of fills.
 * - `unread`: the reading stopped at `maxTransactions`.
 */
export type GapCause = (typeof GAP_CAUSES)[number];

/** A part of a market's past that is not in the record. Figures beside a gap may be wrong. */
export type Gap = {
  cause: GapCause;
  /** The first of the market's events that are affected, if known. */
  from: bigint | null;
  /** The last of them, if known. */
  to: bigint | null;
  /** The transaction, if it is just one. */
  signature: Signature | null;
};

export function gapOf(cause: GapCause, place: Partial<Gap> = {}): Gap {
  return { from: null, to: null, signature: null, ...place, cause };
}

/**
 * The runs of events after `after` that are not among the sorted `seen`. `latest` is the market's last event, or
 * null if it has closed and its closing was not seen.
 */
export function gapsBetween(after: bigint, seen: readonly bigint[], latest: bigint | null): Gap[] {
  const gaps: Gap[] = [];
  let from = after + 1n;
  for (const sequence of seen) {
    if (sequence > from) gaps.push(gapOf("missing", { from, to: sequence - 1n }));
    from = sequence + 1n;
  }
  if (latest === null || latest >= from) gaps.push(gapOf("missing", { from, to: latest }));
  return gaps;
}

/** A clause in English, as the CLI words it. */
export function describeGap(gap: Gap): string {
  switch (gap.cause) {
    case "missing":
      return `the node does not have ${placeOf(gap)}`;
    case "cut":
      return `the log of ${placeOf(gap)} was cut short`;
    case "unlogged":
      return "this market began before the program logged fills, so some of its orders' fills may be missing";
    case "unread":
      return `the reading left out ${placeOf(gap)}`;
  }
}

function placeOf({ from, to, signature }: Gap): string {
  if (signature !== null) return `transaction ${signature}`;
  if (from === null) return "some events";
  if (to === null) return `events from ${from} on`;
  return from === to ? `event ${from}` : `events ${from} to ${to}`;
}
