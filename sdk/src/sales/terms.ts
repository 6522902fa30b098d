// A sale's terms, from what its organiser names and the defaults.
import { LastcallError } from "../errors.js";
import * as boxOffice from "../generated/box-office/index.js";
import { checked, type Rules } from "../input/options.js";
import { amount, optional } from "../input/values.js";
import { dividedUp, least, U64_MAX } from "../numbers.js";

export const MAX_SEATS = BigInt(boxOffice.MAX_SEATS);
/** Seconds before an event's start at which its sales close, and its auction runs. */
export const DEFAULT_SALES_CLOSE = 3_600n;

/** Prices are cash atoms for one seat, which is one of the market's lots. */
export type SaleTerms = {
  seats: bigint;
  /** The price while sales keep to the plan. */
  list: bigint;
  lowest: bigint;
  highest: bigint;
};

export type NamedSaleTerms = Pick<SaleTerms, "seats" | "list"> & Partial<SaleTerms>;

export const SALE_TERMS: Rules<SaleTerms> = {
  seats: amount,
  list: amount,
  lowest: optional(amount),
  highest: optional(amount),
};

/** 60% of the list price, rounded up, and three times it. */
export function defaultLimits(list: bigint): Pick<SaleTerms, "lowest" | "highest"> {
  amount(list, "list");
  return { lowest: dividedUp(list * 3n, 5n), highest: least(list * 3n, U64_MAX) };
}

/** The auction's lowest price: half of the sale's, rounded up. */
export function defaultReservePrice(lowest: bigint): bigint {
  return dividedUp(amount(lowest, "lowest"), 2n);
}

export function checkSeats(seats: bigint): void {
  if (amount(seats, "seats") < 1n || seats > MAX_SEATS) {
    throw new LastcallError("InvalidSeats", `seats must be from 1 to ${MAX_SEATS}`);
  }
}

/** Refuses what the program would, and says which term is at fault. */
export function resolveSaleTerms(named: NamedSaleTerms): SaleTerms {
  const given = checked(named, SALE_TERMS);
  const defaults = defaultLimits(given.list);
  const { seats, list, lowest = defaults.lowest, highest = defaults.highest } = given;
  checkSeats(seats);
  const invalid = (message: string): LastcallError => new LastcallError("InvalidPrices", message);
  if (list === 0n) throw invalid("list must be above zero");
  if (lowest === 0n || lowest > list) throw invalid("lowest must be above zero, and at most list");
  if (highest < list) throw invalid("highest must be at least list");
  return { seats, list, lowest, highest };
}
