import { type Details, LastcallError, type Refusals } from "../errors.js";
import { REFUSALS as BOX_OFFICE_REFUSALS } from "../generated/box-office/index.js";
import { REFUSALS as EXCHANGE_REFUSALS } from "../generated/index.js";

/** The error with this number, if there is one. The exchange's start at 6000, and the box office's at 7000. */
export function refusalOf(number: number, details: Details = {}): LastcallError | undefined {
  const refusals: Partial<Record<number, Refusals[keyof Refusals]>> = {
    ...EXCHANGE_REFUSALS,
    ...BOX_OFFICE_REFUSALS,
  };
  const refusal = refusals[number];
  return refusal && new LastcallError(refusal.name, refusal.message, { ...details, number });
}
