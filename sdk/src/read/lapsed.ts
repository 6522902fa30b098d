// A trade steps over lapsed orders one by one, so a heap of them behind a live one can use up its work.
import type { Instruction } from "@solana/kit";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import { getClearLapsedInstruction } from "../generated/index.js";
import { CLEARING_WINDOW } from "../layout.js";
import { bookOf, fetchBook, rank, type Side, sideCodeOf } from "./book.js";
import type { Market } from "./market.js";

/** Orders that one trade can look at, live or lapsed. */
const TRADE_REACH = 1_000;

/** Whether a trade that was cut short could have been refused so. */
export function isShortfall(error: unknown): boolean {
  return isLastcallError(error, "NothingFilled", "TooFewLots", "NotFullyFilled", "CashBelowBound");
}

/** The instructions that take every lapsed order out of the way of a trader on `side`. */
export async function fetchClearings(client: Client, market: Market, side: Side): Promise<Instruction[]> {
  const opposite = side === "buy" ? "sell" : "buy";
  const { rows, now } = await fetchBook(client, market, opposite);
  let [live, lapsed] = [0, 0];
  for (const { lots, goodTill } of rank(opposite, rows)) {
    if (lots === 0n) continue;
    if (now > goodTill) lapsed++;
    else if (++live === TRADE_REACH) break;
  }
  // Each starts from the top, since a crank or another trade may shift the ranks first.
  const input = {
    market: market.address,
    book: bookOf(market, opposite),
    side: sideCodeOf(opposite),
    rank: 0,
  };
  const length = Math.ceil(lapsed / (CLEARING_WINDOW - live));
  return Array.from({ length }, () => getClearLapsedInstruction(input, client));
}
