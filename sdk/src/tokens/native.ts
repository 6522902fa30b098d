// SOL, which a market can hold only as wrapped tokens.
import { type Address, address } from "@solana/kit";

/** Wrapped SOL under Token. Token-2022 has a mint of its own for it. */
export const NATIVE_MINT: Address = address("So11111111111111111111111111111111111111112");
const NATIVE_MINT_2022: Address = address("9pan9bMn5HatX4EJdBwg9VgCa7Uz5HL8N1m5D3NdXejP");

export function isNativeMint(mint: Address): boolean {
  return mint === NATIVE_MINT || mint === NATIVE_MINT_2022;
}
