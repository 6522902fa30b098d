import {
  type Address,
  createAddressWithSeed,
  getBase16Decoder,
  getU32Encoder,
  getU64Decoder,
  getUtf8Encoder,
} from "@solana/kit";
import { bytesOf, findMarketAddress, findSaleAddress } from "../addresses.js";
import type { Client } from "../client.js";
import { TOKEN_2022_PROGRAM_ADDRESS } from "../tokens/accounts.js";

const SEED_BYTES = 16;

/** `seed` derives the mint from the organiser, and `id` the market. */
export type EventAddresses = { seed: string; mint: Address; id: bigint; market: Address; sale: Address };

/**
 * Those of the organiser's event with this name and `number`, counted from 0. Every client derives the same ones,
 * so any can go on where another stopped.
 */
export async function findEventAddresses(
  client: Client,
  organiser: Address,
  name: string,
  number: number,
): Promise<EventAddresses> {
  const utf8 = getUtf8Encoder();
  const parts = [
    ...utf8.encode("lastcall event"),
    ...bytesOf(client.programAddress, "programAddress"),
    ...getU32Encoder().encode(number),
    ...utf8.encode(name),
  ];
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", Uint8Array.from(parts)));
  const seed = getBase16Decoder().decode(digest.slice(0, SEED_BYTES));
  const id = getU64Decoder().decode(digest, SEED_BYTES);
  const mint = await createAddressWithSeed({
    baseAddress: organiser,
    seed,
    programAddress: TOKEN_2022_PROGRAM_ADDRESS,
  });
  const market = await findMarketAddress(client, organiser, id);
  return { seed, mint, id, market, sale: await findSaleAddress(client, market, organiser) };
}
