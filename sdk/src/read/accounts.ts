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
import { type Client, perClient } from "../client.js";
import { LastcallError } from "../errors.js";
import { FORMAT_VERSION } from "../generated/index.js";
import { VERSION_OFFSET } from "../layout.js";
import { isTooLarge, wasOversized } from "../transport/failures.js";
import { areTimes, damaged, decodeAccount } from "./decoding.js";

export const CLOCK = address("SysvarC1ock11111111111111111111111111111111");
const CLOCK_TIME_OFFSET = 32;
/** A market with its three tables and the clock, and also the limit of some providers' free plans. */
const SNAPSHOT_ACCOUNTS = 5;
/** So many accounts fit in one answer whatever their size. */
const LARGEST_ACCOUNTS = 4;

/** The most accounts that the node gives in one call, as far as its refusals have shown. */
export const batchOf = perClient(() => ({ size: 100 }));

export type RawAccount = { address: Address; owner: Address; lamports: bigint; data: ReadonlyUint8Array };

type Given = Pick<RawAccount, "owner" | "lamports"> & { data: readonly [string, "base64"] };

export function accountOf(address: Address, { owner, lamports, data }: Given): RawAccount {
  return { address, owner, lamports, data: fromBase64(data[0]) };
}

/** The accounts of one batch are read at one slot, so they agree with each other. No batch is older than the last. */
export async function fetchAccounts(client: Client, addresses: Address[]): Promise<(RawAccount | null)[]> {
  const allowed = batchOf(client);
  const accounts: (RawAccount | null)[] = [];
  let fitting = Infinity;
  while (accounts.length < addresses.length) {
    const batch = addresses.slice(accounts.length, accounts.length + Math.min(allowed.size, fitting));
    try {
      const { value } = await client.rpc.getMultipleAccounts(batch, { encoding: "base64" }).send();
      for (const [index, address] of batch.entries()) {
        const found = value[index];
        accounts.push(found ? accountOf(address, found) : null);
      }
    } catch (error) {
      if (wasOversized(error) && batch.length > SNAPSHOT_ACCOUNTS) {
        fitting = LARGEST_ACCOUNTS;
        continue;
      }
      if (batch.length === 1 || !isTooLarge(error)) throw error;
      const least = batch.length > SNAPSHOT_ACCOUNTS ? SNAPSHOT_ACCOUNTS : 1;
      allowed.size = Math.min(allowed.size, Math.max(least, Math.floor(batch.length / 2)));
    }
  }
  return accounts;
}

/** The program's accounts of one type, in the format that this SDK knows. `match` may be any bytes in base58. */
export async function searchAccounts(
  client: Client,
  discriminator: ReadonlyUint8Array,
  match?: { offset: bigint; address: string },
  format = FORMAT_VERSION,
): Promise<RawAccount[]> {
  const prefix = getBase58Decoder().decode(new Uint8Array([...discriminator, format]));
  const filters = [{ offset: 0n, address: prefix }, ...(match ? [match] : [])].map(({ offset, address }) => ({
    memcmp: { offset, bytes: address as Base58EncodedBytes, encoding: "base58" as const },
  }));
  const found = await client.rpc
    .getProgramAccounts(client.programAddress, { encoding: "base64", filters })
    .send();
  return found.map(({ pubkey, account }) => {
    const raw = accountOf(pubkey, account);
    if (containsBytes(raw.data, discriminator, 0)) return raw;
    throw damaged(raw, "of the type that was asked for");
  });
}

/** Those that have any of `addresses` at `offset`, at one request for each. Without `addresses`, all. */
export async function searchAccountsOf(
  client: Client,
  discriminator: ReadonlyUint8Array,
  { offset, addresses }: { offset: bigint; addresses: readonly Address[] | undefined },
  format?: number,
): Promise<RawAccount[]> {
  const matches = addresses ? [...new Set(addresses)].map((address) => ({ offset, address })) : [undefined];
  const found = await Promise.all(
    matches.map((match) => searchAccounts(client, discriminator, match, format)),
  );
  return found.flat();
}

/** Whether this is the program's account of the given type. Throws if it is of no type, or its format unknown. */
export function isProgramAccount(
  { programAddress }: Client,
  account: RawAccount | null | undefined,
  discriminator: ReadonlyUint8Array,
  format = FORMAT_VERSION,
): account is RawAccount {
  // A simulation shows an account that it has closed, with no lamports.
  if (account?.owner !== programAddress || account.lamports === 0n) return false;
  const parts = [account.data.subarray(0, VERSION_OFFSET), account.data.subarray(VERSION_OFFSET + 1)];
  const isOfType = containsBytes(account.data, discriminator, 0);
  // Each of the program's types has the format's number behind its discriminator.
  const isOfAnyType = isOfType || account.data[VERSION_OFFSET] === format;
  if (!isOfAnyType || !parts.every((part) => part.some(Boolean)))
    throw damaged(account, "one of the program's");
  if (isOfType) checkFormat(account, format);
  return isOfType;
}

export function checkFormat({ address, data }: RawAccount, format = FORMAT_VERSION): void {
  const version = data[VERSION_OFFSET];
  if (version === format) return;
  throw new LastcallError(
    "UnknownFormatVersion",
    `${address} has format version ${String(version)}, and this SDK reads version ${format}`,
  );
}

export function timeOf(clock: RawAccount | null | undefined): bigint {
  if (!clock) throw new LastcallError("RpcUnavailable", "The RPC node did not return the chain's clock");
  const read = (data: ReadonlyUint8Array): bigint => getI64Decoder().decode(data, CLOCK_TIME_OFFSET);
  return decodeAccount(
    clock,
    "the chain's clock",
    read,
    (time) => time >= 0n && areTimes(time) && clock.data.some(Boolean),
  );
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
