import { type Address, containsBytes } from "@solana/kit";
import { atBoxOffice, type Client } from "../client.js";
import { EVENTS } from "../generated/box-office/index.js";
import type { Amounts } from "../generated/index.js";
import { parseAddress } from "../input/values.js";
import { loggedBy } from "../read/logs.js";
import { fetchOutcome } from "../read/transactions.js";

/** Closing is normally a sale's last transaction, but anyone can name its address in a later one. */
const TRANSACTIONS_READ = 10;

/** All that a closed sale paid its organiser. It comes from a log, so it is null if the node no longer has that. */
export async function fetchSaleTotals(client: Client, address: Address): Promise<Amounts | null> {
  address = parseAddress(address, "sale");
  const { discriminator, getDecoder } = EVENTS.SaleClosed;
  const listed = await client.rpc.getSignaturesForAddress(address, { limit: TRANSACTIONS_READ }).send();
  for (const { signature } of listed.filter(({ err }) => !err)) {
    const logs = (await fetchOutcome(client, signature))?.logs ?? [];
    const closing = loggedBy(atBoxOffice(client).programAddress, logs)
      .filter((bytes) => containsBytes(bytes, discriminator, 0))
      .map((bytes) => getDecoder().decode(bytes, discriminator.length))
      .find(({ sale }) => sale === address);
    if (closing) return closing.collected;
  }
  return null;
}
