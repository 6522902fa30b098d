import { type Address, getAddressDecoder } from "@solana/kit";
import type { Client } from "../client.js";
import * as generated from "../generated/index.js";
import { type Amounts, Side as SideCode } from "../generated/index.js";
import { RANK_BYTES } from "../layout.js";
import { CLOCK, fetchAccounts, type RawAccount, timeOf } from "./accounts.js";
import type { Market } from "./market.js";
import { readRows, type Table } from "./tables.js";

/** A bid buys and an ask sells. */
export type Side = "buy" | "sell";

/** Where to find an order. */
export type OrderRef = { side: Side; row: number; id: bigint };

export type Order = OrderRef & {
  market: Address;
  owner: Address;
  price: bigint;
  /** Lots that have not filled. */
  lots: bigint;
  /** Lots filled since it came to rest. */
  filled: bigint;
  goodTill: bigint | null;
  /** An ask whose unsold lots join the closing auction. */
  toAuction: boolean;
  /** False once it has filled or lapsed, or the market is settled. */
  isResting: boolean;
  /** What its fills earned, with any escrow that it no longer needs. */
  claimable: Amounts;
};

const FOR_EVER = 2n ** 63n - 1n;

export const sideCodeOf = (side: Side): SideCode => (side === "buy" ? SideCode.Buy : SideCode.Sell);
export const sideOf = (code: SideCode): Side => (code === SideCode.Buy ? "buy" : "sell");

export function bookOf({ account }: Market, side: Side): Address {
  return side === "buy" ? account.bids : account.asks;
}

export function locate(
  market: Market,
  { side, row, id }: OrderRef,
): { market: Address; book: Address; order: generated.OrderRef } {
  return { market: market.address, book: bookOf(market, side), order: { side: sideCodeOf(side), row, id } };
}

/** An order as the account stores it. */
type Row = generated.Order & { row: number };

const BOOK: Table<generated.Book, generated.Order> = {
  name: "order book",
  discriminator: generated.BOOK_DISCRIMINATOR,
  getDecoder: generated.getBookDecoder,
  getRowDecoder: generated.getOrderDecoder,
  sizeOf: ({ head }, rowBytes) => ({ rows: head.slots.used, bytes: head.capacity * (rowBytes + RANK_BYTES) }),
  isWhole: ({ head }, rows) => rows.filter(({ id }) => id !== 0n).length === head.slots.occupied,
};

function rowsOf(market: Market, book: RawAccount): Row[] {
  return readRows(BOOK, market, book)
    .map((order, row) => ({ ...order, row }))
    .filter(({ id }) => id !== 0n);
}

/** One side's rows, and the chain's time at the same slot. */
export async function fetchBook(
  client: Client,
  market: Market,
  side: Side,
): Promise<{ rows: Row[]; now: bigint }> {
  const [clock, book] = await fetchAccounts(client, [CLOCK, bookOf(market, side)]);
  return { rows: book?.owner === client.programAddress ? rowsOf(market, book) : [], now: timeOf(clock) };
}

/** Best first. */
export function rank(side: Side, rows: Row[]): Row[] {
  const direction = side === "buy" ? -1n : 1n;
  return [...rows].sort((a, b) => Number((a.price - b.price) * direction || a.id - b.id));
}

/** One side's orders, best first, with those that only wait to be claimed. */
export function ordersOf(market: Market, side: Side, book: RawAccount, now: bigint): Order[] {
  return rank(side, rowsOf(market, book)).map((row) => orderOf(market, side, row, now));
}

export function orderOf(market: Market, side: Side, stored: Row, now: bigint): Order {
  const { row, id, owner, price, lots, filled, goodTill, owed, nextVacant } = stored;
  const order = {
    ...{ side, row, id, price, lots, isResting: true, claimable: owed },
    market: market.address,
    owner: getAddressDecoder().decode(owner),
    filled: BigInt(filled),
    goodTill: goodTill === FOR_EVER ? null : goodTill,
    // An occupied row has no other use for this field.
    toAuction: nextVacant !== 0,
  };
  return orderAt(market, order, now);
}

/** The order as the time `now` leaves it. One that can no longer trade is owed its escrow. */
export function orderAt(market: Market, order: Order, now: bigint): Order {
  const { side, price, lots, goodTill, isResting, claimable: owed } = order;
  if (!isResting || (lots > 0n && now <= (goodTill ?? FOR_EVER) && !market.auction)) return order;
  const claimable =
    side === "buy"
      ? { ...owed, cash: owed.cash + lots * price }
      : { ...owed, tokens: owed.tokens + lots * market.terms.lotSize };
  return { ...order, isResting: false, claimable };
}
