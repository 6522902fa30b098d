import { findAssociatedTokenPda } from "@solana-program/token";
import {
  type Address,
  getAddressEncoder,
  getProgramDerivedAddress,
  getU64Encoder,
  type ReadonlyUint8Array,
} from "@solana/kit";
import { atBoxOffice, type Client } from "./client.js";
import { SALE_SEED } from "./generated/box-office/index.js";
import * as generated from "./generated/index.js";
import { amount, mintObject, parseAddress } from "./input/values.js";

type Program = Pick<Client, "programAddress">;

export const bytesOf = (address: Address, name: string): ReadonlyUint8Array =>
  getAddressEncoder().encode(parseAddress(address, name));

export async function derive({ programAddress }: Program, ...seeds: ReadonlyUint8Array[]): Promise<Address> {
  const [address] = await getProgramDerivedAddress({ programAddress, seeds });
  return address;
}

export async function findMarketAddress(program: Program, creator: Address, id: bigint): Promise<Address> {
  return derive(
    program,
    generated.MARKET_SEED,
    bytesOf(creator, "creator"),
    getU64Encoder().encode(amount(id, "id")),
  );
}

export async function findProviderAddress(
  program: Program,
  market: Address,
  owner: Address,
): Promise<Address> {
  return derive(program, generated.PROVIDER_SEED, bytesOf(market, "market"), bytesOf(owner, "owner"));
}

export async function findSaleAddress(client: Client, market: Address, organiser: Address): Promise<Address> {
  return derive(atBoxOffice(client), SALE_SEED, bytesOf(market, "market"), bytesOf(organiser, "organiser"));
}

export type MarketParts = Record<"ladder" | "roster" | "bids" | "asks" | "cashVault" | "tokenVault", Address>;

export async function findMarketParts(program: Program, market: Address): Promise<MarketParts> {
  const part = (seed: Uint8Array): Promise<Address> => derive(program, seed, bytesOf(market, "market"));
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
  asset: { mint: Address; program: Address },
  owner: Address,
): Promise<Address> {
  mintObject(asset, "asset");
  const [address] = await findAssociatedTokenPda({
    owner: parseAddress(owner, "owner"),
    mint: parseAddress(asset.mint, "mint"),
    tokenProgram: parseAddress(asset.program, "program"),
  });
  return address;
}
