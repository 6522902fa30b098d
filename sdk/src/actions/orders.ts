import { type Address, unwrapOption } from "@solana/kit";
import type { Client } from "../client.js";
import * as generated from "../generated/index.js";
import { type OrderRef, type Side, sideCodeOf, sideOf } from "../read/book.js";
import { type Market, tablesOf } from "../read/market.js";
import { checkAmounts } from "../send/check.js";
import type { Receipt } from "../send/deliver.js";
import { execute, resultOf } from "../send/execute.js";
import { ASSET_CODES, type Assets, type FundedAction, prepareFunds } from "./funds.js";

const KIND_CODES = {
  limit: generated.OrderKind.Limit,
  "post-only": generated.OrderKind.PostOnly,
  "fill-or-kill": generated.OrderKind.FillOrKill,
};

export type OrderAction = FundedAction & {
  side: Side;
  lots: bigint;
  price: bigint;
  kind?: keyof typeof KIND_CODES;
  /** The last second in which it trades, by the chain's clock. */
  goodTill?: bigint;
};

/** `placement` is null if the node keeps no history; the order was placed all the same. */
export type OrderReceipt = Receipt & { placement: { fill: generated.Fill; resting: OrderRef | null } | null };

/** Places a bid or an ask, which trades first and rests with what is left. */
export async function placeOrder(client: Client, action: OrderAction): Promise<OrderReceipt> {
  const { market, owner, payer = owner, side, lots, price, kind = "limit", goodTill = null } = action;
  checkAmounts({ lots, price, goodTill });
  const { accounts, setup } = await prepareFunds(client, action);
  const request = { side: sideCodeOf(side), lots, price, kind: KIND_CODES[kind], goodTill };
  const input = { ...tablesOf(market), ...accounts, owner, payer, ...request };
  const receipt = await execute(client, action, [
    ...setup,
    generated.getPlaceOrderInstruction(input, client),
  ]);
  const placement = await resultOf(client, receipt, generated.getPlacementDecoder());
  if (!placement) return { ...receipt, placement };
  const resting = unwrapOption(placement.resting);
  return {
    ...receipt,
    placement: { fill: placement.fill, resting: resting && { ...resting, side: sideOf(resting.side) } },
  };
}

/** Ends a resting order, and pays its escrow with whatever else it is owed. */
export async function cancelOrder(
  client: Client,
  action: FundedAction & { order: OrderRef; assets?: Assets },
): Promise<Receipt> {
  const { market, owner, order, assets = "both" } = action;
  const { accounts, setup } = await prepareFunds(client, action, { assets });
  const input = { ...locate(market, order), ...accounts, owner, assets: ASSET_CODES[assets] };
  return execute(client, action, [...setup, generated.getCancelOrderInstruction(input, client)]);
}

export function locate(
  { address, account }: Market,
  { side, row, id }: OrderRef,
): { market: Address; book: Address; order: generated.OrderRef } {
  const book = side === "buy" ? account.bids : account.asks;
  return { market: address, book, order: { side: sideCodeOf(side), row, id } };
}
