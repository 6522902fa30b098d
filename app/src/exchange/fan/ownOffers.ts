// Nothing stops a wallet from filling its own orders. That part of a trade is no sale, and must not be told as one.
import type { Fill, Order, Side, Snapshot } from "@lastcall/sdk";
import type { Address } from "@solana/kit";

type Book = Pick<Snapshot, "bids" | "asks">;
type Taker = { side: Side; owner: Address | undefined; fill: Fill };

/** The part of a fill that the taker's own orders supply. */
export type OwnPart = Pick<Fill, "lots" | "cash">;

const least = (left: bigint, right: bigint): bigint => (left < right ? left : right);

/** The resting orders that someone on `side` trades with, best first. */
export function ordersFacing({ bids, asks }: Book, side: Side): Order[] {
  return side === "buy" ? asks : bids;
}

/** The own part of a quote, whose lots from the book come off the front of the queue. */
export function expectedOwnPart(book: Book, taker: Taker): OwnPart {
  return total(ownOrdersInQueue(book, taker), taker.fill);
}

/**
 * The own part of a trade that has landed. The queue may have changed while the wallet asked, so it goes by what the
 * taker's orders have lost. One that has left the book, paid out or cancelled, counts for what was expected of it.
 */
export function actualOwnPart(before: Book, after: Pick<Snapshot, "orders">, taker: Taker): OwnPart {
  const shares = ownOrdersInQueue(before, taker).map(({ order, lots }) => {
    const now = after.orders.find(({ id }) => id === order.id);
    return { order, lots: now ? now.filled - order.filled : lots };
  });
  return total(shares, taker.fill);
}

type Share = { order: Order; lots: bigint };

/** Each of the taker's orders, with the lots that the fill would take from it. */
function ownOrdersInQueue(book: Book, { side, owner, fill }: Taker): Share[] {
  const shares: Share[] = [];
  let left = fill.bookLots;
  for (const order of ordersFacing(book, side)) {
    const lots = least(order.lots, left);
    left -= lots;
    if (order.owner === owner) shares.push({ order, lots });
  }
  return shares;
}

/** Others can fill the same orders, so no more counts than this fill took from the book. */
function total(shares: Share[], { bookLots }: Fill): OwnPart {
  const own = { lots: 0n, cash: 0n };
  for (const { order, lots } of shares) {
    const counted = least(lots, bookLots - own.lots);
    own.lots += counted;
    own.cash += counted * order.price;
  }
  return own;
}
