// A preview names its wallets by address, since it signs nothing.
import { type Address, createNoopSigner, type TransactionSigner } from "@solana/kit";
import { checked } from "../input/options.js";
import { marketObject, nullable, parseAddress } from "../input/values.js";
import type { Market } from "../read/market.js";

export type Asker = { market: Market; owner: Address; payer?: Address };

/** The action that `question` asks about, with signers that can only be simulated. */
export function unsigned<Question extends Asker>(
  question: Question,
): Omit<Question, "owner" | "payer"> & Record<"owner" | "payer", TransactionSigner> {
  const asker = checked<Asker>(question, {
    market: marketObject,
    owner: parseAddress,
    payer: nullable(parseAddress),
  });
  const owner = createNoopSigner(asker.owner);
  const payer = asker.payer && asker.payer !== asker.owner ? createNoopSigner(asker.payer) : owner;
  return { ...question, owner, payer };
}
