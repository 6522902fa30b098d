// Lists across markets, which only a server has. They are for showing: no action takes any of these types.
import type { Address } from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import type { Amounts } from "../generated/index.js";
import { checked, listOf } from "../input/options.js";
import * as rules from "../input/values.js";
import type { Order } from "../read/book.js";
import { POOL_KINDS, type PoolKind, type Stage } from "../read/market.js";
import type { MarketFacts } from "../record/facts.js";
import type { Gap } from "../record/gaps.js";
import type { Extent } from "../record/gathering.js";
import type { Offer } from "../record/offers.js";
import type { Volume } from "../record/sums.js";
import { ask } from "./asking.js";
import { amounts, EXTENT, facts, gaps, OFFER, volume } from "./shapes.js";
import * as wire from "./wire.js";

export type Listing = {
  market: MarketFacts;
  stage: Stage | "closed";
  sequence: bigint;
  /** Null once it has closed. */
  pool: PoolKind | null;
  providers: number;
  /** Every provider is frozen. */
  isBuyOnly: boolean;
  /** What one lot costs now, with the fee; null if there is none to buy. It is no quote to take a bound from. */
  price: bigint | null;
  lotsOnSale: bigint;
  lastPrice: bigint | null;
  /** Of all fills, the auction included. */
  volume: Volume;
  trades: number;
  /** Null if the auction has sold nothing. */
  auction: { sold: Volume; lastPrice: bigint } | null;
  /** Its creator's, while the account is open. */
  sale: { address: Address; status: "selling" | "over" | "ended"; seats: bigint; list: bigint } | null;
  /** Null if it has none, or no longer. */
  entrance: { address: Address; starts: bigint; ends: bigint } | null;
  /** It has or had such a sale, or an entrance. */
  isEvent: boolean;
  /** What the search's `owner` has there. */
  stake: "funds" | "invitation" | null;
};

/** A wallet's part in one market. A server follows no plain transfers, so it does not know what the wallet holds. */
export type Holding = {
  listing: Listing;
  bought: Volume;
  sold: Volume;
  /** Lots that rest in its asks, and in its bids. */
  onOffer: bigint;
  bidFor: bigint;
  /** Whole lots that its orders can claim now. */
  unclaimed: bigint;
  /** By its orders and its position together. */
  claimable: Amounts;
  pass: { address: Address; seats: number; admitted: number } | null;
  /** Its 20 oldest orders that are still in a book. The sums count all. `resting` and `filled` are lots. */
  orders: (Pick<Order, "side" | "id" | "price" | "filled" | "goodTill" | "toAuction" | "claimable"> & {
    resting: bigint;
  })[];
  hasGaps: boolean;
};

export type Page = {
  /** Pass it as `cursor`, with the same other options, for the next page. Null on the last. */
  next: string | null;
  /** The chain's clock, as the server last read it. */
  now: bigint;
};

export type PageOptions = { limit?: number; cursor?: string | null; signal?: AbortSignal };

const STATUSES = ["open", "ended", "closed"] as const;

export type SearchOptions = PageOptions & {
  /** Part of a name, or exactly a market's address or its token mint. */
  search?: string;
  eventsOnly?: boolean;
  /** By default all but `closed`. `ended` is a market that no longer trades. */
  status?: readonly (typeof STATUSES)[number][];
  creators?: readonly Address[];
  addresses?: readonly Address[];
  tokenMints?: readonly Address[];
  /** Only where this wallet has an order, a position or an invitation. */
  owner?: Address;
};

export type HoldingsOptions = PageOptions & {
  /** Also list the markets of these tokens, which the caller has found in the wallet. */
  mints?: readonly Address[];
  /** `current` leaves out the markets where the wallet has nothing any more. The default is `all`. */
  scope?: "all" | "current";
};

const MAX_LIMIT = 100;
const MAX_VALUES = 100;

const { address, amount, count, fields, flag, list, mapping, oneOf, orNull, serial, time } = wire;

const LISTING = {
  market: facts,
  stage: oneOf(["open", "auction", "settled", "expired", "closed"]),
  sequence: serial,
  pool: orNull(oneOf(POOL_KINDS)),
  providers: count(),
  isBuyOnly: flag,
  price: orNull(amount),
  lotsOnSale: amount,
  lastPrice: orNull(amount),
  volume,
  trades: count(),
  auction: orNull(fields({ sold: volume, lastPrice: amount })),
  sale: orNull(fields({ address, status: oneOf(["selling", "over", "ended"]), seats: amount, list: amount })),
  entrance: orNull(fields({ address, starts: time, ends: time })),
  isEvent: flag,
  stake: orNull(oneOf(["funds", "invitation"])),
};

