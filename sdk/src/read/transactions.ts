import type { ReadonlyUint8Array, Signature } from "@solana/kit";
import type { Client } from "../client.js";
import { fromBase64 } from "./accounts.js";

/** Only a transaction's results are read, never its bytes, so versions yet to come do no harm. */
const ANY_VERSION = 255 as 0;

export type Outcome = { logs: readonly string[]; returned: ReadonlyUint8Array | null };

/** Null if the node does not have the transaction, or not yet. */
export async function fetchOutcome(client: Client, signature: Signature): Promise<Outcome | null> {
  const config = { encoding: "base64", maxSupportedTransactionVersion: ANY_VERSION } as const;
  const meta = (await client.rpc.getTransaction(signature, config).send())?.meta;
  if (!meta) return null;
  const { returnData } = meta;
  return {
    logs: meta.logMessages ?? [],
    returned: returnData?.programId === client.programAddress ? fromBase64(returnData.data[0]) : null,
  };
}
