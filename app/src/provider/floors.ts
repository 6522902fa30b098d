import type { Market } from "@lastcall/sdk";
import { formatCash } from "../lib/format";

/** The program refuses such a floor too; this names the two nearest that it would take. */
export function floorTooPrecise({ cash }: Market, floor: bigint): string | false {
  const step = 10n ** BigInt(Math.max(String(floor).length - 3, 0));
  const below = floor - (floor % step);
  const [low, high] = [below, below + step].map((price) => formatCash(cash, price, "exact"));
  return below !== floor && `A floor has at most three significant digits. Try ${low} or ${high}`;
}
