import type { Currency } from "../../lib/format";
import { readAmount, type Reading } from "../../lib/input";

/** The lowest offer that a market accepts. It can never change, so one above `price` would refuse sane offers for good. */
export function readReservePrice(cash: Currency, text: string, price: bigint | undefined): Reading {
  return readAmount(
    text,
    cash.decimals,
    (value) => price !== undefined && value > price && "At most the price",
  );
}
