import type { Instruction, TransactionSigner } from "@solana/kit";
import type { Client } from "../client.js";
import { fitsInTransaction } from "../send/sign.js";

/** Cuts `instructions` into runs that each fill a transaction, so that a wallet is asked as seldom as can be. */
export function* fullTransactions(
  client: Client,
  payer: TransactionSigner,
  instructions: Instruction[],
): Generator<[start: number, end: number]> {
  for (let start = 0, end = 1; start < instructions.length; start = end++) {
    while (end < instructions.length && fitsInTransaction(client, payer, instructions.slice(start, end + 1)))
      end++;
    yield [start, end];
  }
}
