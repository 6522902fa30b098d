import type { Amounts } from "../generated/index.js";
import { greatest } from "../numbers.js";

/** Lots traded, and the cash atoms that they cost or fetched. */
export type Volume = { lots: bigint; cash: bigint };

export function volumeOf(parts: readonly Volume[]): Volume {
  return { lots: sum(parts.map(({ lots }) => lots)), cash: sum(parts.map(({ cash }) => cash)) };
}

export function amountsOf(parts: readonly Amounts[]): Amounts {
  return { cash: sum(parts.map(({ cash }) => cash)), tokens: sum(parts.map(({ tokens }) => tokens)) };
}

export function sum(parts: readonly bigint[]): bigint {
  return parts.reduce((total, part) => total + part, 0n);
}

/** By how much `left` is above `right`, or else zero. */
export function excess(left: bigint, right: bigint): bigint {
  return greatest(left - right, 0n);
}
