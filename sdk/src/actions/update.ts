// Many of one owner's orders in one instruction.
import type { Instruction } from "@solana/kit";
import type { Warning } from "../advice/warnings.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import {
  type Amounts,
  getUpdatedDecoder,
  getUpdateOrdersInstruction,
  type OrderRefArgs,
} from "../generated/index.js";
import { checked, listOf, shaped } from "../input/options.js";
import { optional } from "../input/values.js";
import { greatest } from "../numbers.js";
import { locate, type OrderRef, type Side } from "../read/book.js";
import { tablesOf } from "../read/market.js";
import { fetchSnapshot } from "../read/snapshot.js";
import { crankInstruction, FRONT_CRANK } from "../send/crank.js";
import type { Receipt } from "../send/deliver.js";
import { execute } from "../send/execute.js";
import { resultOf } from "../send/result.js";
import { fitsInTransaction } from "../send/sign.js";
import { ASSET_CODES, type Assets, type FundedAction, type Funds, prepareFunds } from "./funds.js";
import type { Cost } from "./fundsAccount.js";
import { WARNED, type Warned } from "./onWarnings.js";
import { PAYOUT } from "./optionRules.js";
import { NEW_ORDER, type NewOrder, ORDER_REF, type Placement, placementOf, requestOf } from "./orders.js";
import { sendWhole } from "./parts.js";

/** Done in this order, wholly or not at all. */
export type UpdateAction = FundedAction &
  Warned & {
    /** One that has filled is collected, and one that has gone is passed over. */
    cancel?: readonly OrderRef[];
    /** Paid what they are owed. */
    collect?: readonly OrderRef[];
    place?: readonly NewOrder[];
    /** What is taken out of the orders that are cancelled or collected. */
    assets?: Assets;
  };

/** Amounts are net. `updated` is null if the node keeps no history; the update was made all the same. */
export type UpdateReceipt = Receipt & {
  updated: { paidIn: Amounts; paidOut: Amounts; placements: Placement[] } | null;
  warnings: Warning[];
};

const REFS = optional(listOf(ORDER_REF));
const UPDATE = {
  ...PAYOUT,
  ...WARNED,
  cancel: REFS,
  collect: REFS,
  place: optional(listOf(shaped<NewOrder>(NEW_ORDER))),
};

/** Cancels, collects and places orders on both sides in one transaction. It moves nobody else's out of the way. */
export async function updateOrders(client: Client, options: UpdateAction): Promise<UpdateReceipt> {
  const action = checked(options, UPDATE);
  const { cancel, collect, place, assets } = action;
  if (!cancel && !collect && !place) {
    throw new LastcallError("InvalidOption", "Give at least one of cancel, collect and place");
  }
  const funds = await prepareFunds(client, action, {
    assets: place?.length ? "both" : assets,
    cash: costOf(client, action, "buy"),
    tokens: costOf(client, action, "sell"),
  });
  const instructions = funds.around(updateInstruction(client, action, funds));
  if (!fitsBehindCrank(client, action, instructions)) {
    throw new LastcallError(
      "InvalidOption",
      "These changes do not fit in one transaction. Send fewer at once",
    );
  }
  const receipt = await sendWhole(action, (vet) =>
    execute(client, action, instructions, vet).catch(funds.rethrow),
  );
  const updated = await resultOf(client, receipt, getUpdatedDecoder(), ({ name, data }) =>
    name === "OrdersUpdated" ? { paidIn: data.paidIn, paidOut: data.paidOut, placements: data.placed } : null,
  );
  return { ...receipt, updated: updated && { ...updated, placements: updated.placements.map(placementOf) } };
}

export function updateInstruction(client: Client, action: UpdateAction, { accounts }: Funds): Instruction {
  const { market, owner, payer = owner, cancel = [], collect = [], place = [], assets = "both" } = action;
  const encoded = (order: OrderRef): OrderRefArgs => locate(market, order).order;
  const changes = {
    cancel: cancel.map(encoded),
    collect: collect.map(encoded),
    place: place.map((order) => ({ request: requestOf(order), toAuction: order.toAuction ?? false })),
    assets: ASSET_CODES[assets],
  };
  return getUpdateOrdersInstruction({ ...tablesOf(market), ...accounts, owner, payer, ...changes }, client);
}

export function fitsBehindCrank(client: Client, action: FundedAction, instructions: Instruction[]): boolean {
  const crank = crankInstruction(client, action.market, FRONT_CRANK);
  return fitsInTransaction(client, action.payer ?? action.owner, [crank, ...instructions]);
}

/** At most one side's new orders in full, and now that less the escrow of those that they replace. */
function costOf(
  client: Client,
  { market, cancel = [], place = [], assets }: UpdateAction,
  side: Side,
): Cost | undefined {
  const escrow = (orders: readonly Pick<NewOrder, "side" | "lots" | "price">[]): bigint =>
    orders
      .filter((order) => order.side === side)
      .reduce((sum, { lots, price }) => sum + lots * (side === "buy" ? price : market.terms.lotSize), 0n);
  const most = escrow(place);
  const expect = async (): Promise<bigint> => {
    if (assets === (side === "buy" ? "tokens" : "cash")) return most;
    const { orders } = await fetchSnapshot(client, market.address);
    return greatest(most - escrow(orders.filter(({ id }) => cancel.some((order) => order.id === id))), 0n);
  };
  return most > 0n ? { most, expect } : undefined;
}
