// A blockhash can end while a person reads their wallet's prompt.
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { sleep } from "../transport/sleep.js";
import type { Signed } from "./sign.js";

/** A server that lags has not heard of a new blockhash either, so one no is not enough. */
const LOOKS_AT_WALLETS_BLOCKHASH = 3;

/** Throws if the transaction can no longer land. If the node will not say, sending it shows. */
export async function checkApproval(client: Client, signed: Signed): Promise<void> {
  if (await hasEnded(client, signed).catch(() => false)) {
    throw new LastcallError("ApprovalExpired", "Approval took too long, so nothing was sent. Try again");
  }
}

async function hasEnded(client: Client, { offeredUntil, lifetime }: Signed): Promise<boolean> {
  if (lifetime.kind === "nonce" || (await client.rpc.getBlockHeight().send()) < offeredUntil) return false;
  if (lifetime.kind === "offered") return true;
  for (let look = 0; look < LOOKS_AT_WALLETS_BLOCKHASH; look++) {
    if (look > 0) await sleep(client.confirmIntervalMs);
    const valid = await client.rpc.isBlockhashValid(lifetime.blockhash, { commitment: "processed" }).send();
    if (valid.value) return false;
  }
  return true;
}
