import type { Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import * as generated from "../generated/index.js";
import { checked } from "../input/options.js";
import { amount, nullable, optional } from "../input/values.js";
import { tablesOf } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import type { Vet } from "../send/execute.js";
import { resultOf } from "../send/result.js";
import { executeTrade } from "../send/trade.js";
import { quoteBuy, quoteSell, quoteSpend } from "../views/quotes.js";
import { quotedCost } from "./costs.js";
import { type FundedAction, type Funds, type Needs, prepareFunds } from "./funds.js";
import { WARNED, type Warned } from "./onWarnings.js";
import { FUNDED } from "./optionRules.js";
import { type InParts, sendInParts } from "./parts.js";
import { partOfTrade, restOfTrade, type Trade } from "./tradeParts.js";

/** `limit` is the worst price for any one lot, fee included. */
type TradeAction = FundedAction & Warned & { limit?: bigint };

/** `fill` is null if the node keeps no history; the trade was made all the same. */
type Traded = Receipt & { fill: generated.Fill | null };

export type TradeReceipt = Traded & InParts;

const TRADE = { ...FUNDED, ...WARNED, limit: nullable(amount) };
const SIZED = { ...TRADE, lots: amount, minLots: optional(amount) };

/**
 * Buys `lots` for `maxCash` at most, and is refused unless all of them, or `minLots`, are to be had.
 *
 * More fills than a log holds, about 100, are sent as several transactions, and a later one can fail with
 * `PartlyFilled`. A `minLots` that you give always fills in one transaction.
 */
export async function buy(
  client: Client,
  options: TradeAction & { lots: bigint; maxCash: bigint; minLots?: bigint },
): Promise<TradeReceipt> {
  const action = checked(options, { ...SIZED, maxCash: amount });
  const { lots, maxCash: cash, minLots } = action;
  return trade(client, action, { kind: "buy", lots, cash, minLots: minLots ?? lots, atOnce: minLots ?? 0n });
}

/** Sells `lots` for `minCash` at least. `minLots` and large trades are as for {@link buy}. */
export async function sell(
  client: Client,
  options: TradeAction & { lots: bigint; minCash: bigint; minLots?: bigint },
): Promise<TradeReceipt> {
  const action = checked(options, { ...SIZED, minCash: amount });
  const { lots, minCash: cash, minLots } = action;
  return trade(client, action, { kind: "sell", lots, cash, minLots: minLots ?? lots, atOnce: minLots ?? 0n });
}

/** Buys as many lots as `cash` affords, if that is `minLots` or more. Large trades are as for {@link buy}. */
export async function spend(
  client: Client,
  options: TradeAction & { cash: bigint; minLots: bigint },
): Promise<TradeReceipt> {
  const action = checked(options, { ...TRADE, cash: amount, minLots: amount });
  const { cash, minLots } = action;
  return trade(client, action, { kind: "spend", lots: 0n, cash, minLots, atOnce: minLots });
}

function trade(client: Client, action: TradeAction, whole: Trade): Promise<TradeReceipt> {
  const side = whole.kind === "sell" ? "sell" : "buy";
  const send = async (request: Trade, vet?: Vet): Promise<Traded> => {
    const { accounts, around, rethrow } = await prepareFunds(
      client,
      action,
      needsOf(client, action, request),
    );
    const instructions = around(instructionOf(client, action, request, accounts));
    const receipt = await executeTrade(client, action, side, instructions, vet).catch(rethrow);
    const fill = await resultOf(client, receipt, generated.getFillDecoder(), (event) =>
      event.name === "Traded" ? event.data.fill : null,
    );
    return { ...receipt, fill };
  };
  const quote = (request: Trade): Promise<generated.Fill> => quoteOf(client, action, request);
  return sendInParts(client, action, whole, { side, quote, part: partOfTrade, rest: restOfTrade, send });
}

function quoteOf(client: Client, action: TradeAction, { kind, lots, cash }: Trade): Promise<generated.Fill> {
  const { market, limit } = action;
  if (kind === "spend") return quoteSpend(client, { market, cash, limit });
  return (kind === "buy" ? quoteBuy : quoteSell)(client, { market, lots, limit });
}

function needsOf(client: Client, action: TradeAction, request: Trade): Needs {
  const quote = (): Promise<generated.Fill> => quoteOf(client, action, request);
  if (request.kind !== "sell") return { cash: quotedCost(client, action, request.cash, quote) };
  const { lotSize } = action.market.terms;
  return { tokens: quotedCost(client, action, request.lots * lotSize, quote, (fill) => fill.lots * lotSize) };
}

function instructionOf(
  client: Client,
  { market, owner, limit: given }: TradeAction,
  { kind, lots, minLots, cash }: Trade,
  funds: Funds["accounts"],
): Instruction {
  const [accounts, limit] = [{ ...tablesOf(market), ...funds, owner }, given ?? null];
  switch (kind) {
    case "buy":
      return generated.getBuyInstruction(
        { ...accounts, request: { lots, maxCash: cash, minLots, limit } },
        client,
      );
    case "sell":
      return generated.getSellInstruction(
        { ...accounts, request: { lots, minCash: cash, minLots, limit } },
        client,
      );
    case "spend":
      return generated.getSpendInstruction({ ...accounts, request: { cash, minLots, limit } }, client);
  }
}
