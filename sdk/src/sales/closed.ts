// What is left of a closed sale: the transaction that closed it.
import type { Address } from "@solana/kit";
import { atBoxOffice, type Client } from "../client.js";
import * as boxOffice from "../generated/box-office/index.js";
import type { Amounts } from "../generated/index.js";
import { parseAddress } from "../input/values.js";
import { fetchMint, type Mints } from "../read/balances.js";
import { tryDecoding } from "../read/decoding.js";
import { loggedBy } from "../read/logs.js";
import { fetchOutcome } from "../read/transactions.js";

/** `collected` is all that it paid its organiser. */
export type ClosedSale = Mints & { collected: Amounts; lotSize: bigint };

/** Closing is normally a sale's last transaction, but anyone can name its address in a later one. */
const TRANSACTIONS_READ = 10;

/** Null if the node no longer has its closing. */
export async function fetchClosedSale(client: Client, address: Address): Promise<ClosedSale | null> {
  address = parseAddress(address, "sale");
  const { discriminator, getDecoder } = boxOffice.EVENTS.SaleClosed;
  const listed = await client.rpc.getSignaturesForAddress(address, { limit: TRANSACTIONS_READ }).send();
  for (const { signature } of listed.filter(({ err }) => !err)) {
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
