import type { Address } from "@solana/kit";
import { findMarketParts } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { parseAddress } from "../input/values.js";
import { batchOf, CLOCK, fetchAccounts, timeOf } from "./accounts.js";
import { type Order, orderAt, ordersOf } from "./book.js";
import { type Floor, floorsOf } from "./floors.js";
import { fetchExpecting, fetchMarket, listMarkets, type Market, marketOf } from "./market.js";

/** A market with its book and floors, all read at one slot. */
export type Snapshot = {
  market: Market;
  /** The chain's time at that slot. */
  now: bigint;
  floors: Floor[];
  /** Resting orders, best first. */
  bids: Order[];
  asks: Order[];
  /** Both sides' orders, with those that only wait to be claimed. */
  orders: Order[];
};

const MAX_READINGS = 8;

export async function fetchSnapshot(client: Client, address: Address): Promise<Snapshot> {
  address = parseAddress(address, "market");
  const parts = await findMarketParts(client, address);
  const wanted = [CLOCK, address, parts.ladder, parts.bids, parts.asks];
  for (let reading = 0; reading < MAX_READINGS; reading++) {
    const [clock, account, ladder, bids, asks] = await fetchExpecting(client, address, wanted);
    const market = marketOf(client, address, account);
    // Tables that came in later calls belong with the market only if it has not changed since.
    const wasSplit = batchOf(client).size < wanted.length;
    if (wasSplit && (await fetchMarket(client, address)).sequence !== market.sequence) continue;
    if (!ladder || !bids || !asks) {
      throw new LastcallError("RpcUnavailable", `The RPC node did not return the tables of ${address}`);
    }
    const now = timeOf(clock);
    const orders = [...ordersOf(market, "buy", bids, now), ...ordersOf(market, "sell", asks, now)];
    return { market, now, floors: floorsOf(market, ladder), ...booksOf(orders) };
  }
  throw new LastcallError(
    "RpcUnavailable",
    `The RPC node gives under ${wanted.length} accounts a call, and ${address} changes too fast to be read in parts`,
  );
}

/** The market as it is now. Its tables are downloaded only if it has changed since `held`. */
export async function refreshSnapshot(client: Client, held: Snapshot): Promise<Snapshot> {
  const { address, sequence } = held.market;
  const [clock, account] = await fetchExpecting(client, address, [CLOCK, address]);
  const [market, now] = [marketOf(client, address, account), timeOf(clock)];
  // A time that has gone back shows that `held` came from a false answer, or from before a reset.
  const isStale = market.sequence !== sequence || now < held.now;
  return isStale ? fetchSnapshot(client, address) : snapshotAt(held, now);
}

/** What an unchanged market has become by the chain's time `now`: its orders lapse by the clock alone. */
export function snapshotAt(snapshot: Snapshot, now: bigint): Snapshot {
  if (now <= snapshot.now) return snapshot;
  const orders = snapshot.orders.map((order) => orderAt(snapshot.market, order, now));
  return { ...snapshot, now, ...booksOf(orders) };
}

function booksOf(orders: Order[]): Pick<Snapshot, "orders" | "bids" | "asks"> {
  const resting = orders.filter((order) => order.isResting);
  return {
    orders,
    bids: resting.filter((order) => order.side === "buy"),
    asks: resting.filter((order) => order.side === "sell"),
  };
}

/** `owner`'s orders in every market. It downloads every book that has orders. */
export async function listOrders(client: Client, owner: Address): Promise<Order[]> {
  owner = parseAddress(owner, "owner");
  return listOrdersIn(client, await listMarkets(client), owner);
}

export async function listOrdersIn(client: Client, among: Market[], owner: Address): Promise<Order[]> {
  const markets = among.filter((market) => market.account.state.lastOrderId > 0n);
  const books = markets.flatMap((market) => [
    { market, side: "buy" as const, address: market.account.bids },
    { market, side: "sell" as const, address: market.account.asks },
  ]);
  const [clock, ...accounts] = await fetchAccounts(client, [CLOCK, ...books.map((book) => book.address)]);
  return books.flatMap(({ market, side }, index) => {
    const account = accounts[index];
    const orders =
      account?.owner === client.programAddress ? ordersOf(market, side, account, timeOf(clock)) : [];
    return orders.filter((order) => order.owner === owner);
  });
}
