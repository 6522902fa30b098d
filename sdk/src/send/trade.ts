// Sends a trade or an order, behind a clearing of lapsed orders if they would cut it short.
import type { Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import { getFillDecoder } from "../generated/index.js";
import { inBatches } from "../read/accounts.js";
import type { Side } from "../read/book.js";
import { decodeReturned } from "../read/decoding.js";
import { fetchClearings, isShortfall } from "../read/lapsed.js";
import type { Receipt } from "./deliver.js";
import { type Action, execute, type Vet } from "./execute.js";
import type { Simulation } from "./simulate.js";

const CLEARINGS_PER_TRANSACTION = 3;

class CutShort extends Error {}

/** The program's last of `instructions` trades on `side`, and its result begins with its `Fill`. */
export async function executeTrade(
  client: Client,
  action: Action,
  side: Side,
  instructions: Instruction[],
  vet?: Vet,
): Promise<Receipt> {
  try {
    return await execute(client, action, instructions, (simulation) => {
      refuseIfCutShort(simulation);
      vet?.(simulation);
    });
  } catch (error) {
    if (!(error instanceof CutShort) && !isShortfall(error)) throw error;
    const clearings = await fetchClearings(client, action.market, side);
    if (clearings.length === 0 && !(error instanceof CutShort)) throw error;
    return executeCleared(client, action, clearings, instructions, vet);
  }
}

/** The first of the clearings shares the instructions' transaction, and any others go before it. */
export async function executeCleared(
  client: Client,
  action: Action,
  clearings: Instruction[],
  instructions: Instruction[],
  vet?: Vet,
): Promise<Receipt> {
  for (const batch of inBatches(clearings.slice(1), CLEARINGS_PER_TRANSACTION)) {
    await execute(client, action, batch);
  }
  return execute(client, action, [...clearings.slice(0, 1), ...instructions], vet);
}

function refuseIfCutShort({ returned }: Simulation): void {
  if (returned && decodeReturned(returned, getFillDecoder()).cutShort) throw new CutShort();
}
