import { type Currency, formatCash } from "../../lib/format";
import { readAmount, type Reading } from "../../lib/input";

/** Why the program would refuse a floor of over three digits, with the two nearest that it would take. */
export function floorTooPrecise(cash: Currency, floor: bigint): string | false {
  const step = 10n ** BigInt(Math.max(String(floor).length - 3, 0));
  const below = floor - (floor % step);
  const [low, high] = [below, below + step].map((price) => formatCash(cash, price, "exact"));
  return below !== floor && `A floor has at most three significant digits. Try ${low} or ${high}`;
}

/** The floor that comes with a first deposit, at the price `spot`. */
export function readFirstFloor(cash: Currency, text: string, spot: bigint | undefined): Reading {
  return readAmount(text, cash.decimals, (value) =>
    spot && value > spot ? "A first floor cannot be above the price" : floorTooPrecise(cash, value),
  );
}

export const FIRST_FLOOR = {
  label: "Floor (optional)",
  hint: "Your money never buys tickets below this price.",
};
