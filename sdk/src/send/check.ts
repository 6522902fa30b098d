import { LastcallError } from "../errors.js";
import { U64_MAX } from "../numbers.js";

/** Kit's encoders take numbers too, and a number above 2^53 has been rounded before it gets here. */
export function checkAmounts(amounts: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(amounts)) {
    if (value === null || (typeof value === "bigint" && value >= 0n && value <= U64_MAX)) continue;
    throw new LastcallError("InvalidAmount", `${name} must be a bigint from 0 to 2^64 - 1`);
  }
}
