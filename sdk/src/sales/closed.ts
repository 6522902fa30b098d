// What is left of a closed sale: the transaction that closed it.
import { type Address, containsBytes, getBase58Encoder, type Signature } from "@solana/kit";
import { atBoxOffice, type Client } from "../client.js";
import * as boxOffice from "../generated/box-office/index.js";
import type { Amounts } from "../generated/index.js";
import { parseAddress } from "../input/values.js";
import { fetchMint } from "../read/balances.js";
import { loggedBy } from "../read/logs.js";
import { ANY_VERSION, fetchOutcome } from "../read/transactions.js";
import type { Mints } from "./till.js";

/** `collected` is all that it paid its organiser. */
export type ClosedSale = Mints & { collected: Amounts };

/** Closing is normally a sale's last transaction, but anyone can name its address in a later one. */
const TRANSACTIONS_READ = 10;
/** Among the accounts of `close_sale`. */
const [SALE, CASH_MINT, TOKEN_MINT] = [1, 10, 11];

/** Null if the node no longer has its closing, or if another program closed it. */
export async function fetchClosedSale(client: Client, address: Address): Promise<ClosedSale | null> {
  address = parseAddress(address, "sale");
  const { discriminator, getDecoder } = boxOffice.EVENTS.SaleClosed;
  const listed = await client.rpc.getSignaturesForAddress(address, { limit: TRANSACTIONS_READ }).send();
  for (const { signature } of listed.filter(({ err }) => !err)) {
    const logs = (await fetchOutcome(client, signature))?.logs ?? [];
    const closing = loggedBy(atBoxOffice(client).programAddress, logs)
      .filter((bytes) => containsBytes(bytes, discriminator, 0))
      .map((bytes) => getDecoder().decode(bytes, discriminator.length))
      .find(({ sale }) => sale === address);
    if (!closing) continue;
    const mints = await fetchMints(client, address, signature);
    return mints && { ...mints, collected: closing.collected };
  }
  return null;
}

/** The event does not name them, but its instruction does. */
async function fetchMints(client: Client, sale: Address, signature: Signature): Promise<Mints | null> {
  const config = { encoding: "jsonParsed", maxSupportedTransactionVersion: ANY_VERSION } as const;
  const found = await client.rpc.getTransaction(signature, config).send();
  for (const instruction of found?.transaction.message.instructions ?? []) {
    if (instruction.programId !== atBoxOffice(client).programAddress || !("data" in instruction)) continue;
    const isClosing = containsBytes(
      getBase58Encoder().encode(instruction.data),
      boxOffice.CLOSE_SALE_DISCRIMINATOR,
      0,
    );
    const { [SALE]: closed, [CASH_MINT]: cash, [TOKEN_MINT]: token } = instruction.accounts;
    if (isClosing && closed === sale && cash && token) {
      return { cash: await fetchMint(client, cash), token: await fetchMint(client, token) };
    }
  }
  return null;
}
