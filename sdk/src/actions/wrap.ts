// Lets a wallet pay and be paid in SOL, by wrapping it for the length of one transaction.
import { getTransferSolInstruction } from "@solana-program/system";
import {
  getCloseAccountInstruction,
  getCreateAssociatedTokenInstruction,
  getSyncNativeInstruction,
  getTokenSize,
  TOKEN_PROGRAM_ADDRESS,
} from "@solana-program/token";
import type { Instruction, TransactionSigner } from "@solana/kit";
import { addSlippage } from "../amounts.js";
import type { Client } from "../client.js";
import { greatest, least } from "../numbers.js";
import { fetchSpareLamports } from "../send/spendable.js";
import { amountIn, belongsToTokenProgram } from "../tokens/accounts.js";
import type { Cost, FundsAccount } from "./fundsAccount.js";

/** Under Token-2022 an associated account also says what it is, and that its owner cannot change. */
const EXTRA_BYTES_2022 = 5;

export type Steps = { before: Instruction[]; after: Instruction[] };
type Signers = Record<"owner" | "payer", TransactionSigner>;

/** Tops up the associated account. One that is opened for this is closed again, which unwraps all that is in it. */
export async function wrapSol(client: Client, { owner, payer }: Signers, used: FundsAccount): Promise<Steps> {
  const { address: account, asset, found, cost } = used;
  const config = { programAddress: asset.program };
  const amount = cost ? await amountToWrap(client, used, cost) : 0n;
  const topUp =
    amount > 0n
      ? [
          getTransferSolInstruction({ source: owner, destination: account, amount }),
          getSyncNativeInstruction({ account }, config),
        ]
      : [];
  if (belongsToTokenProgram(found)) return { before: topUp, after: [] };

  // Not the idempotent kind, so that an account which the owner has opened meanwhile is never closed.
  const creation = {
    payer,
    ata: account,
    owner: owner.address,
    mint: asset.mint,
    tokenProgram: asset.program,
  };
  const after: Instruction[] = [
    getCloseAccountInstruction({ account, destination: owner.address, owner }, config),
  ];
  if (payer.address !== owner.address) {
    const rent = await rentToOpen(client, used);
    after.push(getTransferSolInstruction({ source: owner, destination: payer.address, amount: rent }));
  }
  return { before: [getCreateAssociatedTokenInstruction(creation), ...topUp], after };
}

/** Up to the signed bound, as far as the wallet can spare it, and never less than the action is expected to take. */
async function amountToWrap(
  client: Client,
  { found, wallet }: FundsAccount,
  { most, expect }: Cost,
): Promise<bigint> {
  const held = amountIn(found);
  if (most <= held) return 0n;
  const [expected, spare] = await Promise.all([expect?.() ?? most, fetchSpareLamports(client, wallet)]);
  // A bound far above the price stands for none, and must not leave a whole wallet in an account that stays.
  const wanted = belongsToTokenProgram(found) && most > 2n * expected ? addSlippage(expected) : most;
  return greatest(least(wanted - held, spare), least(expected, most) - held);
}

/** Lamports that were sent to the address beforehand count towards it. */
async function rentToOpen({ rpc }: Client, { asset, found }: FundsAccount): Promise<bigint> {
  const size = getTokenSize() + (asset.program === TOKEN_PROGRAM_ADDRESS ? 0 : EXTRA_BYTES_2022);
  const rent = await rpc.getMinimumBalanceForRentExemption(BigInt(size)).send();
  return greatest(rent - (found?.lamports ?? 0n), 0n);
}
