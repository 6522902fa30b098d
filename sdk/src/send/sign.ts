import {
  getSetComputeUnitLimitInstruction,
  getSetComputeUnitPriceInstruction,
} from "@solana-program/compute-budget";
import {
  appendTransactionMessageInstructions,
  type Base64EncodedWireTransaction,
  createTransactionMessage,
  getBase64EncodedWireTransaction,
  getCompiledTransactionMessageDecoder,
  getSignatureFromTransaction,
  type Instruction,
  isTransactionMessageWithinSizeLimit,
  pipe,
  setTransactionMessageFeePayerSigner,
  setTransactionMessageLifetimeUsingBlockhash,
  type Signature,
  signTransactionMessageWithSigners,
  type TransactionMessage,
  type TransactionMessageWithFeePayerSigner,
  type TransactionSigner,
} from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { MAX_COMPUTE_UNITS } from "./simulate.js";

export type Signed = {
  signature: Signature;
  wire: Base64EncodedWireTransaction;
  /** Null if the wallet put in a blockhash of its own, whose end is unknown. */
  lastValidBlockHeight: bigint | null;
};

const SERIALS = 1_024;
let serial = Math.floor(Math.random() * SERIALS);

/**
 * The same purchase made twice under one blockhash would be one transaction, and the second would report a
 * success that did nothing. A serial number in the limit's last digits tells them apart.
 */
function distinctLimit(computeUnits: number): number {
  serial = (serial + 1) % SERIALS;
  return Math.min(Math.ceil(computeUnits / SERIALS + 1) * SERIALS, MAX_COMPUTE_UNITS) - serial;
}

function compose(
  client: Client,
  payer: TransactionSigner,
  instructions: Instruction[],
  units: number,
): TransactionMessage & TransactionMessageWithFeePayerSigner {
  const budget: Instruction[] = [getSetComputeUnitLimitInstruction({ units })];
  if (client.priorityFee > 0n) {
    budget.push(getSetComputeUnitPriceInstruction({ microLamports: client.priorityFee }));
  }
  return pipe(
    createTransactionMessage({ version: 0 }),
    (message) => setTransactionMessageFeePayerSigner(payer, message),
    (message) => appendTransactionMessageInstructions([...budget, ...instructions], message),
  );
}

export function fitsInTransaction(
  client: Client,
  payer: TransactionSigner,
  instructions: Instruction[],
): boolean {
  return isTransactionMessageWithinSizeLimit(compose(client, payer, instructions, MAX_COMPUTE_UNITS));
}

export async function sign(
  client: Client,
  payer: TransactionSigner,
  instructions: Instruction[],
  computeUnits: number,
): Promise<Signed> {
  const message = compose(client, payer, instructions, distinctLimit(computeUnits));
  const { value: lifetime } = await client.rpc.getLatestBlockhash().send();
  const unsigned = setTransactionMessageLifetimeUsingBlockhash(lifetime, message);
  const transaction = await signTransactionMessageWithSigners(unsigned).catch((cause: unknown) => {
    const reason = cause instanceof Error ? `: ${cause.message}` : "";
    throw new LastcallError("SignatureDeclined", `The wallet did not sign${reason}`, { cause });
  });
  const { lifetimeToken } = getCompiledTransactionMessageDecoder().decode(transaction.messageBytes);
  return {
    signature: getSignatureFromTransaction(transaction),
    wire: getBase64EncodedWireTransaction(transaction),
    lastValidBlockHeight: lifetimeToken === lifetime.blockhash ? lifetime.lastValidBlockHeight : null,
  };
}
