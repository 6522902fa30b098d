import { getSetComputeUnitLimitInstruction } from "@solana-program/compute-budget";
import {
  type Address,
  appendTransactionMessageInstructions,
  type Blockhash,
  compileTransaction,
  createTransactionMessage,
  getBase64EncodedWireTransaction,
  type Instruction,
  pipe,
  setTransactionMessageFeePayer,
  setTransactionMessageLifetimeUsingBlockhash,
} from "@solana/kit";
import type { Client } from "../client.js";
import { fromBase64, type RawAccount } from "../read/accounts.js";
import type { Outcome } from "../read/transactions.js";
import { explain } from "./explain.js";

export const MAX_COMPUTE_UNITS = 1_400_000;
const REPLACED_BY_NODE = {
  blockhash: "11111111111111111111111111111111" as Blockhash,
  lastValidBlockHeight: 0n,
};

export type Simulation = Outcome & {
  computeUnits: number;
  /** The `watched` account, as the instructions would leave it. */
  account: RawAccount | null;
};

/** Throws the explained error if the instructions would fail. */
export async function simulate(
  client: Client,
  payer: Address,
  instructions: Instruction[],
  watched?: Address,
): Promise<Simulation> {
  const limit = getSetComputeUnitLimitInstruction({ units: MAX_COMPUTE_UNITS });
  const transaction = pipe(
    createTransactionMessage({ version: 0 }),
    (message) => setTransactionMessageFeePayer(payer, message),
    (message) => setTransactionMessageLifetimeUsingBlockhash(REPLACED_BY_NODE, message),
    (message) => appendTransactionMessageInstructions([limit, ...instructions], message),
    compileTransaction,
    getBase64EncodedWireTransaction,
  );
  const accounts = { addresses: watched ? [watched] : [], encoding: "base64" } as const;
  const { value } = await client.rpc
    .simulateTransaction(transaction, { encoding: "base64", replaceRecentBlockhash: true, accounts })
    .send();
  const logs = value.logs ?? [];
  if (value.err) throw explain({ err: value.err, logs });
  const [found] = watched ? value.accounts : [];
  return {
    logs,
    account:
      watched && found ? { address: watched, owner: found.owner, data: fromBase64(found.data[0]) } : null,
    returned: value.returnData ? fromBase64(value.returnData.data[0]) : null,
    computeUnits: Number(value.unitsConsumed ?? MAX_COMPUTE_UNITS),
  };
}
