import type { Address } from "@solana/kit";
import { bytesOf, derive } from "../addresses.js";
import { atBoxOffice, type Client } from "../client.js";
import { DOOR_SEED, ENTRANCE_SEED, PASS_SEED } from "../generated/box-office/index.js";

export async function findEntranceAddress(client: Client, market: Address): Promise<Address> {
  return derive(atBoxOffice(client), ENTRANCE_SEED, bytesOf(market, "market"));
}

export async function findPassAddress(client: Client, entrance: Address, holder: Address): Promise<Address> {
  return derive(atBoxOffice(client), PASS_SEED, bytesOf(entrance, "entrance"), bytesOf(holder, "holder"));
}

export async function findDoorAddress(client: Client, entrance: Address, key: Address): Promise<Address> {
  return derive(atBoxOffice(client), DOOR_SEED, bytesOf(entrance, "entrance"), bytesOf(key, "key"));
}
