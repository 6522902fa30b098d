import { type Instruction, unwrapOption } from "@solana/kit";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { locate, type OrderRef, type Side, sideCodeOf, sideOf } from "../read/book.js";
import { tablesOf } from "../read/market.js";
import { checkAmounts } from "../send/check.js";
import { crankInstruction, FRONT_CRANK_BUDGET } from "../send/crank.js";
import type { Receipt } from "../send/deliver.js";
import { execute, resultOf } from "../send/execute.js";
import { fitsInTransaction } from "../send/sign.js";
import { executeTrade } from "../send/trade.js";
import { ASSET_CODES, type Assets, type FundedAction, prepareFunds } from "./funds.js";
import { prepareRoom } from "./room.js";

const MAX_PUT_OUTS = 3;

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
  /** For an ask: its unsold lots join the closing auction, at whatever they fetch there. */
  toAuction?: boolean;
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
  const order = action.toAuction
    ? generated.getPlaceOrderToAuctionInstruction(input, client)
    : generated.getPlaceOrderInstruction(input, client);
  const receipt = await executeWithRoom(client, action, [...setup, order]);
  const placement = await resultOf(client, receipt, generated.getPlacementDecoder());
  if (!placement) return { ...receipt, placement };
  const resting = unwrapOption(placement.resting);
  return {
    ...receipt,
    placement: { fill: placement.fill, resting: resting && { ...resting, side: sideOf(resting.side) } },
  };
}

/** If the book is full, it puts another order out in the same transaction. */
async function executeWithRoom(
  client: Client,
  action: OrderAction,
  placing: Instruction[],
): Promise<Receipt> {
  const { market, owner, payer = owner, side, price } = action;
  let front: Instruction[] = [];
  for (let putOuts = 0; ; putOuts++) {
    try {
      return await executeTrade(client, action, side, [...front, ...placing]);
    } catch (error) {
      const mayRetry = isLastcallError(error, "BookFull") || (putOuts > 0 && isLostRace(error));
      const room =
        mayRetry && putOuts < MAX_PUT_OUTS && (await prepareRoom(client, { market, side, price, payer }));
      if (!room) throw error;
      // A crank and a clearing may go in front, and a second crank stands in for the clearing's bytes.
      const crank = crankInstruction(client, market, FRONT_CRANK_BUDGET);
      const fits = fitsInTransaction(client, payer, [crank, crank, ...room.setup, room.putOut, ...placing]);
      if (!fits) await execute(client, action, room.setup);
      front = fits ? [...room.setup, room.putOut] : [room.putOut];
    }
  }
}

/** The order in the way, or its owner's token accounts, changed after they were read. */
function isLostRace(error: unknown): boolean {
  return isLastcallError(
    error,
    "NotWorstOrder",
    "OrderNotFound",
    "WrongDestination",
    "TokenAccountFrozen",
    "TransactionFailed",
  );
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
