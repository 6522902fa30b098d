// Questions about one market's past. Each works after it has closed, and throws `NoRecord` if nothing is known of it.
import type { Address } from "@solana/kit";
import { findSaleAddress } from "../addresses.js";
import type { Client } from "../client.js";
import { checked, type Rules } from "../input/options.js";
import { abortSignal, amount, callback, flag, integer, optional, parseAddress } from "../input/values.js";
import { greatest } from "../numbers.js";
import { stageOf } from "../read/market.js";
import { fetchListing } from "../server/lists.js";
import * as server from "../server/record.js";
import { type Candles, candlesOf } from "./candles.js";
import { fetchClosedFacts } from "./closed.js";
import { factsOfMarket, type MarketFacts } from "./facts.js";
import { fromEither, type Sourced, tryServer } from "./fallback.js";
import { type MarketRecord, type Trades, tradesOf, upTo } from "./gathering.js";
import { type Offers, offersOf } from "./offers.js";
import { type Reading, type ReadingOptions, readRecord } from "./reading.js";
import { type MarketResult, recentOf, type RecentTrades, resultOf } from "./result.js";
import { type Statement, statementOf, valuedAt } from "./statement.js";
import { fetchStored, fetchStoredAndTime, fetchStoredBooks, fetchStoredStanding } from "./stored.js";
import { type SaleBooks, type Takings, takingsOf } from "./takings.js";
import type { Owners } from "./trade.js";
import { MAX_TRANSACTIONS } from "./transactions.js";

export type TradesOptions = ReadingOptions & {
  /** Only the fills of this wallet, and of its sale. */
  owner?: Address;
  /** Only the events after this one, such as an earlier answer's `sequence`. No older transaction is read. */
  after?: bigint;
};

export type TakingsOptions = ReadingOptions & {
  /** By default the market's creator. */
  organiser?: Address;
  /** False spares a server the list of trades. */
  withTrades?: boolean;
};

/** What a node is asked for by default, when only the newest part is wanted. */
const RECENT_TRANSACTIONS = 200;
const MAX_RECENT_TRADES = 1_000;

const RULES: Rules<ReadingOptions> = {
  signal: optional(abortSignal),
  onProgress: optional(callback),
  maxTransactions: optional(integer(1, MAX_TRANSACTIONS)),
  atLeast: optional(amount),
};

/** Every fill, oldest first. */
export async function fetchTrades(
  client: Client,
  market: Address,
  options: TradesOptions = {},
): Promise<Sourced<Trades>> {
  const reading = readingOf(client, market, options, {
    owner: optional(parseAddress),
    after: optional(amount),
  });
  const { owner, after = 0n, atLeast } = reading;
  const owners = await withSale(reading, owner);
  return fromEither(
    reading,
    async (needed) => {
      const trades = await server.askTrades(reading, { after, needed, owners });
      // A caller goes on from `sequence`, so a server must not be able to move it past the node's.
      return atLeast === undefined ? upTo(trades, greatest(needed, after)) : trades;
    },
    async () => tradesOf(await fromNode(reading, after), owners),
  );
}

/** The newest `limit` fills, 100 by default. A node is asked for 200 transactions, or `maxTransactions`. */
export async function fetchRecentTrades(
  client: Client,
  market: Address,
  options: Omit<TradesOptions, "after"> & { limit?: number } = {},
): Promise<Sourced<RecentTrades>> {
  const reading = readingOf(client, market, options, {
    owner: optional(parseAddress),
    limit: optional(integer(1, MAX_RECENT_TRADES)),
  });
  const { limit = 100 } = reading;
  const owners = await withSale(reading, reading.owner);
  return fromEither(
    reading,
    () => server.askRecentTrades(reading, limit, owners),
    () => recentFromNode(reading, limit, owners),
  );
}

/** A server gives the market's whole life. A node is asked for 200 transactions, or `maxTransactions`. */
export async function fetchCandles(
  client: Client,
  market: Address,
  options: ReadingOptions = {},
): Promise<Sourced<Candles>> {
  const reading = readingOf(client, market, options, {});
  return fromEither(
    reading,
    () => server.askCandles(reading),
    async () => {
      const { market: facts, sequence, gaps, recent, isWhole } = await recentFromNode(reading, Infinity);
      const chart = candlesOf(recent);
      return { market: facts, sequence, gaps, ...chart, isWhole: isWhole && chart.isWhole };
    },
  );
}

