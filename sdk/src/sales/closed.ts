// What is left of a closed sale: the transaction that closed it.
import type { Address, Signature } from "@solana/kit";
import { findSaleAddress } from "../addresses.js";
import { atBoxOffice, type Client } from "../client.js";
import * as boxOffice from "../generated/box-office/index.js";
import type { Amounts } from "../generated/index.js";
import { parseAddress } from "../input/values.js";
import { fetchMint, type Mints } from "../read/balances.js";
import { tryDecoding } from "../read/decoding.js";
import { loggedBy } from "../read/logs.js";
import { ANY_VERSION, fetchOutcome } from "../read/transactions.js";

/** `collected` is all that it paid its organiser. */
export type ClosedSale = Mints & { collected: Amounts; lotSize: bigint };

/** What a sale's address is derived from. */
export type SaleOrigin = { market: Address; organiser: Address };

/** Places among the accounts of `close_sale`. */
const [MARKET, ORGANISER] = [2, 16];

/** Closing is normally a sale's last transaction, but anyone can name its address in a later one. */
const TRANSACTIONS_READ = 10;

/** Null if the node no longer has its closing. */
export async function fetchClosedSale(client: Client, address: Address): Promise<ClosedSale | null> {
  address = parseAddress(address, "sale");
  const { discriminator, getDecoder } = boxOffice.EVENTS.SaleClosed;
  for (const signature of await listLatest(client, address)) {
    const logs = (await fetchOutcome(client, signature))?.logs ?? [];
    const closing = loggedBy(atBoxOffice(client).programAddress, logs)
      .map((bytes) => tryDecoding(bytes, getDecoder(), discriminator))
      .find((event) => event?.sale === address);
    if (!closing) continue;
    const { cashMint, tokenMint, collected, lotSize } = closing;
    return {
      cash: await fetchMint(client, cashMint),
      token: await fetchMint(client, tokenMint),
      collected,
      lotSize,
    };
  }
  return null;
}

/** A closed sale's market and organiser, which lead to its record. Null if the node no longer has its closing. */
export async function fetchSaleOrigin(client: Client, address: Address): Promise<SaleOrigin | null> {
  address = parseAddress(address, "sale");
  const config = { encoding: "json", maxSupportedTransactionVersion: ANY_VERSION } as const;
  for (const signature of await listLatest(client, address)) {
    const found = await client.rpc.getTransaction(signature, config).send();
    if (!found) continue;
    const { accountKeys, instructions } = found.transaction.message;
    const loaded = found.meta?.loadedAddresses;
    const keys = [...accountKeys, ...(loaded?.writable ?? []), ...(loaded?.readonly ?? [])];
    for (const { accounts } of instructions) {
      const [market, organiser] = [MARKET, ORGANISER].map((place) => keys[accounts[place] ?? keys.length]);
      if (market && organiser && (await findSaleAddress(client, market, organiser)) === address)
        return { market, organiser };
    }
  }
  return null;
}

async function listLatest(client: Client, address: Address): Promise<Signature[]> {
  const listed = await client.rpc.getSignaturesForAddress(address, { limit: TRANSACTIONS_READ }).send();
  return listed.filter(({ err }) => !err).map(({ signature }) => signature);
}
