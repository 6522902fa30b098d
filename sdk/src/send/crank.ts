import { containsBytes, type Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import {
  CRANK_DISCRIMINATOR,
  getCrankInstruction,
  getCrankInstructionDataCodec,
} from "../generated/index.js";
import { type Market, tablesOf } from "../read/market.js";
import { ranOutOfCompute } from "./limits.js";

/** Leaves room for the largest trade behind it. */
export const FRONT_CRANK_BUDGET = 400_000;
export const FULL_CRANK_BUDGET = 800_000;

export function crankInstruction(client: Client, market: Market, budget: number): Instruction {
  return getCrankInstruction({ ...tablesOf(market), budget }, client);
}

/**
 * What to try next if `instructions` ran out of compute in a simulation: the same with every crank's budget halved.
 * A budget is an estimate, and less of it always advances too. Any other `error` is thrown.
 */
export function halveCranks(client: Client, instructions: Instruction[], error: unknown): Instruction[] {
  if (!ranOutOfCompute(error)) throw error;
  const codec = getCrankInstructionDataCodec();
  const halved = instructions.map((instruction) => {
    const { programAddress, data } = instruction;
    const isCrank =
      programAddress === client.programAddress && data && containsBytes(data, CRANK_DISCRIMINATOR, 0);
    const budget = isCrank ? codec.decode(data).budget >> 1 : 0;
    return budget > 0 ? { ...instruction, data: codec.encode({ budget }) } : instruction;
  });
  if (halved.every((instruction, index) => instruction === instructions[index])) throw error;
  return halved;
}
