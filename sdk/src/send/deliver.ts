// Sends one signed transaction, and only ever those bytes, until its fate is certain.
import {
  isSolanaError,
  type Signature,
  SOLANA_ERROR__JSON_RPC__INVALID_PARAMS,
  SOLANA_ERROR__JSON_RPC__INVALID_REQUEST,
  SOLANA_ERROR__JSON_RPC__METHOD_NOT_FOUND,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE,
} from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { awaitOutcome } from "../read/transactions.js";
import { wasTurnedAway } from "../transport/failures.js";
import { sleep } from "../transport/sleep.js";
import { checkApproval } from "./approval.js";
import { explain, type Failure } from "./explain.js";
import { noteDropped, noteLanded } from "./fees.js";
import type { Signed } from "./sign.js";

const LOOKS_PER_RESEND = 4;
const PREFLIGHTS = 8;
const NOT_TAKEN = [
  SOLANA_ERROR__JSON_RPC__INVALID_PARAMS,
  SOLANA_ERROR__JSON_RPC__INVALID_REQUEST,
  SOLANA_ERROR__JSON_RPC__METHOD_NOT_FOUND,
] as const;

export type Receipt = { signature: Signature; slot: bigint };
type Landed = { slot: bigint; err: unknown };

export async function deliver(client: Client, signed: Signed): Promise<Receipt> {
  const { signature } = signed;
  const wasInTime = await sendFirst(client, signed);
  const deadline = Date.now() + client.confirmTimeoutMs;
  for (let look = 1; Date.now() < deadline; look++) {
    await sleep(client.confirmIntervalMs);
    const isResendDue = look % LOOKS_PER_RESEND === 0;
    // A failed request says nothing about the transaction.
    const fate = await (isResendDue ? resend(client, signed) : find(client, signature)).catch(() => null);
    if (fate === "lapsed" && !wasInTime) {
      throw new LastcallError("ApprovalExpired", "Approval took too long, so nothing happened", {
        signature,
      });
    }
    if (fate === "lapsed") {
      noteDropped(client, signed.price);
      throw new LastcallError("NotLanded", "The network dropped the transaction, so nothing happened", {
        signature,
      });
    }
    if (fate) noteLanded(client);
    if (fate?.err) {
      const outcome = await awaitOutcome(client, signature);
      throw explain({ err: fate.err, logs: outcome?.logs ?? [], signature, wire: signed.wire }, client);
    }
    if (fate) return { signature, slot: fate.slot };
  }
  throw new LastcallError(
    "OutcomeUnknown",
    `Transaction ${signature} was sent and may have gone through. Look it up before trying again`,
    { signature },
  );
}

/** False if no server that was asked knew the blockhash, though none has shown that it has ended. */
async function sendFirst(client: Client, signed: Signed): Promise<boolean> {
  for (let tries = 0; tries < PREFLIGHTS; tries++) {
    await checkApproval(client, signed);
    const failure = await preflight(client, signed);
    if (!failure?.err || failure.err === "AlreadyProcessed") return true;
    // A node does not pass on what fails its check, so a refusal is final and costs no fee.
    if (failure.err !== "BlockhashNotFound") throw explain(failure, client);
    await sleep(client.confirmIntervalMs);
  }
  if (signed.lifetime.kind !== "replaced") return false;
  throw new LastcallError(
    "ApprovalExpired",
    "The wallet signed with a blockhash that has ended or is another network's, so nothing was sent",
  );
}

/** Null if the transaction has gone out, or may have though the answer was lost. */
async function preflight({ rpc }: Client, { wire }: Signed): Promise<Failure | null> {
  try {
    await rpc.sendTransaction(wire, { encoding: "base64" }).send();
  } catch (error) {
    if (wasTurnedAway(error) || NOT_TAKEN.some((code) => isSolanaError(error, code))) throw error;
    if (isSolanaError(error, SOLANA_ERROR__JSON_RPC__SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE)) {
      const { transactionError } = error.context as { transactionError?: unknown };
      return { err: transactionError, logs: error.context.logs ?? [], wire };
    }
  }
  return null;
}

async function find({ rpc }: Client, signature: Signature): Promise<Landed | null> {
  const [status] = (await rpc.getSignatureStatuses([signature]).send()).value;
  return status && status.confirmationStatus !== "processed" ? status : null;
}

/** Sends the same bytes again while they can land, and then searches the ledger for them. */
async function resend({ rpc }: Client, signed: Signed): Promise<Landed | "lapsed" | null> {
  const lookAtEnd = async (): Promise<bigint | null> => {
    const { blockHeight, absoluteSlot } = await rpc.getEpochInfo({ commitment: "finalized" }).send();
    return signed.lifetime.kind === "offered" && blockHeight > signed.offeredUntil ? absoluteSlot : null;
  };
  // One answer from the future must not lead to a second signature while the first can still land.
  const endedBy = (await lookAtEnd()) === null ? null : await lookAtEnd();
  if (endedBy === null) {
    await rpc.sendTransaction(signed.wire, { encoding: "base64", skipPreflight: true }).send();
    return null;
  }
  const { context, value } = await rpc
    .getSignatureStatuses([signed.signature], { searchTransactionHistory: true })
    .send();
  const [status] = value;
  if (status) return status.confirmationStatus === "processed" ? null : status;
  // Behind one URL, another node may answer that has not seen those blocks yet.
  return context.slot >= endedBy ? "lapsed" : null;
}
