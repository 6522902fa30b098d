// The program's two number formats, as bigints.
import type { Fixed, Scaled } from "./generated/index.js";

/** The unit of `c`, of votes, of `cStep` and of an exit's portion. */
export const BILLION = 1_000_000_000n;
/** Providers hold fractions of a lot, which are given in millionths. */
export const MICROLOTS_PER_LOT = 1_000_000n;
export const U64_MAX = 2n ** 64n - 1n;
export const I64_MAX = 2n ** 63n - 1n;

export function fromFixed({ whole, fraction }: Fixed): Scaled {
  return { digits: (whole << 64n) | fraction, shift: -64n };
}

/** Exactly, for one that is not negative. */
export function fromDouble(value: number): Scaled {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0] ?? 0n;
  const [exponent, fraction] = [bits >> 52n, BigInt.asUintN(52, bits)];
  return exponent === 0n
    ? { digits: fraction, shift: -1_074n }
    : { digits: fraction | (1n << 52n), shift: exponent - 1_075n };
}

export function times(left: Scaled, right: Scaled | bigint): Scaled {
  const { digits, shift } = typeof right === "bigint" ? { digits: right, shift: 0n } : right;
  return { digits: left.digits * digits, shift: left.shift + shift };
}

export function dividedBy(left: Scaled, right: Scaled): Scaled {
  return { digits: (left.digits << 128n) / right.digits, shift: left.shift - right.shift - 128n };
}

/** To the nearest whole number, since a price of 50 is stored as 49.999… */
export function rounded({ digits, shift }: Scaled): bigint {
  return ((digits << (shift + 1n)) + 1n) >> 1n;
}

/** To the 64 significant bits that the program keeps. */
export function truncated({ digits, shift }: Scaled): Scaled {
  const excess = BigInt(digits.toString(2).length - 64);
  return { digits: digits >> excess, shift: shift + excess };
}

/** As a `Fixed`'s 128 bits, of which the lower 64 are the fraction. It stops at the largest. */
export function bitsOf({ digits, shift }: Scaled): bigint {
  return least(digits << (shift + 64n), 2n ** 128n - 1n);
}

export function ceiling(bits: bigint): bigint {
  return least((bits + U64_MAX) >> 64n, U64_MAX);
}

/** The bits of the nearest whole number, if only rounding can have kept the amount from it. */
export function snapped(bits: bigint): bigint {
  const tolerance = greatest(least(bits >> 64n, 2n ** 24n) << 20n, 2n ** 32n);
  const fraction = bits & U64_MAX;
  if (fraction <= tolerance) return bits - fraction;
  return 2n ** 64n - fraction <= tolerance ? ceiling(bits) << 64n : bits;
}

export const dividedUp = (top: bigint, bottom: bigint): bigint => (top + bottom - 1n) / bottom;
export const least = (left: bigint, right: bigint): bigint => (left < right ? left : right);
export const greatest = (left: bigint, right: bigint): bigint => (left > right ? left : right);
