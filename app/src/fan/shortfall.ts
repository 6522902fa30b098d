import type { Amounts, Market } from "@lastcall/sdk";
import { formatCash, formatTickets } from "../lib/format";

/** Why the wallet cannot cover this, if it cannot. */
export function shortfall(
  market: Market,
  balances: Amounts | undefined,
  { cash = 0n, lots = 0n }: { cash?: bigint; lots?: bigint },
): string | undefined {
  if (!balances) return undefined;
  const held = balances.tokens / market.terms.lotSize;
  if (lots > held)
    return held === 0n ? "You have none of these tickets" : `You have only ${formatTickets(held)}`;
  if (cash > balances.cash) return `You have only ${formatCash(market.cash, balances.cash, "down")}`;
  return undefined;
}
