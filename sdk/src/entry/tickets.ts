// A wallet's tickets and passes, across events.
import type { Address } from "@solana/kit";
import type { Client } from "../client.js";
import { parseAddress } from "../input/values.js";
import { accountOf, fetchAccounts } from "../read/accounts.js";
import type { OtherAccount } from "../read/balances.js";
import { listMarkets, type Market } from "../read/market.js";
import { listOrdersIn } from "../read/snapshot.js";
import { decodeToken, TOKEN_PROGRAMS } from "../tokens/accounts.js";
import { type Entrance, listEntrances, listPassesOf, type Pass } from "./accounts.js";
import { issuerOf } from "./issuer.js";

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

/**
 * The events for which `owner` has tickets, unclaimed ones or a pass, the soonest first. Copies of an issuer's event
 * are left out. It downloads every book that has orders.
 */
export async function listTickets(client: Client, given: Address): Promise<TicketHolding[]> {
  const owner = parseAddress(given, "owner");
  const [entrances, markets, passes, accounts] = await Promise.all([
    listEntrances(client),
    listMarkets(client),
    listPassesOf(client, owner),
    listTokenAccounts(client, owner),
  ]);
  const orders = (await listOrdersIn(client, markets, owner)).filter(
    ({ claimable }) => claimable.tokens > 0n,
  );
  const events = [
    ...entrances.map((entrance) => ({ ...entrance, entrance })),
    ...markets.map(({ address, name, creator, token, terms: { expiry, lotSize } }) => ({
      ...{ market: address, name, starts: expiry, organiser: creator, tokenMint: token.mint, lotSize },
      entrance: null,
    })),
  ];
  const owing = markets.filter(({ address }) => orders.some(({ market }) => market === address));
  const found = events
    .map(({ market, name, starts, organiser, tokenMint, lotSize, entrance }) => {
      const own = accounts.filter(({ mint }) => mint === tokenMint);
      const claimFrom = owing.filter(({ token }) => token.mint === tokenMint);
      const owed = orders.filter((order) => claimFrom.some(({ address }) => address === order.market));
      return {
        ...{ market, name, starts, organiser, tokenMint, lotSize, entrance, claimFrom },
        accounts: own.map(({ address, amount }) => ({ address, amount })),
        held: own.reduce((sum, { amount }) => sum + amount, 0n) / lotSize,
        unclaimed: owed.reduce((sum, { claimable }) => sum + claimable.tokens, 0n) / lotSize,
        pass: passes.find((pass) => pass.entrance === entrance?.address) ?? null,
      };
    })
    .filter(({ held, unclaimed, pass }) => pass !== null || held + unclaimed > 0n);
  const mints = await fetchAccounts(
    client,
    found.map(({ tokenMint }) => tokenMint),
  );
  const candidates = found.map((it, index) => ({
    ...it,
    isIssuers: issuerOf(mints[index]) === it.organiser,
  }));
  return withoutCopies(candidates).map((it) => ({ ...it, sharedWith: marketsSharing(it, candidates) }));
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
