// Hands out test money. It runs in the development server, so its key never reaches a browser.
import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { getTransferSolInstruction } from "@solana-program/system";
import { getMintToATAInstructionPlanAsync } from "@solana-program/token";
import {
  type Address,
  appendTransactionMessageInstructions,
  createKeyPairSignerFromBytes,
  createSolanaRpc,
  createTransactionMessage,
  flattenInstructionPlan,
  getBase64EncodedWireTransaction,
  type Instruction,
  type KeyPairSigner,
  pipe,
  setTransactionMessageFeePayerSigner,
  setTransactionMessageLifetimeUsingBlockhash,
  signTransactionMessageWithSigners,
} from "@solana/kit";
import type { Localnet } from "./localnet.ts";

const LAMPORTS = 2_000_000_000n;
const CASH_DECIMALS = 6;
const PATIENCE_MS = 60_000;

/** In atoms. */
export type Gift = { cash?: bigint; tickets?: bigint };

export async function readKeypair(file: string): Promise<KeyPairSigner> {
  return createKeyPairSignerFromBytes(new Uint8Array(JSON.parse(await readFile(file, "utf8")) as number[]));
}

/** Every gift comes with SOL for fees. */
export async function give(localnet: Localnet, owner: Address, { cash, tickets }: Gift): Promise<void> {
  const faucet = await readKeypair(localnet.faucet);
  const instructions: Instruction[] = [
    getTransferSolInstruction({ source: faucet, destination: owner, amount: LAMPORTS }),
  ];
  for (const [mint, amount, decimals] of [
    [localnet.cash_mint, cash, CASH_DECIMALS],
    [localnet.token_mint, tickets, 0],
  ] as const) {
    if (!amount) continue;
    const input = { payer: faucet, mintAuthority: faucet, owner, mint, amount, decimals };
    for (const step of flattenInstructionPlan(await getMintToATAInstructionPlanAsync(input))) {
      if (step.kind === "single") instructions.push(step.instruction);
    }
  }
  await sendInstructions(localnet, faucet, instructions);
}

export async function sendInstructions(
  { url }: Localnet,
  payer: KeyPairSigner,
  instructions: Instruction[],
): Promise<void> {
  const rpc = createSolanaRpc(url);
  const { value: lifetime } = await rpc.getLatestBlockhash().send();
  const transaction = await pipe(
    createTransactionMessage({ version: 0 }),
    (message) => setTransactionMessageFeePayerSigner(payer, message),
    (message) => setTransactionMessageLifetimeUsingBlockhash(lifetime, message),
    (message) => appendTransactionMessageInstructions(instructions, message),
    signTransactionMessageWithSigners,
  );
  const wire = getBase64EncodedWireTransaction(transaction);
  const signature = await rpc.sendTransaction(wire, { encoding: "base64" }).send();
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
    await sleep(200);
    const [status] = (await rpc.getSignatureStatuses([signature]).send()).value;
    if (status?.err) throw new Error(`Transaction ${signature} failed`);
    if (status && status.confirmationStatus !== "processed") return;
  }
  throw new Error(`The localnet did not confirm transaction ${signature}`);
}
