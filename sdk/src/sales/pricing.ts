// The pricing rule, to the atom that of programs/box-office/src/sales/pricing.rs. It is for showing: the program prices.
import { PERIODS } from "../generated/box-office/index.js";
import { amount, integer } from "../input/values.js";
import { dividedUp, greatest, least } from "../numbers.js";
import { checkTime } from "../read/market.js";
import { type NamedSaleTerms, resolveSaleTerms } from "./terms.js";

export { PERIODS };

/** The plan counts in 75ths of the seats, and falls by 2 of them in each period: 0.8 / 30. */
const PLAN_PARTS = 75n;
const PLAN_FALL = 2n;

/** One of a sale's asks. */
export type Rung = { lots: bigint; price: bigint };

type Span = { opened: bigint; retrieval: bigint };

/** The seats that should be left in this period, rounded up. */
export function plannedStock(terms: NamedSaleTerms, period: number): bigint {
  return dividedUp(planInParts(resolveSaleTerms(terms).seats, period), PLAN_PARTS);
}

/** Asks of 1, 2, 4, … tickets for all that is unsold, cheapest first. The last takes the rest. */
export function rungsOf(terms: NamedSaleTerms, period: number, unsold: bigint): Rung[] {
  const { seats, list, lowest, highest } = resolveSaleTerms(terms);
  // The plan, and the stock at a rung's middle, are both doubled to be whole.
  const plan = 2n * planInParts(seats, period);
  const rungs: Rung[] = [];
  for (let left = amount(unsold, "unsold"), size = 1n; left > 0n; left -= size, size *= 2n) {
    const lots = least(size, left);
    const middle = PLAN_PARTS * (2n * left - (lots - 1n));
    const price = upToThreeDigits(dividedUp(list * plan ** 2n, middle ** 2n));
    rungs.push({ lots, price: least(greatest(price, lowest), highest) });
  }
  return rungs;
}

/** The period in which the chain's time `now` falls. The first covers all before it, and the last all after. */
export function periodAt({ opened, retrieval }: Span, now: bigint): number {
  checkTime(now);
  const elapsed = least(greatest(now, opened), retrieval - 1n) - opened;
  return Number((elapsed * BigInt(PERIODS)) / (retrieval - opened));
}

/** The first second of a period. That of period 30 is retrieval. */
export function periodStart({ opened, retrieval }: Span, period: number): bigint {
  const elapsed = BigInt(integer(0, PERIODS)(period, "period"));
  return opened + dividedUp((retrieval - opened) * elapsed, BigInt(PERIODS));
}

function planInParts(seats: bigint, period: number): bigint {
  return seats * (PLAN_PARTS - PLAN_FALL * BigInt(integer(0, PERIODS - 1)(period, "period")));
}

function upToThreeDigits(atoms: bigint): bigint {
  const step = 10n ** BigInt(Math.max(String(atoms).length - 3, 0));
  return dividedUp(atoms, step) * step;
}
