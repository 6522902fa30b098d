import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { type Fill, getFillDecoder, getQuoteInstruction, type TradeArgs } from "../generated/index.js";
import { U64_MAX } from "../numbers.js";
import { checkAmounts } from "../send/check.js";
import { type Market, tablesOf } from "./market.js";
import { view } from "./view.js";

/** `limit` is the worst price for any one lot, fee included. */
export type QuoteRequest = { market: Market; limit?: bigint };

/** What buying up to `lots` would fill now. */
export async function quoteBuy(client: Client, request: QuoteRequest & { lots: bigint }): Promise<Fill> {
  const { market, lots, limit = null } = request;
  return quote(client, market, { __kind: "Buy", fields: [{ lots, limit, minLots: 0n, maxCash: U64_MAX }] });
}

/** What selling up to `lots` would fill now. */
export async function quoteSell(client: Client, request: QuoteRequest & { lots: bigint }): Promise<Fill> {
  const { market, lots, limit = null } = request;
  return quote(client, market, { __kind: "Sell", fields: [{ lots, limit, minLots: 0n, minCash: 0n }] });
}

/** What a budget of `cash` would buy now. */
export async function quoteSpend(client: Client, request: QuoteRequest & { cash: bigint }): Promise<Fill> {
  const { market, cash, limit = null } = request;
  return quote(client, market, { __kind: "Spend", fields: [{ cash, limit, minLots: 0n }] });
}

async function quote(client: Client, market: Market, trade: TradeArgs): Promise<Fill> {
  checkAmounts(trade.fields[0]);
  const question = getQuoteInstruction({ ...tablesOf(market), trade }, client);
  const { returned } = await view(client, market, [question]);
  if (!returned) throw new LastcallError("RpcUnavailable", "The RPC node left out the simulation's result");
  return getFillDecoder().decode(returned);
}
