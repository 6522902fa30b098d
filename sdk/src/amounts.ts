// Amounts as people type and read them. No step goes through a JavaScript number.
import { LastcallError } from "./errors.js";
import { mixesScripts, toAsciiNumber } from "./input/digits.js";
import { amount, integer, text } from "./input/values.js";
import { U64_MAX } from "./numbers.js";

export const DEFAULT_SLIPPAGE_BPS = 100n;

const MAX_TYPED_LENGTH = 300;

const PLAIN = /^(\d*)(?:[.,](\d*))?$/;
/** One mark before exactly three digits is a decimal point to some people, and groups thousands to others. */
const AMBIGUOUS = /^([1-9]\d{0,2})[.,](\d{3})$/;
const GROUPED = /^([1-9]\d{0,2}([,. '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;

const decimalPlaces = integer(0, 255);

function invalid(message: string): LastcallError {
  return new LastcallError("InvalidAmount", message);
}

/** Reads whole units ("12.50", "12,50", "1,250.00", "1 250", "۳۰") as atoms, or throws the reason why not. */
export function parseAmount(typed: string, decimals: number): bigint {
  decimals = decimalPlaces(decimals, "decimals");
  if (text(typed, "The amount").trim().length > MAX_TYPED_LENGTH) throw invalid("That amount is too long");
  if (mixesScripts(typed)) throw invalid("Use the digits of one script");
  const [whole, fraction] = split(toAsciiNumber(typed), decimals);
  const significant = fraction.replace(/0+$/, "");
  if (significant.length > decimals) {
    throw invalid(decimals === 0 ? "Use a whole number" : `Use at most ${decimals} decimal places`);
  }
  const atoms = BigInt(whole + significant.padEnd(decimals, "0"));
  if (atoms > U64_MAX) throw invalid("That amount is too large");
  return atoms;
}

function split(typed: string, decimals: number): [whole: string, fraction: string] {
  if (typed === "") throw invalid("Enter an amount");
  if (typed.startsWith("-")) throw invalid("An amount cannot be negative");
  const [, before, after] = AMBIGUOUS.exec(typed) ?? [];
  if (before !== undefined && after !== undefined) {
    const small = after.endsWith("0") ? formatAmount(BigInt(before + after), 3) : `${before}.${after}0`;
    const choices = decimals === 0 && after !== "000" ? before + after : `${before}${after} or ${small}`;
    throw invalid(`"${typed}" can be read in two ways. Write ${choices}`);
  }
  const plain = PLAIN.exec(typed);
  if (plain && /\d/.test(typed)) return [plain[1] ?? "", plain[2] ?? ""];
  const grouped = GROUPED.exec(typed);
  if (grouped?.[1]) return [grouped[1].replace(/\D/g, ""), grouped[3] ?? ""];
  throw invalid(`Use digits only, such as ${decimals === 0 ? "12" : "12.5"}`);
}

/** Writes atoms as whole units, exactly and without grouping. */
export function formatAmount(atoms: bigint, decimals: number): string {
  if (typeof atoms !== "bigint") throw invalid("atoms must be a bigint");
  decimals = decimalPlaces(decimals, "decimals");
  if (atoms < 0n) return `-${formatAmount(-atoms, decimals)}`;
  const unit = 10n ** BigInt(decimals);
  const fraction = (atoms % unit).toString().padStart(decimals, "0").replace(/0+$/, "");
  return fraction ? `${atoms / unit}.${fraction}` : `${atoms / unit}`;
}

/** The most to pay, given a quote. */
export function addSlippage(cash: bigint, bps: bigint = DEFAULT_SLIPPAGE_BPS): bigint {
  return cash + slippage(cash, bps);
}

/** The least to accept, given a quote. */
export function subtractSlippage(cash: bigint, bps: bigint = DEFAULT_SLIPPAGE_BPS): bigint {
  const slipped = slippage(cash, bps);
  if (bps > 10_000n) throw invalid("bps must be at most 10000, which is all of the cash");
  return cash - slipped;
}

function slippage(cash: bigint, bps: bigint): bigint {
  return (amount(cash, "cash") * amount(bps, "bps")) / 10_000n;
}
