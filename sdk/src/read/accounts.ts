import {
  type Address,
  address,
  type Base58EncodedBytes,
  containsBytes,
  getBase58Decoder,
  getBase64Encoder,
  getI64Decoder,
  type ReadonlyUint8Array,
} from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { FORMAT_VERSION } from "../generated/index.js";

export const CLOCK = address("SysvarC1ock11111111111111111111111111111111");
const CLOCK_TIME_OFFSET = 32;
const VERSION_OFFSET = 8;
const ACCOUNTS_PER_REQUEST = 100;

export type RawAccount = { address: Address; owner: Address; data: ReadonlyUint8Array };

/** Up to a hundred accounts are read at one slot, so they agree with each other. */
export async function fetchAccounts({ rpc }: Client, addresses: Address[]): Promise<(RawAccount | null)[]> {
  const accounts: (RawAccount | null)[] = [];
  for (const batch of inBatches(addresses, ACCOUNTS_PER_REQUEST)) {
    const { value } = await rpc.getMultipleAccounts(batch, { encoding: "base64" }).send();
    for (const [index, address] of batch.entries()) {
      const found = value[index];
      accounts.push(found ? { address, owner: found.owner, data: fromBase64(found.data[0]) } : null);
    }
  }
  return accounts;
}

/** The program's accounts of one type, in the format that this SDK knows. */
export async function searchAccounts(
  { rpc, programAddress }: Client,
  discriminator: ReadonlyUint8Array,
  match?: { offset: bigint; address: Address },
): Promise<RawAccount[]> {
  const prefix = getBase58Decoder().decode(new Uint8Array([...discriminator, FORMAT_VERSION]));
  const filters = [{ offset: 0n, address: prefix }, ...(match ? [match] : [])].map(({ offset, address }) => ({
    memcmp: { offset, bytes: address as Base58EncodedBytes, encoding: "base58" as const },
  }));
  const found = await rpc.getProgramAccounts(programAddress, { encoding: "base64", filters }).send();
  return found.map(({ pubkey, account }) => ({
    address: pubkey,
    owner: account.owner,
    data: fromBase64(account.data[0]),
  }));
}

/** Whether this is the program's account of the given type. Throws if its format is unknown. */
export function isProgramAccount(
  { programAddress }: Client,
  account: RawAccount | null | undefined,
  discriminator: ReadonlyUint8Array,
): account is RawAccount {
  if (account?.owner !== programAddress || !containsBytes(account.data, discriminator, 0)) return false;
  const version = account.data[VERSION_OFFSET];
  if (version === FORMAT_VERSION) return true;
  throw new LastcallError(
    "UnknownFormatVersion",
    `${account.address} has format version ${String(version)}, and this SDK reads version ${FORMAT_VERSION}`,
  );
}

export function timeOf(clock: RawAccount | null | undefined): bigint {
  if (!clock) throw new LastcallError("RpcUnavailable", "The RPC node did not return the chain's clock");
  return getI64Decoder().decode(clock.data, CLOCK_TIME_OFFSET);
}

/** Unix seconds by the chain's clock, which is the only one that deadlines follow. */
export async function fetchTime(client: Client): Promise<bigint> {
  const [clock] = await fetchAccounts(client, [CLOCK]);
  return timeOf(clock);
}

export function fromBase64(text: string): ReadonlyUint8Array {
  return getBase64Encoder().encode(text);
}

export function* inBatches<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
