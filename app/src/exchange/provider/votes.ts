// A boundary keeps the reserves and changes c, so the price moves against c in proportion. For display only.
import type { Market } from "@lastcall/sdk";

type Curve = Pick<Market, "c" | "spot">;

/** The price if `vote` became the exponent. */
export function priceOfVote({ c, spot }: Curve, vote: bigint): bigint {
  return ((spot ?? 0n) * c + vote / 2n) / vote;
}

/** The exponent that would give `price`. The relation between the two is its own inverse. */
export const voteForPrice: (curve: Curve, price: bigint) => bigint = priceOfVote;
