// SOL, which a market can hold only as wrapped tokens.
import { type Address, address } from "@solana/kit";
import type { Client } from "../client.js";
import { greatest } from "../numbers.js";
import type { RawAccount } from "../read/accounts.js";
import { maxPriorityLamports } from "../send/fees.js";

/** Wrapped SOL under Token. Token-2022 has a mint of its own for it. */
export const NATIVE_MINT: Address = address("So11111111111111111111111111111111111111112");
const NATIVE_MINT_2022: Address = address("9pan9bMn5HatX4EJdBwg9VgCa7Uz5HL8N1m5D3NdXejP");

/** Rent is for an account's data and 128 bytes. These cover the wallet, two token accounts and a new position. */
const KEPT_BYTES = 1_250n;
/** The owner's and a payer's. */
const SIGNATURE_FEES = 10_000n;

export function isNativeMint(mint: Address): boolean {
  return mint === NATIVE_MINT || mint === NATIVE_MINT_2022;
}

/** The lamports that a wallet can wrap, and still pay the fee and rent of any action on a market. */
export async function fetchSpareLamports(
  client: Client,
  wallet: RawAccount | null | undefined,
): Promise<bigint> {
  if (!wallet) return 0n;
  const rent = await client.rpc.getMinimumBalanceForRentExemption(KEPT_BYTES).send();
  return greatest(wallet.lamports - rent - SIGNATURE_FEES - maxPriorityLamports(client), 0n);
}
