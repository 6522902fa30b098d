import {
  appendTransactionMessageInstructions,
  type Base64EncodedWireTransaction,
  type Blockhash,
  createTransactionMessage,
  getBase64EncodedWireTransaction,
  getCompiledTransactionMessageDecoder,
  getSignatureFromTransaction,
  type Instruction,
  isTransactionMessageWithinSizeLimit,
  isTransactionWithDurableNonceLifetime,
  pipe,
  setTransactionMessageComputeUnitLimit,
  setTransactionMessageComputeUnitPrice,
  setTransactionMessageFeePayerSigner,
  setTransactionMessageLifetimeUsingBlockhash,
  setTransactionMessageLoadedAccountsDataSizeLimit,
  type Signature,
  signTransactionMessageWithSigners,
  type TransactionMessage,
  type TransactionMessageWithFeePayerSigner,
  type TransactionSigner,
} from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { excerptOf } from "../excerpt.js";
import { choosePrice, type Fee, feeOf, maxPriorityLamports } from "./fees.js";
import { type Limits, MAX_COMPUTE_UNITS, MAX_LOADED_BYTES } from "./limits.js";

export type Signed = {
  signature: Signature;
  wire: Base64EncodedWireTransaction;
  /** Micro-lamports per compute unit. */
  price: bigint;
  /** The last block height of the blockhash that the wallet was offered. */
  offeredUntil: bigint;
  /** A wallet may put in a blockhash or a durable nonce of its own, whose end is unknown. */
  lifetime: { kind: "offered" | "replaced" | "nonce"; blockhash: Blockhash };
};

function compose(
  payer: TransactionSigner,
  instructions: Instruction[],
  { computeUnits, loadedBytes }: Limits,
  price: bigint,
): TransactionMessage & TransactionMessageWithFeePayerSigner {
  return pipe(
    createTransactionMessage({ version: 0 }),
    (message) => setTransactionMessageFeePayerSigner(payer, message),
    (message) => setTransactionMessageComputeUnitLimit(computeUnits, message),
    (message) => setTransactionMessageLoadedAccountsDataSizeLimit(loadedBytes, message),
    (message) => setTransactionMessageComputeUnitPrice(price > 0n ? price : undefined, message),
    (message) => appendTransactionMessageInstructions(instructions, message),
  );
}

/** With both limits, and a priority fee if the client may pay one. */
export function fitsInTransaction(
  client: Client,
  payer: TransactionSigner,
  instructions: Instruction[],
): boolean {
  const anyPrice = maxPriorityLamports(client) > 0n ? 1n : 0n;
  const most = { computeUnits: MAX_COMPUTE_UNITS, loadedBytes: MAX_LOADED_BYTES };
  return isTransactionMessageWithinSizeLimit(compose(payer, instructions, most, anyPrice));
}

/** `announce` hears the fee just before the wallet is asked. */
export async function sign(
  client: Client,
  payer: TransactionSigner,
  instructions: Instruction[],
  limits: Limits,
  announce: (fee: Fee) => void,
): Promise<Signed & { fee: Fee; wasLengthened: boolean }> {
  const { computeUnits } = limits;
  // An estimate and a limit on data are not worth the bytes that would make a transaction too large.
  const hasRoom = fitsInTransaction(client, payer, instructions);
  const price = hasRoom
    ? await choosePrice(client, payer.address, instructions, computeUnits)
    : client.priorityFee;
  // Last of all, so that the wallet has the whole of its life.
  const { value: offered } = await client.rpc.getLatestBlockhash().send();
  const unsigned = setTransactionMessageLifetimeUsingBlockhash(
    offered,
    compose(payer, instructions, hasRoom ? limits : { computeUnits }, price),
  );
  const fee = feeOf(price, computeUnits);
  announce(fee);
  const transaction = await signTransactionMessageWithSigners(unsigned).catch((cause: unknown) => {
    const reason = cause instanceof Error ? `: ${excerptOf(cause.message)}` : "";
    throw new LastcallError("SignatureDeclined", `The wallet did not sign${reason}`, { cause });
  });
  const message = getCompiledTransactionMessageDecoder().decode(transaction.messageBytes);
  const blockhash = message.lifetimeToken as Blockhash;
  const other = isTransactionWithDurableNonceLifetime(transaction) ? "nonce" : "replaced";
  return {
    fee,
    price,
    wasLengthened: "instructions" in message && message.instructions.length > unsigned.instructions.length,
    signature: getSignatureFromTransaction(transaction),
    wire: getBase64EncodedWireTransaction(transaction),
    offeredUntil: offered.lastValidBlockHeight,
    lifetime: { kind: blockhash === offered.blockhash ? "offered" : other, blockhash },
  };
}
