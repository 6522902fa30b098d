import {
  type Address,
  type GetSignaturesForAddressApi,
  isSolanaError,
  type ReadonlyUint8Array,
  type Signature,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_FILTER_TRANSACTION_NOT_FOUND,
} from "@solana/kit";
import { type Client, perClient } from "../client.js";
import { sleep } from "../transport/sleep.js";
import { fromBase64 } from "./accounts.js";
import { lastReturnedBy } from "./logs.js";

/** Only a transaction's results are read, never its bytes, so versions yet to come do no harm. */
export const ANY_VERSION = 255 as 0;
const REMEMBERED = 5_000;
const LOOKS_AT_OWN = 6;
/** A transaction that the node listed and does not give may be on another of its servers. */
const LOOKS_AT_LISTED = 3;
const LOOK_GAP_MS = 100;
/** The most transactions that a node lists in one answer. */
export const MAX_LISTED = 1_000;
export const PARALLEL_REQUESTS = 6;

export type Listed = ReturnType<GetSignaturesForAddressApi["getSignaturesForAddress"]>[number];

export type Outcome = { logs: readonly string[]; returned: ReadonlyUint8Array | null; hasFailed?: boolean };

const outcomesOf = perClient(() => new Map<Signature, Promise<Outcome | null>>());
/** Final transactions that the node has listed but pruned. */
const prunedOf = perClient(() => new Set<Signature>());

/** The transactions that name `address`, the newest first. */
export async function listTransactions(
  { rpc }: Client,
  address: Address,
  page: { limit: number; before?: Signature },
): Promise<readonly Listed[]> {
  try {
    return await rpc.getSignaturesForAddress(address, page).send();
  } catch (error) {
    // The node has pruned `before`, and so all that is older.
    if (isSolanaError(error, SOLANA_ERROR__JSON_RPC__SERVER_ERROR_FILTER_TRANSACTION_NOT_FOUND)) return [];
    throw error;
  }
}

/** Null if the node lacks a transaction that it has listed. */
export async function fetchListed(
  client: Client,
  { signature, confirmationStatus }: Listed,
): Promise<Outcome | null> {
  const pruned = prunedOf(client);
  for (let look = 0; look < LOOKS_AT_LISTED && !pruned.has(signature); look++) {
    if (look > 0) await sleep(LOOK_GAP_MS);
    const outcome = await fetchOutcome(client, signature);
    if (outcome) return outcome;
  }
  if (confirmationStatus === "finalized") pruned.add(signature);
  return null;
}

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
  return { ...outcomeOf(client, meta.logMessages ?? [], meta.returnData), hasFailed: Boolean(meta.err) };
}

export function outcomeOf(
  { programAddress }: Client,
  logs: readonly string[],
  returnData: { programId: Address; data: readonly [string, "base64"] } | null | undefined,
): Outcome {
  const isOurs = returnData?.programId === programAddress;
  return { logs, returned: isOurs ? fromBase64(returnData.data[0]) : lastReturnedBy(programAddress, logs) };
}
