// Sends one signed transaction, and only ever those bytes, until its fate is certain.
import {
  isSolanaError,
  type Signature,
  SOLANA_ERROR__INSTRUCTION_ERROR__CUSTOM,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE,
} from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { fetchOutcome } from "../read/transactions.js";
import { sleep } from "../transport.js";
import { explain } from "./explain.js";
import type { Signed } from "./sign.js";

const LOOKS_PER_RESEND = 4;

export type Receipt = { signature: Signature; slot: bigint };
type Landed = { slot: bigint; err: unknown };

export async function deliver(client: Client, signed: Signed): Promise<Receipt> {
  const { signature } = signed;
  await sendFirst(client, signed);
  const deadline = Date.now() + client.confirmTimeoutMs;
  for (let look = 1; Date.now() < deadline; look++) {
    await sleep(client.confirmIntervalMs);
    const isResendDue = look % LOOKS_PER_RESEND === 0;
    // A failed request says nothing about the transaction.
    const fate = await (isResendDue ? resend(client, signed) : find(client, signature)).catch(() => null);
    if (fate === "lapsed") {
      throw new LastcallError("NotLanded", "The network dropped the transaction, so nothing happened", {
        signature,
      });
    }
    if (fate?.err) {
      const outcome = await fetchOutcome(client, signature).catch(() => null);
      throw explain({ err: fate.err, logs: outcome?.logs ?? [], signature });
    }
    if (fate) return { signature, slot: fate.slot };
  }
  throw new LastcallError(
    "OutcomeUnknown",
    `Transaction ${signature} was sent and may have gone through. Look it up before trying again`,
    { signature },
  );
}

/** A node does not pass on what fails its check, so the first refusal is final and costs no fee. */
async function sendFirst({ rpc }: Client, { wire }: Signed): Promise<void> {
  try {
    await rpc.sendTransaction(wire, { encoding: "base64" }).send();
  } catch (error) {
    if (
      isSolanaError(error, SOLANA_ERROR__JSON_RPC__SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE) &&
      isSolanaError(error.cause, SOLANA_ERROR__INSTRUCTION_ERROR__CUSTOM)
    ) {
      const { index, code } = error.cause.context;
      throw explain({ err: { InstructionError: [index, { Custom: code }] }, logs: error.context.logs ?? [] });
    }
  }
}

async function find({ rpc }: Client, signature: Signature): Promise<Landed | null> {
  const [status] = (await rpc.getSignatureStatuses([signature]).send()).value;
  return status && status.confirmationStatus !== "processed" ? status : null;
}

/** Sends the same bytes again while they can land, and then searches the ledger for them. */
async function resend({ rpc }: Client, signed: Signed): Promise<Landed | "lapsed" | null> {
  const finalized = await rpc.getEpochInfo({ commitment: "finalized" }).send();
  if (signed.lastValidBlockHeight === null || finalized.blockHeight <= signed.lastValidBlockHeight) {
    await rpc.sendTransaction(signed.wire, { encoding: "base64", skipPreflight: true }).send();
    return null;
  }
  const { context, value } = await rpc
    .getSignatureStatuses([signed.signature], { searchTransactionHistory: true })
    .send();
  const [status] = value;
  if (status) return status.confirmationStatus === "processed" ? null : status;
  // Behind one URL, another node may answer that has not seen those blocks yet.
  return context.slot >= finalized.absoluteSlot ? "lapsed" : null;
}
