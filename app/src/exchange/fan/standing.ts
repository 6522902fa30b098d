// Where an offer stands among all that the other side can choose from, the pool included.
import type { Market, Order, Side } from "@lastcall/sdk";
import { formatCash, formatTickets } from "../../lib/format";

/** The price that the next fan on the other side would meet: null if there is none, undefined until it is known. */
export type GoingPrice = bigint | null | undefined;

const WORDS = {
  buy: { first: "Yours is the highest offer. Waiting for a seller", better: "Sellers can get", move: "fall" },
  sell: { first: "Yours is the cheapest. Waiting for a buyer", better: "Buyers can pay", move: "rise" },
};

export function isBetter(side: Side, price: bigint, than: bigint): boolean {
  return side === "buy" ? price > than : price < than;
}

/** `queue` is the order's side of the book, best first. */
export function describeStanding(market: Market, order: Order, queue: Order[], going: GoingPrice): string {
  const { side, price, owner } = order;
  const words = WORDS[side];
  if (going === undefined) return "Waiting";
  const ahead = queue.slice(
    0,
    queue.findIndex(({ id }) => id === order.id),
  );
  // A quote can be a moment older than the book.
  const best = [going, ahead[0]?.price].find((other) => other && isBetter(side, other, price));
  if (best) {
    if (ahead[0]?.price === best && ahead[0].owner === owner) return "Behind a better offer of your own";
    return `${words.better} ${formatCash(market.cash, best)} now. Waiting for the price to ${words.move}`;
  }
  const lots = ahead.reduce((sum, other) => sum + other.lots, 0n);
  return lots > 0n ? `At the best price, behind ${formatTickets(lots)} offered earlier` : words.first;
}
