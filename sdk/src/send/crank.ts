import type { Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import { getCrankInstruction } from "../generated/index.js";
import { type Market, tablesOf } from "../read/market.js";

/** Leaves room for the largest trade behind it. */
export const FRONT_CRANK_BUDGET = 400_000;
export const FULL_CRANK_BUDGET = 800_000;

export function crankInstruction(client: Client, market: Market, budget: number): Instruction {
  return getCrankInstruction({ ...tablesOf(market), budget }, client);
}
