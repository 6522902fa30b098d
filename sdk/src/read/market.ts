import { type Address, getUtf8Decoder, type ReadonlyUint8Array } from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { checked, listOf } from "../input/options.js";
import { amount, optional, parseAddress, time } from "../input/values.js";
import { OFFSETS } from "../layout.js";
import { bitsOf, ceiling, dividedBy, fromFixed, rounded, times, truncated } from "../numbers.js";
import { sleep } from "../transport/sleep.js";
import { fetchAccounts, isProgramAccount, type RawAccount, searchAccountsOf } from "./accounts.js";
import { areInRange, areTimes, decodeAccount } from "./decoding.js";

export type Asset = { mint: Address; program: Address; vault: Address; decimals: number };

const LOOKS_AT_ABSENT = 3;

export const POOL_KINDS = ["invited", "fixed", "open"] as const;

/** Who provides: those whom the creator invites, anyone on a curve without votes, or anyone with votes. */
export type PoolKind = (typeof POOL_KINDS)[number];

/** Fixed at creation. Times are Unix seconds, prices cash atoms per lot, and exponents billionths. */
export type Terms = {
  /** Token atoms in one lot. */
  lotSize: bigint;
  /** Seconds between boundaries. An invited pool has no such rhythm, and stores a century. */
  epoch: bigint;
  retrieval: bigint;
  expiry: bigint;
  c: bigint;
  cMin: bigint;
  cMax: bigint;
  cStep: bigint | null;
  guard: boolean;
  feeBps: number;
  reservePrice: bigint;
  auction: "next-bid" | "uniform";
  minDeposit: bigint;
};

export type AuctionResult = {
  /** False if the market expired before anyone ran it. */
  wasHeld: boolean;
  /** The providers' lots, and those of the asks that joined. */
  stock: bigint;
  sold: bigint;
  revenue: bigint;
  /** The part of `revenue` that went to those asks, to within the providers' rounding. */
  askRevenue: bigint;
  firstPrice: bigint;
  lastPrice: bigint;
};

export type Market = {
  address: Address;
  /** A stranger's text: anyone can use any name. */
  name: string;
  creator: Address;
  cash: Asset;
  token: Asset;
  pool: PoolKind;
  terms: Terms;
  start: bigint;
  /** Today's exponent. */
  c: bigint;
  /** Cash atoms per lot before the fee, to the nearest atom; null without providers. */
  spot: bigint | null;
  providers: number;
  /** Null when none is left, and in an invited pool. */
  nextBoundary: bigint | null;
  /** Null until the market is settled. */
  auction: AuctionResult | null;
  /** Goes up with every change to the market. */
  sequence: bigint;
  /** Every field of the account. */
  account: generated.Market;
};

/** `auction` lasts from retrieval until the crank has finished it. */
export type Stage = "open" | "auction" | "settled" | "expired";

/** `now` is the chain's time. */
export function stageOf({ terms, auction }: Market, now: bigint): Stage {
  checkTime(now);
  if (now >= terms.expiry) return "expired";
  if (auction) return "settled";
  return now >= terms.retrieval ? "auction" : "open";
}

/** Whether its providers can vote `c` to another value. */
export function hasVotes({ terms }: Market): boolean {
  return terms.cMin < terms.cMax;
}

/** Whether the market waits for a crank at the chain's time `now`. */
export function isCrankDue({ account: { state } }: Market, now: bigint): boolean {
  checkTime(now);
  const phase = phaseOf(state);
  return phase === generated.Phase.Open ? now >= state.nextDeadline : phase !== generated.Phase.Settled;
}

/** `Date.now()` would make every market look expired. A number of seconds compares well enough. */
export function checkTime(now: bigint | number): void {
  time(Number.isFinite(now) ? BigInt(Math.floor(Number(now))) : now, "now");
}

/** The cash that a deposit of `lots` takes, to the atom. Null without providers: there is no ratio yet. */
export function depositCash({ account, providers }: Market, lots: bigint): bigint | null {
  if (providers === 0) return null;
  const { cashRate, lotRate } = account.state.pool.point;
  const ratio = truncated(dividedBy(cashRate, lotRate));
  return ceiling(bitsOf(truncated(times(ratio, amount(lots, "lots")))));
}

/**
 * The cash that goes with `lots`, to the nearest atom; null without providers.
 *
 * @deprecated Use {@link depositCash}. The program rounds up, so this can be an atom short.
 */
export function estimateDeposit({ account, providers }: Market, lots: bigint): bigint | null {
  const { cashRate, lotRate } = account.state.pool.point;
  return providers > 0 ? rounded(dividedBy(times(cashRate, amount(lots, "lots")), lotRate)) : null;
}

/** Every market, or those of `creators`, which the node picks out. The soonest retrieval comes first. */
export async function listMarkets(
  client: Client,
  options: { creators?: readonly Address[] } = {},
): Promise<Market[]> {
  const { creators } = checked(options, { creators: optional(listOf(parseAddress)) });
  const match = { offset: OFFSETS.market.creator, addresses: creators };
  const accounts = await searchAccountsOf(client, generated.MARKET_DISCRIMINATOR, match);
  return accounts
    .map((account) => marketOf(client, account.address, account))
    .sort((a, b) => Number(a.terms.retrieval - b.terms.retrieval) || (a.address < b.address ? -1 : 1));
}

