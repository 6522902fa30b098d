import { type Address, getAddressDecoder, getArrayDecoder, type ReadonlyUint8Array } from "@solana/kit";
import { getBookDecoder, getOrderDecoder, Side as SideCode } from "../generated/index.js";
import type { Amounts } from "../generated/index.js";
import type { Market } from "./market.js";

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
  /** False once it has filled or lapsed, or the market is settled. */
  isResting: boolean;
  /** What its fills earned, with any escrow that it no longer needs. */
  claimable: Amounts;
};

const FOR_EVER = 2n ** 63n - 1n;

export const sideCodeOf = (side: Side): SideCode => (side === "buy" ? SideCode.Buy : SideCode.Sell);
export const sideOf = (code: SideCode): Side => (code === SideCode.Buy ? "buy" : "sell");

/** One side's orders, best first, with those that only wait to be claimed. */
export function ordersOf(market: Market, side: Side, data: ReadonlyUint8Array, now: bigint): Order[] {
  const [{ head }, offset] = getBookDecoder().read(data, 0);
  const rows = getArrayDecoder(getOrderDecoder(), { size: head.slots.used }).decode(data, offset);
  const orders = rows.flatMap(({ id, owner, price, lots, filled, goodTill, owed }, row): Order[] => {
    if (id === 0n) return [];
    const isResting = lots > 0n && now <= goodTill && !market.auction;
    const released = isResting ? 0n : lots;
    const claimable =
      side === "buy"
        ? { ...owed, cash: owed.cash + released * price }
        : { ...owed, tokens: owed.tokens + released * market.terms.lotSize };
    return [
      {
        ...{ side, row, id, price, lots, isResting, claimable },
        market: market.address,
        owner: getAddressDecoder().decode(owner),
        filled: BigInt(filled),
        goodTill: goodTill === FOR_EVER ? null : goodTill,
      },
    ];
  });
  const direction = side === "buy" ? -1n : 1n;
  return orders.sort((a, b) => Number((a.price - b.price) * direction || a.id - b.id));
}
