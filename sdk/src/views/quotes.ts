import type { Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import { type Fill, getFillDecoder, getQuoteInstruction, type TradeArgs } from "../generated/index.js";
import { checked } from "../input/options.js";
import { amount, marketObject, nullable } from "../input/values.js";
import { U64_MAX } from "../numbers.js";
import { decodeReturned } from "../read/decoding.js";
import { fetchClearings, isShortfall } from "../read/lapsed.js";
import { type Market, tablesOf } from "../read/market.js";
import { view } from "./view.js";

/** So many clearings of lapsed orders leave room for the crank and the quote. */
const MAX_CLEARINGS = 2;

/** `limit` is the worst price for any one lot, fee included. */
export type QuoteRequest = { market: Market; limit?: bigint };

const QUOTE = { market: marketObject, limit: nullable(amount) };

/** What buying up to `lots` would fill now. */
export async function quoteBuy(client: Client, request: QuoteRequest & { lots: bigint }): Promise<Fill> {
  const { market, lots, limit = null } = checked(request, { ...QUOTE, lots: amount });
  return quote(client, market, { __kind: "Buy", fields: [{ lots, limit, minLots: 0n, maxCash: U64_MAX }] });
}

/** What selling up to `lots` would fill now. */
export async function quoteSell(client: Client, request: QuoteRequest & { lots: bigint }): Promise<Fill> {
  const { market, lots, limit = null } = checked(request, { ...QUOTE, lots: amount });
  return quote(client, market, { __kind: "Sell", fields: [{ lots, limit, minLots: 0n, minCash: 0n }] });
}

/** What a budget of `cash` would buy now. */
export async function quoteSpend(client: Client, request: QuoteRequest & { cash: bigint }): Promise<Fill> {
  const { market, cash, limit = null } = checked(request, { ...QUOTE, cash: amount });
  return quote(client, market, { __kind: "Spend", fields: [{ cash, limit, minLots: 0n }] });
}

/** What one lot would cost behind `instructions`, fee included. Null if the program would sell none. */
export async function quoteLotAfter(
  client: Client,
  market: Market,
  instructions: Instruction[],
): Promise<bigint | null> {
  const purchase = { lots: 1n, limit: null, minLots: 0n, maxCash: U64_MAX };
  try {
    return (await quote(client, market, { __kind: "Buy", fields: [purchase] }, instructions)).cash;
  } catch (error) {
    if (isLastcallError(error, "NothingFilled", "CashLimit")) return null;
    throw error;
  }
}

async function quote(
  client: Client,
  market: Market,
  trade: TradeArgs,
  before: Instruction[] = [],
): Promise<Fill> {
  const question = getQuoteInstruction({ ...tablesOf(market), trade }, client);
  const first = ask(client, market, [...before, question]);
  const mayBeCutShort = await first.then(({ cutShort }) => cutShort, isShortfall);
  const side = trade.__kind === "Sell" ? "sell" : "buy";
  const clearings = mayBeCutShort ? await fetchClearings(client, market, side) : [];
  return clearings.length > 0
    ? ask(client, market, [...before, ...clearings.slice(0, MAX_CLEARINGS), question])
    : first;
}

async function ask(client: Client, market: Market, questions: Instruction[]): Promise<Fill> {
  const { returned } = await view(client, market, questions);
  return decodeReturned(returned, getFillDecoder());
}