export async function fetchMarket(client: Client, address: Address): Promise<Market> {
  address = parseAddress(address, "market");
  const [account] = await fetchExpecting(client, address, [address]);
  return marketOf(client, address, account);
}

/**
 * Reads `addresses`, and again if `market` is absent. A closed market leaves an account behind, so one that is
 * absent may be someone else's new market, which a lagging server has yet to see.
 */
export async function fetchExpecting(
  client: Client,
  market: Address,
  addresses: Address[],
): Promise<(RawAccount | null)[]> {
  for (let look = 1; ; look++) {
    const accounts = await fetchAccounts(client, addresses);
    if (accounts[addresses.indexOf(market)] || look === LOOKS_AT_ABSENT) return accounts;
    await sleep(client.confirmIntervalMs);
  }
}

/** Null if the market has closed. */
export function marketIfOpen(
  client: Client,
  address: Address,
  raw: RawAccount | null | undefined,
): Market | null {
  return isProgramAccount(client, raw, generated.MARKET_DISCRIMINATOR)
    ? marketOf(client, address, raw)
    : null;
}

export function marketOf(client: Client, address: Address, raw: RawAccount | null | undefined): Market {
  if (!isProgramAccount(client, raw, generated.MARKET_DISCRIMINATOR)) {
    throw new LastcallError("MarketNotFound", `There is no market at ${address}; it may have closed`);
  }
  const account = decodeAccount(raw, "a market", readMarket, isSound);
  const { state, cashMint, cashProgram, cashVault, tokenMint, tokenProgram, tokenVault } = account;
  return {
    address,
    name: getUtf8Decoder().decode(account.name),
    creator: account.creator,
    cash: { mint: cashMint, program: cashProgram, vault: cashVault, decimals: account.cashDecimals },
    token: { mint: tokenMint, program: tokenProgram, vault: tokenVault, decimals: account.tokenDecimals },
    pool: poolOf(state.params),
    terms: termsOf(state.params),
    start: state.params.start,
    c: state.curve.c,
    spot: state.providers > 0 ? rounded(state.pool.point.spot) : null,
    providers: state.providers,
    nextBoundary: state.nextDeadline < state.params.retrieval ? state.nextDeadline : null,
    auction: phaseOf(state) === generated.Phase.Settled ? resultOf(state.auction) : null,
    sequence: account.sequence,
    account,
  };
}

function readMarket(data: ReadonlyUint8Array): generated.Market {
  return generated.getMarketDecoder().decode(data);
}

/** Whether the figures that the SDK divides by, shifts by or shows as dates are such as the program writes. */
function isSound({ state: { params, curve, pool, phase, providers } }: generated.Market): boolean {
  const { cashRate, lotRate, spot } = pool.point;
  return (
    phase in generated.Phase &&
    [params.lotSize, params.epoch, params.firstC, curve.c].every((it) => it > 0n) &&
    areTimes(params.start, params.retrieval, params.expiry) &&
    areInRange(cashRate, lotRate, spot) &&
    (providers === 0 || lotRate.digits > 0n)
  );
}

/** The crank's phase, which the account stores as a plain byte. */
export function phaseOf({ phase }: generated.State): generated.Phase {
  return generated.getPhaseDecoder().decode(Uint8Array.of(phase));
}

function poolOf({ invited, cMin, cMax }: generated.Params): PoolKind {
  if (invited === 1) return "invited";
  return cMin === cMax ? "fixed" : "open";
}

function resultOf(auction: generated.Auction): AuctionResult {
  const { stock, sold, revenue, firstPrice, lastPrice, wasHeld, shared } = auction;
  // Each of an ask's lots fetched the last price or more, so a far smaller remainder is only rounding.
  const unshared = revenue - rounded(fromFixed(shared));
  const askRevenue = unshared * 2n > lastPrice ? unshared : 0n;
  return { wasHeld: wasHeld === 1, stock, sold, revenue, askRevenue, firstPrice, lastPrice };
}

function termsOf(params: generated.Params): Terms {
  const { lotSize, epoch, retrieval, expiry, cMin, cMax, feeBps, reservePrice, minDeposit } = params;
  return {
    ...{ lotSize, epoch, retrieval, expiry, cMin, cMax, feeBps, reservePrice, minDeposit },
    c: params.firstC,
    cStep: params.cStep === 0n ? null : params.cStep,
    guard: params.guard === 1,
    auction: params.auction === 1 ? "uniform" : "next-bid",
  };
}

/** The accounts that most instructions begin with. */
export function tablesOf({
  address,
  account,
}: Market): Record<"market" | "ladder" | "roster" | "bids" | "asks", Address> {
  const { ladder, roster, bids, asks } = account;
  return { market: address, ladder, roster, bids, asks };
}