/** What `owner` put in and took out. With a `price`, a lot is valued at that, and not at the last trade. */
export async function fetchStatement(
  client: Client,
  market: Address,
  owner: Address,
  options: ReadingOptions & { price?: bigint } = {},
): Promise<Sourced<Statement>> {
  const reading = readingOf(client, market, options, { price: optional(amount) });
  owner = parseAddress(owner, "owner");
  const statement = await fromEither(
    reading,
    () => server.askStatement(reading, owner),
    async () => {
      const { market: stored, standing } = await fetchStoredStanding(reading, owner);
      const sale = await findSaleAddress(client, reading.market, owner);
      return statementOf(await readRecord(reading, stored), { owner, sale, standing });
    },
  );
  return reading.price === undefined ? statement : valuedAt(statement, reading.price);
}

/** `owner`'s orders, oldest first, and what became of each. */
export async function fetchOffers(
  client: Client,
  market: Address,
  owner: Address,
  options: ReadingOptions = {},
): Promise<Sourced<Offers>> {
  const reading = readingOf(client, market, options, {});
  owner = parseAddress(owner, "owner");
  return fromEither(
    reading,
    () => server.askOffers(reading, owner),
    async () => {
      const books = await fetchStoredBooks(reading);
      return offersOf(await readRecord(reading, books?.market ?? null), owner, books);
    },
  );
}

/** What a sale sold, apart from resales. */
export function fetchTakings(
  client: Client,
  market: Address,
  options?: TakingsOptions & { withTrades?: true },
): Promise<Sourced<Takings>>;
export function fetchTakings(
  client: Client,
  market: Address,
  options: TakingsOptions,
): Promise<Sourced<SaleBooks>>;
export async function fetchTakings(
  client: Client,
  market: Address,
  options: TakingsOptions = {},
): Promise<Sourced<SaleBooks>> {
  const reading = readingOf(client, market, options, {
    organiser: optional(parseAddress),
    withTrades: optional(flag),
  });
  const organiser = reading.organiser ?? (await factsOf(reading)).creator;
  const sale = await findSaleAddress(client, reading.market, organiser);
  return fromEither(
    reading,
    () => (reading.withTrades === false ? server.askBooks : server.askTakings)(reading, organiser, sale),
    async () => takingsOf(await fromNode(reading), organiser, sale),
  );
}

/** How much traded, at what last price, and what the auction sold. */
export async function fetchMarketResult(
  client: Client,
  market: Address,
  options: ReadingOptions = {},
): Promise<Sourced<MarketResult>> {
  const reading = readingOf(client, market, options, {});
  return fromEither(
    reading,
    () => server.askResult(reading),
    async () => {
      const stored = await fetchStoredAndTime(reading);
      const record = await readRecord(reading, stored?.market ?? null);
      const stage = stored && !record.isClosed ? stageOf(stored.market, stored.now) : "closed";
      const sale = await findSaleAddress(client, reading.market, record.market.creator);
      return resultOf(record, sale, stage !== "open" && stage !== "auction");
    },
  );
}

/** A market's name, units and dates. It takes only a few requests, however long the record is. */
export async function fetchMarketFacts(
  client: Client,
  market: Address,
  options: ReadingOptions = {},
): Promise<MarketFacts> {
  return factsOf(readingOf(client, market, options, {}));
}

function readingOf<Own extends object>(
  client: Client,
  market: Address,
  options: ReadingOptions & Own,
  rules: Record<Exclude<keyof Own, keyof ReadingOptions>, Rules<Own>[keyof Own]>,
): Reading & Own {
  market = parseAddress(market, "market");
  return { ...checked(options, { ...RULES, ...rules } as Rules<ReadingOptions & Own>), client, market };
}

async function withSale({ client, market }: Reading, owner: Address | undefined): Promise<Owners> {
  return owner && [owner, await findSaleAddress(client, market, owner)];
}

async function fromNode(reading: Reading, after?: bigint): Promise<MarketRecord> {
  return readRecord(reading, await fetchStored(reading), after);
}

async function recentFromNode(reading: Reading, limit: number, owners?: Owners): Promise<RecentTrades> {
  const maxTransactions = reading.maxTransactions ?? RECENT_TRANSACTIONS;
  return recentOf(tradesOf(await fromNode({ ...reading, maxTransactions }), owners), limit);
}

async function factsOf(reading: Reading): Promise<MarketFacts> {
  const { client, market, signal } = reading;
  const listing = await tryServer(reading, () => fetchListing(client, market, { signal }));
  if (listing) return listing.market;
  const stored = await fetchStored(reading);
  return stored ? factsOfMarket(stored) : fetchClosedFacts(client, market, signal);
}
