import type { Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import * as generated from "../generated/index.js";
import type { Side } from "../read/book.js";
import { tablesOf } from "../read/market.js";
import { checkAmounts } from "../send/check.js";
import type { Receipt } from "../send/deliver.js";
import { resultOf } from "../send/execute.js";
import { executeTrade } from "../send/trade.js";
import { type FundedAction, prepareFunds } from "./funds.js";

/** `limit` is the worst price for any one lot, fee included. */
type TradeAction = FundedAction & { limit?: bigint };

/** `fill` is null if the node keeps no history; the trade was made all the same. */
export type TradeReceipt = Receipt & { fill: generated.Fill | null };

/** Buys `lots` for `maxCash` at most. All of them or none, unless `minLots` is lower. */
export async function buy(
  client: Client,
  action: TradeAction & { lots: bigint; maxCash: bigint; minLots?: bigint },
): Promise<TradeReceipt> {
  const { lots, maxCash, minLots = lots, limit = null } = action;
  const request = { lots, maxCash, minLots, limit };
  checkAmounts(request);
  return trade(client, action, "buy", (accounts) =>
    generated.getBuyInstruction({ ...accounts, request }, client),
  );
}

/** Sells `lots` for `minCash` at least. All of them or none, unless `minLots` is lower. */
export async function sell(
  client: Client,
  action: TradeAction & { lots: bigint; minCash: bigint; minLots?: bigint },
): Promise<TradeReceipt> {
  const { lots, minCash, minLots = lots, limit = null } = action;
  const request = { lots, minCash, minLots, limit };
  checkAmounts(request);
  return trade(client, action, "sell", (accounts) =>
    generated.getSellInstruction({ ...accounts, request }, client),
  );
}

/** Buys as many lots as `cash` affords, if that is `minLots` or more. */
export async function spend(
  client: Client,
  action: TradeAction & { cash: bigint; minLots: bigint },
): Promise<TradeReceipt> {
  const { cash, minLots, limit = null } = action;
  const request = { cash, minLots, limit };
  checkAmounts(request);
  return trade(client, action, "buy", (accounts) =>
    generated.getSpendInstruction({ ...accounts, request }, client),
  );
}

async function trade(
  client: Client,
  action: FundedAction,
  side: Side,
  build: (accounts: Omit<generated.BuyInput, "request">) => Instruction,
): Promise<TradeReceipt> {
  const { accounts, setup } = await prepareFunds(client, action);
  const instruction = build({ ...tablesOf(action.market), ...accounts, owner: action.owner });
  const receipt = await executeTrade(client, action, side, [...setup, instruction]);
  return { ...receipt, fill: await resultOf(client, receipt, generated.getFillDecoder()) };
}
