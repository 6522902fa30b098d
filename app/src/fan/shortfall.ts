import type { Amounts, Terms } from "@lastcall/sdk";
import { type Currency, formatCash, formatTickets } from "../lib/format";

/** Why the wallet cannot cover this, if it cannot. */
export function shortfall(
  market: { cash: Currency; terms: Pick<Terms, "lotSize"> },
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
