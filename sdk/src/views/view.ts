// Asks the program a question by simulating it behind a crank, so that the answer is the program's own.
import type { Address, Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import type { Market } from "../read/market.js";
import { crankInstruction, FRONT_CRANK, unlogged } from "../send/crank.js";
import { simulate, type Simulation } from "../send/simulate.js";

export async function view(
  client: Client,
  market: Market,
  questions: Instruction[],
  watched?: Address[],
): Promise<Simulation> {
  const instructions = [crankInstruction(client, market, unlogged(FRONT_CRANK)), ...questions];
  // A simulation needs no signature, but its fee payer must hold SOL. A visitor has none, so borrow a name:
  // the creator's or, if that wallet is empty by now, the current leader's, who pays for its votes.
  try {
    return await simulate(client, market.creator, instructions, watched);
  } catch (error) {
    if (!isLastcallError(error, "InsufficientSol")) throw error;
    return simulate(client, await client.rpc.getSlotLeader().send(), instructions, watched);
  }
}
