import { type Address, getUtf8Decoder } from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { dividedBy, rounded, times } from "../numbers.js";
import { fetchAccounts, isProgramAccount, type RawAccount, searchAccounts } from "./accounts.js";

export type Asset = { mint: Address; program: Address; vault: Address; decimals: number };

/** Fixed at creation. Times are Unix seconds, prices cash atoms per lot, and exponents billionths. */
export type Terms = {
  /** Token atoms in one lot. */
  lotSize: bigint;
  /** Seconds between boundaries. */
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
  stock: bigint;
  sold: bigint;
  revenue: bigint;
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
  terms: Terms;
  start: bigint;
  /** Today's exponent. */
  c: bigint;
  /** Cash atoms per lot before the fee, to the nearest atom; null without providers. */
  spot: bigint | null;
  providers: number;
  /** Null when none is left. */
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
  if (now >= terms.expiry) return "expired";
  if (auction) return "settled";
  return now >= terms.retrieval ? "auction" : "open";
}

/** Whether the market waits for a crank at the chain's time `now`. */
export function isCrankDue({ account: { state } }: Market, now: bigint): boolean {
  const phase = phaseOf(state);
  return phase === generated.Phase.Open ? now >= state.nextDeadline : phase !== generated.Phase.Settled;
}

/** The cash that goes with `lots` at the pool's ratio, to within an atom; null without providers. */
export function estimateDeposit({ account, providers }: Market, lots: bigint): bigint | null {
  const { cashRate, lotRate } = account.state.pool.point;
  return providers > 0 ? rounded(dividedBy(times(cashRate, lots), lotRate)) : null;
}

/** Every market, the soonest retrieval first. */
export async function listMarkets(client: Client): Promise<Market[]> {
  const accounts = await searchAccounts(client, generated.MARKET_DISCRIMINATOR);
  return accounts
    .map((account) => marketOf(client, account.address, account))
    .sort((a, b) => Number(a.terms.retrieval - b.terms.retrieval) || (a.address < b.address ? -1 : 1));
}

export async function fetchMarket(client: Client, address: Address): Promise<Market> {
  const [account] = await fetchAccounts(client, [address]);
  return marketOf(client, address, account);
}

export function marketOf(client: Client, address: Address, raw: RawAccount | null | undefined): Market {
  if (!isProgramAccount(client, raw, generated.MARKET_DISCRIMINATOR)) {
    throw new LastcallError("MarketNotFound", `There is no market at ${address}; it may have closed`);
  }
  const account = generated.getMarketDecoder().decode(raw.data);
  const { state, cashMint, cashProgram, cashVault, tokenMint, tokenProgram, tokenVault } = account;
  const { stock, sold, revenue, firstPrice, lastPrice, wasHeld } = state.auction;
  const phase = phaseOf(state);
  return {
    address,
    name: getUtf8Decoder().decode(account.name),
    creator: account.creator,
    cash: { mint: cashMint, program: cashProgram, vault: cashVault, decimals: account.cashDecimals },
    token: { mint: tokenMint, program: tokenProgram, vault: tokenVault, decimals: account.tokenDecimals },
    terms: termsOf(state.params),
    start: state.params.start,
    c: state.curve.c,
    spot: state.providers > 0 ? rounded(state.pool.point.spot) : null,
    providers: state.providers,
    nextBoundary: state.nextDeadline < state.params.retrieval ? state.nextDeadline : null,
    auction:
      phase === generated.Phase.Settled
        ? { wasHeld: wasHeld === 1, stock, sold, revenue, firstPrice, lastPrice }
        : null,
    sequence: account.sequence,
    account,
  };
}

/** The account stores it as a plain byte. */
function phaseOf({ phase }: generated.State): generated.Phase {
  return generated.getPhaseDecoder().decode(Uint8Array.of(phase));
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
