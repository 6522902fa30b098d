// What a trade or an order takes from its owner. Only a wallet that must wrap SOL waits for these quotes.
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import type { Fill } from "../generated/index.js";
import { type Action, readCranked } from "../send/execute.js";
import type { Cost } from "./fundsAccount.js";

/** At most `most`, and now what `taken` makes of the quote. */
export function quotedCost(
  client: Client,
  action: Action,
  most: bigint,
  quote: () => Promise<Fill>,
  taken: (fill: Pick<Fill, "cash" | "lots">) => bigint = ({ cash }) => cash,
): Cost {
  const expect = async (): Promise<bigint> => {
    try {
      return taken(await readCranked(client, action, quote));
    } catch (error) {
      if (isLastcallError(error, "NothingFilled")) return taken({ cash: 0n, lots: 0n });
      throw error;
    }
  };
  return { most, expect };
}
