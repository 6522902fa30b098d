import { findAssociatedTokenPda } from "@solana-program/token";
import {
  type Address,
  getAddressEncoder,
  getProgramDerivedAddress,
  getU64Encoder,
  type ReadonlyUint8Array,
} from "@solana/kit";
import type { Client } from "./client.js";
import * as generated from "./generated/index.js";

type Program = Pick<Client, "programAddress">;

const bytesOf = (address: Address): ReadonlyUint8Array => getAddressEncoder().encode(address);

async function derive({ programAddress }: Program, ...seeds: ReadonlyUint8Array[]): Promise<Address> {
  const [address] = await getProgramDerivedAddress({ programAddress, seeds });
  return address;
}

export function findMarketAddress(program: Program, creator: Address, id: bigint): Promise<Address> {
  return derive(program, generated.MARKET_SEED, bytesOf(creator), getU64Encoder().encode(id));
}

export function findProviderAddress(program: Program, market: Address, owner: Address): Promise<Address> {
  return derive(program, generated.PROVIDER_SEED, bytesOf(market), bytesOf(owner));
}

export type MarketParts = Record<"ladder" | "roster" | "bids" | "asks" | "cashVault" | "tokenVault", Address>;

export async function findMarketParts(program: Program, market: Address): Promise<MarketParts> {
  const part = (seed: Uint8Array): Promise<Address> => derive(program, seed, bytesOf(market));
  return {
    ladder: await part(generated.LADDER_SEED),
    roster: await part(generated.ROSTER_SEED),
    bids: await part(generated.BIDS_SEED),
    asks: await part(generated.ASKS_SEED),
    cashVault: await part(generated.CASH_VAULT_SEED),
    tokenVault: await part(generated.TOKEN_VAULT_SEED),
  };
}

/** `owner`'s associated token account. */
export async function findTokenAccount(
  { mint, program }: { mint: Address; program: Address },
  owner: Address,
): Promise<Address> {
  const [address] = await findAssociatedTokenPda({ owner, mint, tokenProgram: program });
  return address;
}
