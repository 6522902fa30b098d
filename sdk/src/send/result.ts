import type { Decoder } from "@solana/kit";
import type { Client } from "../client.js";
import { tryDecoding } from "../read/decoding.js";
import { decodeStamped, type Stamped } from "../read/events.js";
import { loggedBy } from "../read/logs.js";
import { awaitOutcome } from "../read/transactions.js";
import type { Receipt } from "./deliver.js";

/**
 * What a landed transaction returned, or null if the node cannot say. It has succeeded either way.
 * A log that is cut can lose that value, which `fromEvent` then takes from the instruction's own event.
 */
export async function resultOf<Result>(
  client: Client,
  { signature }: Receipt,
  decoder: Decoder<Result>,
  fromEvent: (event: Stamped) => Result | null,
): Promise<Result | null> {
  const outcome = await awaitOutcome(client, signature);
  if (!outcome) return null;
  // A wallet may have added an instruction of its own behind ours.
  if (outcome.returned) return tryDecoding(outcome.returned, decoder);
  const events = loggedBy(client.programAddress, outcome.logs).map(decodeStamped);
  return events.map((event) => event && fromEvent(event)).find((result) => result !== null) ?? null;
}
