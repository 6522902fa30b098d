// A wallet's tickets and passes, across events.
import type { Address } from "@solana/kit";
import type { Client } from "../client.js";
import { parseAddress } from "../input/values.js";
import { accountOf, fetchAccounts } from "../read/accounts.js";
import type { OtherAccount } from "../read/balances.js";
import type { Asset, Market } from "../read/market.js";
import type { MarketFacts } from "../record/facts.js";
import type { Sourced } from "../record/fallback.js";
import { decodeToken, TOKEN_PROGRAMS } from "../tokens/accounts.js";
import { type Entrance, listPassesOf, type Pass } from "./accounts.js";
import { issuerOf } from "./issuer.js";
import { findTicketMarkets, type OwnersMarket } from "./ticketMarkets.js";

type TicketMarket = Pick<Entrance, "market" | "name" | "starts" | "organiser">;

export type TicketHolding = TicketMarket &
  Pick<Entrance, "tokenMint" | "lotSize"> & {
    /** The tickets name the organiser as their issuer. Anyone can make an event of anyone's tickets. */
    isIssuers: boolean;
    /** Null if the organiser offers no passes. */
    entrance: Entrance | null;
    /** Tickets in the wallet. */
    held: bigint;
    /** The wallet's accounts that hold them, the fullest first. */
    accounts: OtherAccount[];
    /** Tickets that its orders have bought or won, and the markets that `claim` takes them from. */
    unclaimed: bigint;
    claimFrom: Market[];
    pass: Pass | null;
    /**
     * The other markets of the same tickets, the soonest first. A ticket does not record where it was bought, so it may
     * be meant for any of them. Copies of an issuer's event are left out.
     */
    sharedWith: TicketMarket[];
  };

type Candidate = Omit<TicketHolding, "sharedWith">;

/** What a wallet has inside one market, and so in none of its token accounts. */
export type MarketStake = TicketMarket & {
  cash: Pick<Asset, "mint" | "decimals">;
  /** Tickets in its offers to sell. */
  onOffer: bigint;
  /** The cash atoms that `claim` would pay for its orders. A server counts its position's too. */
  unclaimedCash: bigint;
};

export type WalletTickets = { holdings: TicketHolding[]; stakes: MarketStake[] };

/**
 * The events for which `owner` has tickets, unclaimed ones or a pass, the soonest first. Copies of an issuer's event
 * are left out. Without a server, it downloads every book that has orders.
 */
export async function listTickets(client: Client, owner: Address): Promise<TicketHolding[]> {
  return (await fetchWalletTickets(client, owner)).holdings;
}

/** What `listTickets` gives, and the markets where `owner` has tickets on offer or money to claim. */
export async function fetchWalletTickets(client: Client, given: Address): Promise<Sourced<WalletTickets>> {
  const owner = parseAddress(given, "owner");
  const [passes, accounts] = await Promise.all([
    listPassesOf(client, owner),
    listTokenAccounts(client, owner),
  ]);
  const heldMints = [...new Set(accounts.map(({ mint }) => mint))];
  const { entrances, markets, source } = await findTicketMarkets(client, owner, heldMints, passes);
  const events = [
    ...entrances.map((entrance) => ({ ...entrance, entrance })),
    ...markets.map(({ facts: { tokenMint, lotSize, ...facts } }) => ({
      ...{ ...ticketMarketOf(facts), tokenMint, lotSize },
      entrance: null,
    })),
  ];
  const found = events
    .map(({ market, name, starts, organiser, tokenMint, lotSize, entrance }) => {
      const own = accounts.filter(({ mint }) => mint === tokenMint);
      const owing = markets.filter(
        ({ facts, claimable }) => facts.tokenMint === tokenMint && claimable.tokens > 0n,
      );
      return {
        ...{ market, name, starts, organiser, tokenMint, lotSize, entrance },
        claimFrom: owing.flatMap(({ stored }) => stored ?? []),
        accounts: own.map(({ address, amount }) => ({ address, amount })),
        held: own.reduce((sum, { amount }) => sum + amount, 0n) / lotSize,
        unclaimed: owing.reduce((sum, { claimable }) => sum + claimable.tokens, 0n) / lotSize,
        pass: passes.find((pass) => pass.entrance === entrance?.address) ?? null,
      };
    })
    .filter(({ held, unclaimed, pass }) => pass !== null || held + unclaimed > 0n);
  const mints = [...new Set(found.map(({ tokenMint }) => tokenMint))];
  const issuers = (await fetchAccounts(client, mints)).map(issuerOf);
  const candidates = found.map((it) => ({
    ...it,
    isIssuers: issuers[mints.indexOf(it.tokenMint)] === it.organiser,
  }));
  return {
    holdings: withoutCopies(candidates).map((it) => ({ ...it, sharedWith: marketsSharing(it, candidates) })),
    stakes: markets.flatMap(stakeIn).sort(soonestFirst),
    source,
  };
}

function ticketMarketOf(facts: Pick<MarketFacts, "address" | "name" | "expiry" | "creator">): TicketMarket {
  return { market: facts.address, name: facts.name, starts: facts.expiry, organiser: facts.creator };
}

function stakeIn({ facts, onOffer, claimable }: OwnersMarket): MarketStake[] {
  const cash = { mint: facts.cashMint, decimals: facts.cashDecimals };
  const stake = { ...ticketMarketOf(facts), cash, onOffer, unclaimedCash: claimable.cash };
  return onOffer + claimable.cash > 0n ? [stake] : [];
}

async function listTokenAccounts(
  client: Client,
  owner: Address,
): Promise<(OtherAccount & { mint: Address })[]> {
  const answers = await Promise.all(
    TOKEN_PROGRAMS.map((programId) =>
      client.rpc.getTokenAccountsByOwner(owner, { programId }, { encoding: "base64" }).send(),
    ),
  );
  return answers
    .flatMap(({ value }) => value)
    .map(({ pubkey, account }) => ({
      address: pubkey,
      ...decodeToken(accountOf(pubkey, account)),
    }))
    .filter(({ amount }) => amount > 0n)
    .sort((a, b) => Number(b.amount - a.amount));
}

/** Tickets that no entrance takes are listed once, under one of their markets. */
function withoutCopies(found: Candidate[]): Candidate[] {
  const rank = ({ entrance, isIssuers }: Candidate): number => (entrance ? 0 : 2) + (isIssuers ? 0 : 1);
  const kept: Candidate[] = [];
  for (const it of [...found].sort((a, b) => rank(a) - rank(b))) {
    const outranks = (other: Candidate): boolean =>
      other.tokenMint === it.tokenMint && (!it.entrance || (other.isIssuers && !it.isIssuers));
    if (it.pass || !kept.some(outranks)) kept.push(it);
  }
  return kept.sort(soonestFirst);
}

function marketsSharing(holding: Candidate, candidates: Candidate[]): TicketMarket[] {
  const sameTickets = candidates.filter(({ tokenMint }) => tokenMint === holding.tokenMint);
  const hasIssuersEvent = sameTickets.some(({ entrance, isIssuers }) => entrance && isIssuers);
  // A market with an entrance is a candidate twice.
  const others = new Map<Address, TicketMarket>();
  for (const { market, name, starts, organiser, isIssuers } of sameTickets) {
    const isCopy = hasIssuersEvent && !isIssuers;
    if (market !== holding.market && !isCopy) others.set(market, { market, name, starts, organiser });
  }
  return [...others.values()].sort(soonestFirst);
}

function soonestFirst(a: TicketMarket, b: TicketMarket): number {
  return Number(a.starts - b.starts) || (a.market < b.market ? -1 : 1);
}