const holding = fields<Holding>({
  listing: fields<Listing>(LISTING),
  bought: volume,
  sold: volume,
  onOffer: amount,
  bidFor: amount,
  unclaimed: amount,
  claimable: amounts,
  pass: orNull(fields({ address, seats: count(), admitted: count() })),
  orders: list(
    fields({
      side: OFFER.side,
      id: serial,
      price: amount,
      resting: amount,
      filled: amount,
      goodTill: orNull(serial),
      toAuction: flag,
      claimable: amounts,
    }),
  ),
  hasGaps: flag,
});

export const offersPage = fields({
  offers: list(fields({ ...OFFER, market: address })),
  markets: list(fields(EXTENT)),
});

const PAGE_RULES = {
  limit: rules.optional(rules.integer(1, MAX_LIMIT)),
  cursor: rules.nullable(rules.text),
  signal: rules.optional(rules.abortSignal),
};

const someAddresses = rules.optional((value, name) => {
  const given = listOf(rules.parseAddress)(value, name);
  if (given.length <= MAX_VALUES) return given;
  throw new LastcallError("InvalidOption", `${name} can have ${MAX_VALUES} addresses at most`);
});

/** Markets that still trade, the soonest retrieval first, and then the rest, the latest first. */
export async function searchMarkets(
  client: Client,
  options: SearchOptions = {},
): Promise<Page & { listings: Listing[] }> {
  const { eventsOnly, search, status, creators, addresses, tokenMints, owner, limit, cursor, signal } =
    checked(options, {
      ...PAGE_RULES,
      search: rules.optional(rules.text),
      eventsOnly: rules.optional(rules.flag),
      status: rules.optional(listOf(rules.oneOf(STATUSES))),
      creators: someAddresses,
      addresses: someAddresses,
      tokenMints: someAddresses,
      owner: rules.optional(rules.parseAddress),
    });
  const filters = {
    search: search || undefined,
    status,
    creators,
    addresses,
    token_mints: tokenMints,
    owner,
  };
  const query = { ...filters, limit, cursor };
  const read = list(fields<Listing>(LISTING));
  const { data, ...page } = await ask(client, {
    path: eventsOnly ? "events" : "markets",
    query,
    read,
    signal,
  });
  return { listings: data, ...page };
}

/** One market, open or closed. */
export async function fetchListing(
  client: Client,
  market: Address,
  options: { signal?: AbortSignal } = {},
): Promise<Listing & { gaps: Gap[] }> {
  market = rules.parseAddress(market, "market");
  const { signal } = checked(options, { signal: PAGE_RULES.signal });
  const read = wire.checking(fields({ ...LISTING, gaps }), (it) => it.market.address === market);
  return (await ask(client, { path: `markets/${market}`, read, signal })).data;
}

/** What `owner` has and had in each market, in the order of their addresses. */
export async function listHoldings(
  client: Client,
  owner: Address,
  options: HoldingsOptions = {},
): Promise<Page & { holdings: Holding[] }> {
  const path = `wallets/${rules.parseAddress(owner, "owner")}/tickets`;
  const { mints, scope, limit, cursor, signal } = checked(options, {
    ...PAGE_RULES,
    mints: someAddresses,
    scope: rules.optional(rules.oneOf(["all", "current"])),
  });
  const query = { mints, scope, limit, cursor };
  const { data, ...page } = await ask(client, { path, query, read: list(holding), signal });
  return { holdings: data, ...page };
}

/** `owner`'s orders in every market, open and ended, the newest first. Each comes with its market's facts and gaps. */
export async function listOffers(
  client: Client,
  owner: Address,
  options: PageOptions = {},
): Promise<Page & { offers: (Offer & Omit<Extent, "sequence">)[] }> {
  const path = `wallets/${rules.parseAddress(owner, "owner")}/offers`;
  const { limit, cursor, signal } = checked(options, PAGE_RULES);
  const read = mapping(offersPage, ({ offers, markets }) =>
    offers.map(({ market: placedIn, ...offer }) => {
      const found = markets.find(({ market }) => market.address === placedIn);
      wire.ensure(found !== undefined, "markets");
      return { ...offer, market: found.market, isClosed: found.isClosed, gaps: found.gaps };
    }),
  );
  const { data, ...page } = await ask(client, { path, query: { limit, cursor }, read, signal });
  return { offers: data, ...page };
}
