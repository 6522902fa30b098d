import type { Address, ReadonlyUint8Array, Signature } from "@solana/kit";
import { type Client, perClient } from "../client.js";
import { sleep } from "../transport/sleep.js";
import { fromBase64 } from "./accounts.js";
import { lastReturnedBy } from "./logs.js";

/** Only a transaction's results are read, never its bytes, so versions yet to come do no harm. */
const ANY_VERSION = 255 as 0;
const REMEMBERED = 5_000;
const LOOKS_AT_OWN = 6;

export type Outcome = { logs: readonly string[]; returned: ReadonlyUint8Array | null };

const outcomesOf = perClient(() => new Map<Signature, Promise<Outcome | null>>());

/** Null if the node does not have the transaction, or not yet. One that it has given is not asked for again. */
export function fetchOutcome(client: Client, signature: Signature): Promise<Outcome | null> {
  const outcomes = outcomesOf(client);
  const known = outcomes.get(signature);
  if (known) return known;
  const [oldest] = outcomes.keys();
  if (oldest && outcomes.size >= REMEMBERED) outcomes.delete(oldest);
  const forget = (): boolean => outcomes.delete(signature);
  const outcome = download(client, signature);
  outcomes.set(signature, outcome);
  outcome.then((found) => found ?? forget(), forget);
  return outcome;
}

/** For a transaction that has just landed, which a server may not have yet. Null if the node keeps no history. */
export async function awaitOutcome(client: Client, signature: Signature): Promise<Outcome | null> {
  try {
    for (let look = 0; look < LOOKS_AT_OWN; look++) {
      const outcome = await fetchOutcome(client, signature);
      if (outcome) return outcome;
      await sleep(client.confirmIntervalMs);
    }
  } catch {
    // It has landed either way.
  }
  return null;
}

async function download(client: Client, signature: Signature): Promise<Outcome | null> {
  const config = { encoding: "base64", maxSupportedTransactionVersion: ANY_VERSION } as const;
  const meta = (await client.rpc.getTransaction(signature, config).send())?.meta;
  if (!meta) return null;
  return outcomeOf(client, meta.logMessages ?? [], meta.returnData);
}

export function outcomeOf(
  { programAddress }: Client,
  logs: readonly string[],
  returnData: { programId: Address; data: readonly [string, "base64"] } | null | undefined,
): Outcome {
  const isOurs = returnData?.programId === programAddress;
  return { logs, returned: isOurs ? fromBase64(returnData.data[0]) : lastReturnedBy(programAddress, logs) };
}
