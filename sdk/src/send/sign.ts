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
  type Signature,
  signTransactionMessageWithSigners,
  type TransactionMessage,
  type TransactionMessageWithFeePayerSigner,
  type TransactionSigner,
} from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { choosePrice, type Fee, feeOf, maxPriorityLamports } from "./fees.js";
import { MAX_COMPUTE_UNITS } from "./simulate.js";

export type Signed = {
  signature: Signature;
  wire: Base64EncodedWireTransaction;
  /** The last block height of the blockhash that the wallet was offered. */
  offeredUntil: bigint;
  /** A wallet may put in a blockhash or a durable nonce of its own, whose end is unknown. */
  lifetime: { kind: "offered" | "replaced" | "nonce"; blockhash: Blockhash };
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
  payer: TransactionSigner,
  instructions: Instruction[],
  limit: number,
  price: bigint,
): TransactionMessage & TransactionMessageWithFeePayerSigner {
  return pipe(
    createTransactionMessage({ version: 0 }),
    (message) => setTransactionMessageFeePayerSigner(payer, message),
    (message) => setTransactionMessageComputeUnitLimit(limit, message),
    (message) => setTransactionMessageComputeUnitPrice(price > 0n ? price : undefined, message),
    (message) => appendTransactionMessageInstructions(instructions, message),
  );
}

/** With a priority fee, if the client may pay one. */
export function fitsInTransaction(
  client: Client,
  payer: TransactionSigner,
  instructions: Instruction[],
): boolean {
  const anyPrice = maxPriorityLamports(client) > 0n ? 1n : 0n;
  return isTransactionMessageWithinSizeLimit(compose(payer, instructions, MAX_COMPUTE_UNITS, anyPrice));
}

/** `announce` hears the fee just before the wallet is asked. */
export async function sign(
  client: Client,
  payer: TransactionSigner,
  instructions: Instruction[],
  computeUnits: number,
  announce: (fee: Fee) => void,
): Promise<Signed & { fee: Fee }> {
  const limit = distinctLimit(computeUnits);
  // An estimate is not worth the bytes that would make a transaction too large.
  const price = fitsInTransaction(client, payer, instructions)
    ? await choosePrice(client, payer.address, instructions, limit)
    : client.priorityFee;
  // Last of all, so that the wallet has the whole of its life.
  const { value: offered } = await client.rpc.getLatestBlockhash().send();
  const unsigned = setTransactionMessageLifetimeUsingBlockhash(
    offered,
    compose(payer, instructions, limit, price),
  );
  const fee = feeOf(price, limit);
  announce(fee);
  const transaction = await signTransactionMessageWithSigners(unsigned).catch((cause: unknown) => {
    const reason = cause instanceof Error ? `: ${cause.message}` : "";
    throw new LastcallError("SignatureDeclined", `The wallet did not sign${reason}`, { cause });
  });
  const blockhash = getCompiledTransactionMessageDecoder().decode(transaction.messageBytes)
    .lifetimeToken as Blockhash;
  const other = isTransactionWithDurableNonceLifetime(transaction) ? "nonce" : "replaced";
  return {
    fee,
    signature: getSignatureFromTransaction(transaction),
    wire: getBase64EncodedWireTransaction(transaction),
    offeredUntil: offered.lastValidBlockHeight,
    lifetime: { kind: blockhash === offered.blockhash ? "offered" : other, blockhash },
  };
}
