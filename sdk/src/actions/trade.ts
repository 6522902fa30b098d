import type { Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import * as generated from "../generated/index.js";
import { checked } from "../input/options.js";
import { amount, nullable, optional } from "../input/values.js";
import type { Side } from "../read/book.js";
import { tablesOf } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import { resultOf } from "../send/execute.js";
import { executeTrade } from "../send/trade.js";
import { quoteBuy, quoteSell, quoteSpend } from "../views/quotes.js";
import { quotedCost } from "./costs.js";
import { type FundedAction, type Needs, prepareFunds } from "./funds.js";
import { FUNDED } from "./optionRules.js";

/** `limit` is the worst price for any one lot, fee included. */
type TradeAction = FundedAction & { limit?: bigint };

/** `fill` is null if the node keeps no history; the trade was made all the same. */
export type TradeReceipt = Receipt & { fill: generated.Fill | null };

const TRADE = { ...FUNDED, limit: nullable(amount) };
const SIZED = { ...TRADE, lots: amount, minLots: optional(amount) };

/** Buys `lots` for `maxCash` at most. All of them or none, unless `minLots` is lower. */
export async function buy(
  client: Client,
  options: TradeAction & { lots: bigint; maxCash: bigint; minLots?: bigint },
): Promise<TradeReceipt> {
  const action = checked(options, { ...SIZED, maxCash: amount });
  const { market, lots, maxCash, minLots = lots, limit } = action;
  const request = { lots, maxCash, minLots, limit: limit ?? null };
  const cash = quotedCost(client, action, maxCash, () => quoteBuy(client, { market, lots, limit }));
  return trade(client, action, "buy", { cash }, (accounts) =>
    generated.getBuyInstruction({ ...accounts, request }, client),
  );
}

/** Sells `lots` for `minCash` at least. All of them or none, unless `minLots` is lower. */
export async function sell(
  client: Client,
  options: TradeAction & { lots: bigint; minCash: bigint; minLots?: bigint },
): Promise<TradeReceipt> {
  const action = checked(options, { ...SIZED, minCash: amount });
  const { market, lots, minCash, minLots = lots, limit } = action;
  const request = { lots, minCash, minLots, limit: limit ?? null };
  const { lotSize } = market.terms;
  const quote = (): Promise<generated.Fill> => quoteSell(client, { market, lots, limit });
  const tokens = quotedCost(client, action, lots * lotSize, quote, (fill) => fill.lots * lotSize);
  return trade(client, action, "sell", { tokens }, (accounts) =>
    generated.getSellInstruction({ ...accounts, request }, client),
  );
}

/** Buys as many lots as `cash` affords, if that is `minLots` or more. */
export async function spend(
  client: Client,
  options: TradeAction & { cash: bigint; minLots: bigint },
): Promise<TradeReceipt> {
  const action = checked(options, { ...TRADE, cash: amount, minLots: amount });
  const { market, cash, minLots, limit } = action;
  const request = { cash, minLots, limit: limit ?? null };
  const cost = quotedCost(client, action, cash, () => quoteSpend(client, { market, cash, limit }));
  return trade(client, action, "buy", { cash: cost }, (accounts) =>
    generated.getSpendInstruction({ ...accounts, request }, client),
  );
}

async function trade(
  client: Client,
  action: FundedAction,
  side: Side,
  needs: Needs,
  build: (accounts: Omit<generated.BuyInput, "request">) => Instruction,
): Promise<TradeReceipt> {
  const { accounts, around, rethrow } = await prepareFunds(client, action, needs);
  const instruction = build({ ...tablesOf(action.market), ...accounts, owner: action.owner });
  const receipt = await executeTrade(client, action, side, around(instruction)).catch(rethrow);
  return { ...receipt, fill: await resultOf(client, receipt, generated.getFillDecoder()) };
}
