// Rules for single values. Types bind no caller in plain JavaScript, and Kit's encoders coerce what they are given.
import { type Address, isAddress, isKeyPairSigner, isTransactionSigner } from "@solana/kit";
import { type ErrorCode, LastcallError } from "../errors.js";
import { I64_MAX, U64_MAX } from "../numbers.js";

/** Returns the value to use, or throws an error that names the field. None repeats the value: it may be a secret. */
export type Rule<Value = unknown> = (value: unknown, name: string) => Value;

/** White space, and the invisible marks that come along when text is copied. */
const PADDING = /^[\s\p{Cf}]+|(?<![\s\p{Cf}])[\s\p{Cf}]+$/gu;
/** 64 bytes in base58, or as a key file lists them. */
const SECRET_KEY = /^(\w{85,88}|\[[\d\s,]{127,}\])$/;

const FINER_CLOCKS = { milliseconds: 10n ** 3n, microseconds: 10n ** 6n, nanoseconds: 10n ** 9n };
/** A time that a finer clock reads from 2001 to 2200 came from one. Others, which people use for "never", pass. */
const [YEAR_2001, YEAR_2200] = [1_000_000_000n, 7_258_118_400n];

function rule<Value>(code: ErrorCode, wanted: string, accepts: (value: unknown) => boolean): Rule<Value> {
  return (value, name) => {
    if (accepts(value)) return value as Value;
    throw new LastcallError(
      code,
      `${name} must be ${wanted}${value === undefined ? ", and is missing" : ""}`,
    );
  };
}

const isUpTo = (most: bigint) => (value: unknown) =>
  typeof value === "bigint" && value >= 0n && value <= most;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** Never a number: one above 2^53 has been rounded before it gets here. */
export const amount = rule<bigint>("InvalidAmount", "a bigint from 0 to 2^64 - 1", isUpTo(U64_MAX));

export const positiveAmount = rule<bigint>(
  "InvalidAmount",
  "a bigint from 1 to 2^64 - 1",
  (value) => value !== 0n && isUpTo(U64_MAX)(value),
);

const seconds = rule<bigint>(
  "InvalidAmount",
  "a bigint of Unix seconds, from 0 to 2^63 - 1",
  isUpTo(I64_MAX),
);

export const duration = rule<bigint>(
  "InvalidAmount",
  "a bigint of seconds, from 0 to 2^63 - 1",
  isUpTo(I64_MAX),
);

export const time: Rule<bigint> = (value, name) => {
  for (const [unit, ticks] of Object.entries(FINER_CLOCKS)) {
    const isNumeric = typeof value === "bigint" || typeof value === "number";
    if (isNumeric && value >= YEAR_2001 * ticks && value < YEAR_2200 * ticks) {
      throw new LastcallError("InvalidAmount", `${name} is in ${unit}: it must be a bigint of Unix seconds`);
    }
  }
  return seconds(value, name);
};

/** A small count, as a number or a bigint. */
export function integer(least: number, most: number): Rule<number> {
  const whole = rule<number | bigint>("InvalidAmount", `a whole number from ${least} to ${most}`, (value) => {
    const isWhole = typeof value === "bigint" || Number.isInteger(value);
    return isWhole && Number(value) >= least && Number(value) <= most;
  });
  return (value, name) => Number(whole(value, name));
}

export function oneOf<Choice>(choices: readonly Choice[], code: ErrorCode = "InvalidOption"): Rule<Choice> {
  return rule(code, `one of: ${choices.join(", ")}`, (value) => choices.includes(value as Choice));
}

export const exitKind = oneOf(["remove", "liquidate"]);

export const flag = rule<boolean>(
  "InvalidOption",
  "the boolean true or false",
  (it) => typeof it === "boolean",
);

export const text = rule<string>("InvalidOption", "a string", (value) => typeof value === "string");

export const callback = rule("InvalidOption", "a function", (value) => typeof value === "function");

export const abortSignal = rule(
  "InvalidOption",
  "an AbortSignal",
  (value) => isObject(value) && "throwIfAborted" in value,
);

export const signer = rule(
  "InvalidOption",
  "a Kit TransactionSigner, not an address or a key",
  (value) => isObject(value) && isTransactionSigner(value as { address: Address }),
);

export const keyPairSigner = rule(
  "InvalidOption",
  "a Kit KeyPairSigner, not an address or its bytes",
  (value) => isObject(value) && isKeyPairSigner(value as { address: Address }),
);

export const marketObject = rule(
  "InvalidOption",
  "a Market, as fetchMarket resolves to",
  (value) => isObject(value) && isObject(value.account),
);

export const saleObject = rule(
  "InvalidOption",
  "a Sale, as fetchSale resolves to",
  (value) => isObject(value) && isObject(value.account) && typeof value.organiser === "string",
);

export const entranceObject = rule(
  "InvalidOption",
  "an Entrance, as fetchEntrance resolves to",
  (value) => isObject(value) && typeof value.address === "string" && typeof value.ends === "bigint",
);

export const passObject = rule(
  "InvalidOption",
  "a Pass, as fetchPass resolves to",
  (value) => isObject(value) && typeof value.address === "string" && Array.isArray(value.admissions),
);

export const mintObject = rule(
  "InvalidOption",
  "a market's cash or token, or a Mint as fetchMint resolves to",
  (value) => isObject(value) && typeof value.mint === "string" && typeof value.program === "string",
);

/** Reads an address as it was typed or pasted. The error never repeats the text, which may be a secret key. */
export function parseAddress(value: unknown, name = "That"): Address {
  const invalid = (problem: string): LastcallError =>
    new LastcallError("InvalidAddress", `${name} ${problem}`);
  if (value === undefined) throw invalid("must be an address, and is missing");
  if (typeof value !== "string")
    throw invalid("is not an address: it must be a string, such as signer.address");
  const trimmed = value.replace(PADDING, "");
  if (isAddress(trimmed)) return trimmed;
  if (!SECRET_KEY.test(trimmed)) throw invalid("is not an address");
  throw invalid("is not an address. It may be a secret key, which you should give to nobody");
}

export function optional<Value>(inner: Rule<Value>): Rule<Value | undefined> {
  return (value, name) => (value === undefined ? value : inner(value, name));
}

/** For an option where null, too, means that there is none. */
export function nullable<Value>(inner: Rule<Value>): Rule<Value | null | undefined> {
  return (value, name) => (value === null ? value : optional(inner)(value, name));
}
