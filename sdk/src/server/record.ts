// One market's record, from the server. Each answer is held to the question that was asked.
import type { Address } from "@solana/kit";
import { findSaleAddress } from "../addresses.js";
import { greatest } from "../numbers.js";
import { type Candles, INTERVALS, MAX_CANDLES } from "../record/candles.js";
import type { Trades } from "../record/gathering.js";
import type { Offer, Offers } from "../record/offers.js";
import type { Reading } from "../record/reading.js";
import type { MarketResult, RecentTrades } from "../record/result.js";
import type { Statement } from "../record/statement.js";
import { volumeOf } from "../record/sums.js";
import type { SaleBooks, Takings } from "../record/takings.js";
import { involves, type Owners, type Trade } from "../record/trade.js";
import type { Query } from "../transport/server.js";
import { ask } from "./asking.js";
import { fetchListing, offersPage } from "./lists.js";
import * as shapes from "./shapes.js";
import { ensure, Nonsense, type Reader } from "./wire.js";

const TRADES_IN_A_PAGE = 1_000;
const OFFERS_IN_A_PAGE = 500;
const MAX_PAGES = 1_000;

/** `owners` are a wallet and its sale, or a sale alone. An answer that has not reached `needed` is only its first page. */
export async function askTrades(
  reading: Reading,
  { after, needed, owners }: { after: bigint; needed: bigint; owners: Owners },
): Promise<Trades> {
  const query = { owner: owners?.[0], after: after || undefined, limit: TRADES_IN_A_PAGE };
  const pages = await askPages(
    reading,
    `markets/${reading.market}/trades`,
    query,
    shapes.trades,
    ({ sequence }) => sequence >= needed,
  );
  const [first] = pages;
  const trades = pages.flatMap((page) => page.trades);
  const isAskedFor = (trade: Trade): boolean =>
    trade.sequence > after && trade.sequence <= first.sequence && involves(trade, owners);
  ensure(
    pages.every(({ sequence }) => sequence === first.sequence),
    "pages",
  );
  ensure(trades.every(isAskedFor) && isAscending(trades), "trades");
  // As from a node, nothing in the answer lies before `after`.
  const gaps = first.gaps.map((gap) =>
    gap.from === null ? gap : { ...gap, from: greatest(gap.from, after + 1n) },
  );
  return { ...first, sequence: greatest(first.sequence, after), trades, gaps };
}

export async function askRecentTrades(
  { client, market, signal }: Reading,
  limit: number,
  owners: Owners,
): Promise<RecentTrades> {
  const query = { owner: owners?.[0], order: "newest", limit };
  const { data, next } = await ask(client, {
    path: `markets/${market}/trades`,
    query,
    read: shapes.trades,
    signal,
  });
  const { trades, ...extent } = data;
  const recent = trades.toReversed();
  ensure(
    recent.length <= limit && recent.every((trade) => involves(trade, owners)) && isAscending(recent),
    "trades",
  );
  return { ...extent, recent, isWhole: next === null };
}

export async function askStatement({ client, market, signal }: Reading, owner: Address): Promise<Statement> {
  const { data } = await ask(client, {
    path: `markets/${market}/statements/${owner}`,
    read: shapes.statement,
    signal,
  });
  const addsUp = (asset: "cash" | "tokens"): boolean =>
    data.result[asset] === data.tookOut[asset] + data.stillIn[asset] - data.putIn[asset];
  ensure(data.owner === owner && addsUp("cash") && addsUp("tokens"), "statement");
  return data;
}

export async function askOffers(reading: Reading, owner: Address): Promise<Offers> {
  const query = { market: reading.market, limit: OFFERS_IN_A_PAGE };
  const pages = await askPages(reading, `wallets/${owner}/offers`, query, offersPage);
  const [extent] = pages[0].markets;
  const offers = pages
    .flatMap((page) => page.offers)
    .map(({ market, ...offer }): Offer => {
      ensure(market === reading.market && offer.owner === owner, "offers");
      return offer;
    })
    .reverse();
  ensure(extent !== undefined && isAscending(offers), "offers");
  return { ...extent, offers };
}

export async function askBooks(
  { client, market, signal }: Reading,
  organiser: Address,
  sale: Address,
): Promise<SaleBooks> {
  const { data } = await ask(client, {
    path: `markets/${market}/takings/${organiser}`,
    read: shapes.saleBooks,
    signal,
  });
  ensure(data.organiser === organiser && data.sale === sale, "takings");
  return data;
}

export async function askTakings(reading: Reading, organiser: Address, sale: Address): Promise<Takings> {
  const books = await askBooks(reading, organiser, sale);
  const listed = await askTrades(reading, { after: 0n, needed: books.sequence, owners: [sale] });
  // The sale may have sold more between the two requests.
  const trades = listed.trades.filter(
    ({ seller, sequence }) => seller === sale && sequence <= books.sequence,
  );
  ensure(volumeOf(trades).cash === books.sold.cash, "takings");
  return { ...books, trades };
}

export async function askResult({ client, market, signal }: Reading): Promise<MarketResult> {
  const listing = await fetchListing(client, market, { signal });
  const { stage, sequence, volume, lastPrice, auction, isEvent, gaps } = listing;
  return {
    market: listing.market,
    isClosed: stage === "closed",
    isSettled: stage !== "open" && stage !== "auction",
    sequence,
    volume,
    lastPrice,
    auction: auction?.sold ?? volumeOf([]),
    isEvent,
    sale: await findSaleAddress(client, market, listing.market.creator),
    gaps,
  };
}

export async function askCandles(
  { client, market, signal }: Reading,
  intervals = INTERVALS,
): Promise<Candles> {
  const [{ name, seconds }, next, ...coarser] = intervals;
  const query = { interval: name, limit: MAX_CANDLES };
  const answer = await ask(client, {
    path: `markets/${market}/candles`,
    query,
    read: shapes.candles,
    signal,
  });
  if (answer.next !== null && next) return askCandles({ client, market, signal }, [next, ...coarser]);
  const candles = answer.data.candles.toReversed();
  const isInOrder = candles.every(({ time }, place) => time > (candles[place - 1]?.time ?? -1n));
  ensure(candles.length <= MAX_CANDLES && isInOrder, "candles");
  return { ...answer.data, candles, interval: seconds, isWhole: answer.next === null };
}

async function askPages<Data>(
  { client, signal }: Reading,
  path: string,
  query: Query,
  read: Reader<Data>,
  isWorthPaging: (first: Data) => boolean = () => true,
): Promise<[Data, ...Data[]]> {
  let answer = await ask(client, { path, query, read, signal });
  const pages: [Data, ...Data[]] = [answer.data];
  while (answer.next !== null && isWorthPaging(pages[0])) {
    const cursor: string = answer.next;
    if (pages.length === MAX_PAGES) throw new Nonsense(`gave over ${MAX_PAGES} pages`);
    answer = await ask(client, { path, query: { ...query, cursor }, read, signal });
    ensure(answer.next !== cursor, "pages");
    pages.push(answer.data);
  }
  return pages;
}

/** Whether each comes after the one before, so that none is there twice. */
function isAscending(items: readonly { sequence: bigint; index: number }[]): boolean {
  return items.every(({ sequence, index }, place) => {
    const before = items[place - 1];
    return !before || sequence > before.sequence || (sequence === before.sequence && index > before.index);
  });
}
