import {
  type Address,
  appendTransactionMessageInstructions,
  type Blockhash,
  compileTransaction,
  createTransactionMessage,
  getBase64EncodedWireTransaction,
  type Instruction,
  pipe,
  setTransactionMessageComputeUnitLimit,
  setTransactionMessageFeePayer,
  setTransactionMessageLifetimeUsingBlockhash,
} from "@solana/kit";
import type { Client } from "../client.js";
import { accountOf, type RawAccount } from "../read/accounts.js";
import { type Outcome, outcomeOf } from "../read/transactions.js";
import { halveCranks } from "./crank.js";
import { explain } from "./explain.js";
import { type Limits, MAX_COMPUTE_UNITS } from "./limits.js";

const REPLACED_BY_NODE = {
  blockhash: "11111111111111111111111111111111" as Blockhash,
  lastValidBlockHeight: 0n,
};

export type Simulation = Outcome &
  Limits & {
    /** As they succeeded: a crank among them may have a smaller budget than it was given. */
    instructions: Instruction[];
    /** The `watched` accounts, as the instructions would leave them. */
    accounts: (RawAccount | null)[];
  };

/** Throws the explained error if the instructions would fail. */
export async function simulate(
  client: Client,
  payer: Address,
  instructions: Instruction[],
  watched: Address[] = [],
): Promise<Simulation> {
  const transaction = pipe(
    createTransactionMessage({ version: 0 }),
    (message) => setTransactionMessageFeePayer(payer, message),
    (message) => setTransactionMessageLifetimeUsingBlockhash(REPLACED_BY_NODE, message),
    (message) => setTransactionMessageComputeUnitLimit(MAX_COMPUTE_UNITS, message),
    (message) => appendTransactionMessageInstructions(instructions, message),
    compileTransaction,
    getBase64EncodedWireTransaction,
  );
  const accounts = { addresses: watched, encoding: "base64" } as const;
  const { value } = await client.rpc
    .simulateTransaction(transaction, { encoding: "base64", replaceRecentBlockhash: true, accounts })
    .send();
  const logs = value.logs ?? [];
  if (value.err) {
    const error = explain({ err: value.err, logs, wire: transaction }, client);
    return simulate(client, payer, halveCranks(client, instructions, error), watched);
  }
  return {
    ...outcomeOf(client, logs, value.returnData),
    instructions,
    accounts: watched.map((address, index) => {
      const found = value.accounts[index];
      return found ? accountOf(address, found) : null;
    }),
    computeUnits: Number(value.unitsConsumed ?? MAX_COMPUTE_UNITS),
    loadedBytes: value.loadedAccountsDataSize,
  };
}
