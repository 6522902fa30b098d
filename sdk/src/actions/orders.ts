import { type Instruction, unwrapOption } from "@solana/kit";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { checked, shaped } from "../input/options.js";
import { amount, flag, integer, nullable, oneOf, optional, time } from "../input/values.js";
import { locate, type OrderRef, type Side, sideCodeOf, sideOf } from "../read/book.js";
import { tablesOf } from "../read/market.js";
import { crankInstruction, FRONT_CRANK } from "../send/crank.js";
import type { Receipt } from "../send/deliver.js";
import { execute, type Vet } from "../send/execute.js";
import { resultOf } from "../send/result.js";
import { fitsInTransaction } from "../send/sign.js";
import { executeTrade } from "../send/trade.js";
import { quoteBuy, quoteSell } from "../views/quotes.js";
import { quotedCost } from "./costs.js";
import {
  ASSET_CODES,
  type Assets,
  type FundedAction,
  type Funds,
  type Needs,
  prepareFunds,
} from "./funds.js";
import { WARNED, type Warned } from "./onWarnings.js";
import { FUNDED, PAYOUT } from "./optionRules.js";
import { type InParts, sendInParts } from "./parts.js";
import { prepareRoom } from "./room.js";

const MAX_PUT_OUTS = 3;

const KIND_CODES = {
  limit: generated.OrderKind.Limit,
  "post-only": generated.OrderKind.PostOnly,
  "fill-or-kill": generated.OrderKind.FillOrKill,
};

export type NewOrder = {
  side: Side;
  lots: bigint;
  price: bigint;
  kind?: keyof typeof KIND_CODES;
  /** The last second in which it trades, by the chain's clock. */
  goodTill?: bigint;
  /** For an ask: its unsold lots join the closing auction, at whatever they fetch there. */
  toAuction?: boolean;
};

export type OrderAction = FundedAction & Warned & NewOrder;

/** What traded at once, and the order if any of it rests. */
export type Placement = { fill: generated.Fill; resting: OrderRef | null };

/** `placement` is null if the node keeps no history; the order was placed all the same. */
export type OrderReceipt = Receipt & InParts & { placement: Placement | null };

const SIDE = oneOf(["buy", "sell"]);

export const NEW_ORDER = {
  ...{ side: SIDE, lots: amount, price: amount },
  ...{ kind: optional(oneOf(Object.keys(KIND_CODES))), goodTill: nullable(time), toAuction: nullable(flag) },
};

export const ORDER_REF = shaped<OrderRef>({ side: SIDE, row: integer(0, 2 ** 32 - 1), id: amount });

/**
 * Places a bid or an ask, which trades first and rests with what is left. Unless it is fill-or-kill, more fills than
 * a log holds are sent as several transactions, and a later one can fail with `PartlyFilled`.
 */
export async function placeOrder(client: Client, options: OrderAction): Promise<OrderReceipt> {
  const action = checked(options, { ...FUNDED, ...WARNED, ...NEW_ORDER });
  const { market, side, price: limit } = action;
  const { fill, resting, ...receipt } = await sendInParts<OrderAction, Placed>(client, action, action, {
    side,
    quote: ({ lots }) => (side === "buy" ? quoteBuy : quoteSell)(client, { market, lots, limit }),
    // A part must not rest, or the order would end up as two.
    part: (order, { lots }) =>
      order.kind === "fill-or-kill" ? null : { ...order, lots, kind: "fill-or-kill" },
    rest: (order, part) => ({ ...order, lots: order.lots - part.lots }),
    send: (order, vet) => sendOrder(client, order, vet),
  });
  return { ...receipt, placement: fill && { fill, resting } };
}

type Placed = Receipt & { fill: generated.Fill | null; resting: OrderRef | null };

async function sendOrder(client: Client, action: OrderAction, vet?: Vet): Promise<Placed> {
  const receipt = await executeWithRoom(client, action, vet);
  const placement = await resultOf(client, receipt, generated.getPlacementDecoder(), (event) =>
    event.name === "OrderPlaced" ? event.data : null,
  );
  return { ...receipt, ...(placement ? placementOf(placement) : { fill: null, resting: null }) };
}

export function placementOf({ fill, resting }: generated.Placement): Placement {
  const order = unwrapOption(resting);
  return { fill, resting: order && { ...order, side: sideOf(order.side) } };
}

export function requestOf(order: NewOrder): generated.OrderRequestArgs {
  const { side, lots, price, kind = "limit", goodTill = null } = order;
  return { side: sideCodeOf(side), lots, price, kind: KIND_CODES[kind], goodTill };
}

/** If the book is full, it puts another order out in the same transaction. */
async function executeWithRoom(client: Client, action: OrderAction, vet?: Vet): Promise<Receipt> {
  const { market, owner, payer = owner, side, price } = action;
  let funds = await prepareFunds(client, action, costOf(client, action));
  const order = orderInstruction(client, action, funds.accounts);
  let front: Instruction[] = [];
  for (let putOuts = 0; ; putOuts++) {
    try {
      return await executeTrade(client, action, side, funds.around(...front, order), vet);
    } catch (error) {
      const mayRetry = isLastcallError(error, "BookFull") || (putOuts > 0 && isLostRace(error));
      const room =
        mayRetry && putOuts < MAX_PUT_OUTS && (await prepareRoom(client, { market, side, price, payer }));
      if (!room) return funds.rethrow(error);
      front = [...room.setup, room.putOut];
      // A crank and a clearing may go in front, and a second crank stands in for the clearing's bytes.
      const crank = crankInstruction(client, market, FRONT_CRANK);
      if (fitsInTransaction(client, payer, [crank, crank, ...funds.around(...front, order)])) continue;
      if (room.setup.length > 0) await execute(client, action, room.setup);
      front = [room.putOut];
      // The order in the way may be the owner's own, whose accounts are open by now.
      funds = await prepareFunds(client, action, costOf(client, action));
    }
  }
}

function orderInstruction(client: Client, action: OrderAction, accounts: Funds["accounts"]): Instruction {
  const { market, owner, payer = owner } = action;
  const input = { ...tablesOf(market), ...accounts, owner, payer, ...requestOf(action) };
  return action.toAuction
    ? generated.getPlaceOrderToAuctionInstruction(input, client)
    : generated.getPlaceOrderInstruction(input, client);
}

/** A bid pays for what fills at once, and escrows its price for the rest. */
function costOf(client: Client, action: OrderAction): Needs {
  const { market, side, lots, price } = action;
  if (side === "sell") return { tokens: { most: lots * market.terms.lotSize } };
  const quote = (): Promise<generated.Fill> => quoteBuy(client, { market, lots, limit: price });
  return {
    cash: quotedCost(client, action, lots * price, quote, (fill) => fill.cash + (lots - fill.lots) * price),
  };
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
  options: FundedAction & { order: OrderRef; assets?: Assets },
): Promise<Receipt> {
  const action = checked(options, { ...PAYOUT, order: ORDER_REF });
  const { market, owner, order, assets = "both" } = action;
  const { accounts, around, rethrow } = await prepareFunds(client, action, { assets });
  const input = { ...locate(market, order), ...accounts, owner, assets: ASSET_CODES[assets] };
  return execute(client, action, around(generated.getCancelOrderInstruction(input, client))).catch(rethrow);
}
