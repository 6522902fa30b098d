import { containsBytes, type Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import {
  CRANK_UP_TO_DISCRIMINATOR,
  getCrankUpToInstruction,
  getCrankUpToInstructionDataCodec,
} from "../generated/index.js";
import { type Market, tablesOf } from "../read/market.js";
import { ranOutOfCompute } from "./limits.js";

/** The fills that fit in a log beside little else, with room for what a wallet adds. */
export const ENTRIES_IN_A_LOG = 96;

/** How much a crank takes on: compute units, and fills to log. */
type CrankSize = { budget: number; entries: number };

/** Leaves compute for the largest trade behind it, and log for an action that opens two token accounts. */
export const FRONT_CRANK = { budget: 400_000, entries: 24 };
export const FULL_CRANK = { budget: 800_000, entries: ENTRIES_IN_A_LOG };
/** Runs the boundary of an invited pool's request, which may have a crank in front of it too. */
export const REQUEST_CRANK = { ...FULL_CRANK, entries: ENTRIES_IN_A_LOG - FRONT_CRANK.entries };

/** For a simulation whose log is not needed. */
export function unlogged({ budget }: CrankSize): CrankSize {
  return { budget, entries: 2 ** 32 - 1 };
}

export function crankInstruction(client: Client, market: Market, size: CrankSize): Instruction {
  return getCrankUpToInstruction({ ...tablesOf(market), ...size }, client);
}

/**
 * What to try next if `instructions` ran out of compute in a simulation: the same with every crank's budget halved.
 * A budget is an estimate, and less of it always advances too. Any other `error` is thrown.
 */
export function halveCranks(client: Client, instructions: Instruction[], error: unknown): Instruction[] {
  if (!ranOutOfCompute(error)) throw error;
  const codec = getCrankUpToInstructionDataCodec();
  const halved = instructions.map((instruction) => {
    const { programAddress, data } = instruction;
    const isCrank =
      programAddress === client.programAddress && data && containsBytes(data, CRANK_UP_TO_DISCRIMINATOR, 0);
    if (!isCrank) return instruction;
    const { budget, entries } = codec.decode(data);
    return budget > 1
      ? { ...instruction, data: codec.encode({ budget: budget >> 1, entries }) }
      : instruction;
  });
  if (halved.every((instruction, index) => instruction === instructions[index])) throw error;
  return halved;
}
