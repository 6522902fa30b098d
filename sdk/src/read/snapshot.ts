import type { Address } from "@solana/kit";
import { findMarketParts } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { CLOCK, fetchAccounts, timeOf } from "./accounts.js";
import { type Order, ordersOf } from "./book.js";
import { type Floor, floorsOf } from "./floors.js";
import { listMarkets, type Market, marketOf } from "./market.js";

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

export async function fetchSnapshot(client: Client, address: Address): Promise<Snapshot> {
  const parts = await findMarketParts(client, address);
  const wanted = [CLOCK, address, parts.ladder, parts.bids, parts.asks];
  const [clock, account, ladder, bidBook, askBook] = await fetchAccounts(client, wanted);
  const market = marketOf(client, address, account);
  if (!ladder || !bidBook || !askBook) {
    throw new LastcallError("RpcUnavailable", `The RPC node did not return the tables of ${address}`);
  }
  const now = timeOf(clock);
  const bids = ordersOf(market, "buy", bidBook.data, now);
  const asks = ordersOf(market, "sell", askBook.data, now);
  return {
    market,
    now,
    floors: floorsOf(market, ladder.data),
    bids: bids.filter((order) => order.isResting),
    asks: asks.filter((order) => order.isResting),
    orders: [...bids, ...asks],
  };
}

/** `owner`'s orders in every market. It downloads every book that has orders. */
export async function listOrders(client: Client, owner: Address): Promise<Order[]> {
  const markets = (await listMarkets(client)).filter((market) => market.account.state.lastOrderId > 0n);
  const books = markets.flatMap((market) => [
    { market, side: "buy" as const, address: market.account.bids },
    { market, side: "sell" as const, address: market.account.asks },
  ]);
  const [clock, ...accounts] = await fetchAccounts(client, [CLOCK, ...books.map((book) => book.address)]);
  return books.flatMap(({ market, side }, index) => {
    const account = accounts[index];
    const orders = account ? ordersOf(market, side, account.data, timeOf(clock)) : [];
    return orders.filter((order) => order.owner === owner);
  });
}
