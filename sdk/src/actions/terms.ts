// A market's terms, from what its creator names and the defaults.
import { LastcallError } from "../errors.js";
import { AuctionKind, type TermsArgs } from "../generated/index.js";
import type { Rules } from "../input/options.js";
import { amount, duration, flag, integer, nullable, oneOf, optional, time } from "../input/values.js";
import { BILLION } from "../numbers.js";
import { POOL_KINDS, type PoolKind, type Terms } from "../read/market.js";

const HOUR = 3_600n;

export const DEFAULT_TERMS = {
  epoch: HOUR,
  c: BILLION,
  cMin: BILLION / 10n,
  cMax: BILLION * 10n,
  cStep: (BILLION * 11n) / 10n,
  guard: true,
  feeBps: 30,
  auction: "next-bid",
  minDeposit: 1n,
} as const satisfies Partial<Terms>;

/** Beyond `DEFAULT_TERMS`, a lot is one whole token and expiry is an hour after retrieval. */
export type NamedTerms = Partial<Terms> & {
  /** If left out, anyone can provide, and votes are within `cMin` and `cMax`. */
  pool?: PoolKind;
  retrieval: bigint;
  /** It has no default: at 0, the auction can give tokens away for nothing. */
  reservePrice: bigint;
};

export const TERMS: Rules<NamedTerms> = {
  ...{ retrieval: time, expiry: optional(time), epoch: optional(duration) },
  ...{ reservePrice: amount, lotSize: optional(amount), minDeposit: optional(amount) },
  ...{ c: optional(amount), cMin: optional(amount), cMax: optional(amount), cStep: nullable(amount) },
  pool: optional(oneOf(POOL_KINDS, "InvalidPool")),
  auction: optional(oneOf(["next-bid", "uniform"])),
  guard: optional(flag),
  // The program has a lower limit, and an error of its own for it.
  feeBps: optional(integer(0, 2 ** 16 - 1)),
};

export function resolveTerms(named: NamedTerms, tokenDecimals: number): { pool: PoolKind; terms: TermsArgs } {
  const { retrieval, reservePrice, c = DEFAULT_TERMS.c } = named;
  const {
    lotSize = 10n ** BigInt(tokenDecimals),
    epoch = DEFAULT_TERMS.epoch,
    expiry = retrieval + HOUR,
    cMin = named.pool === "fixed" ? c : DEFAULT_TERMS.cMin,
    cMax = named.pool === "fixed" ? c : DEFAULT_TERMS.cMax,
    cStep = DEFAULT_TERMS.cStep,
    guard = DEFAULT_TERMS.guard,
    feeBps = DEFAULT_TERMS.feeBps,
    minDeposit = DEFAULT_TERMS.minDeposit,
  } = named;
  const amounts = { lotSize, epoch, retrieval, expiry, c, cMin, cMax, cStep, reservePrice, minDeposit };
  const auction = named.auction === "uniform" ? AuctionKind.Uniform : AuctionKind.NextBid;
  return { pool: poolOf(named, cMin === cMax), terms: { ...amounts, guard, feeBps, auction } };
}

/** Refuses terms that contradict the kind, since a market cannot be changed afterwards. */
function poolOf(named: NamedTerms, isFixed: boolean): PoolKind {
  const invalid = (message: string): LastcallError => new LastcallError("InvalidPool", message);
  const implied = isFixed ? "fixed" : "open";
  const { pool = implied } = named;
  if (pool === "invited") {
    const needless = (["epoch", "cStep", "guard"] as const).find((term) => named[term] !== undefined);
    if (needless) throw invalid(`An invited pool has no ${needless}: its requests take effect at once`);
  } else if (pool !== implied) {
    throw invalid(isFixed ? "An open pool needs cMin below cMax" : "In a fixed pool, cMin and cMax equal c");
  }
  return pool;
}
