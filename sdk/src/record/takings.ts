// What an organiser's sale sold, apart from resales.
import type { Address } from "@solana/kit";
import type { Amounts } from "../generated/index.js";
import type { Extent, MarketRecord } from "./gathering.js";
import { ofType } from "./step.js";
import { amountsOf, excess, sum, type Volume, volumeOf } from "./sums.js";
import type { Trade } from "./trade.js";

/** A sale's books. `sold.cash` and `other` add up to `paid` and `owed`. */
export type SaleBooks = Omit<Extent, "isClosed"> & {
  organiser: Address;
  /** The sale's address, which is the seller in each of its trades. */
  sale: Address;
  /** The seats that were put on sale. */
  seats: bigint;
  sold: Volume;
  /** The part of `sold` that the auction sold. */
  inAuction: Volume;
  /** The cash atoms that the organiser has been paid. */
  paid: bigint;
  /** What the sale has earned and not yet paid. */
  owed: bigint;
  /** What it paid beyond its trades: cash that someone sent it, or the proceeds of trades in a gap. */
  other: bigint;
};

export type Takings = SaleBooks & {
  /** The sale's own, oldest first. They add up to `sold`. */
  trades: Trade[];
};

export function takingsOf(record: MarketRecord, organiser: Address, sale: Address): Takings {
  const { market, sequence, gaps } = record;
  const trades = record.trades.filter(({ seller }) => seller === sale);
  const sold = volumeOf(trades);
  const { seats, paid } = paymentsOf(record, sale);
  return {
    market,
    organiser,
    sale,
    sequence,
    seats,
    sold,
    inAuction: volumeOf(trades.filter(({ kind }) => kind === "auction")),
    paid: paid.cash,
    owed: excess(sold.cash, paid.cash),
    other: excess(paid.cash, sold.cash),
    trades,
    gaps,
  };
}

/** The lots that an organiser put into their sale, and all that it has paid them in the market's two mints. */
export function paymentsOf(
  { market, salePayments }: MarketRecord,
  sale: Address,
): { seats: bigint; paid: Amounts } {
  const own = salePayments.filter((payment) => payment.sale === sale);
  const recovered = ofType(own, "recovered").map(({ mint, amount }) => ({
    cash: mint === market.cashMint ? amount : 0n,
    tokens: mint === market.tokenMint ? amount : 0n,
  }));
  return {
    seats: sum(ofType(own, "stocked").map(({ lots }) => lots)),
    paid: amountsOf([...ofType(own, "collected").map(({ paid }) => paid), ...recovered]),
  };
}
