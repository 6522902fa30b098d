import { type Amounts, isNativeMint, type OtherAccount } from "@lastcall/sdk";
import { formatAmounts, formatCash, formatTickets, type HeldUnits, shorten } from "../../lib/format";
import { useOtherAccounts } from "./OtherAccounts";

type Wanted = { cash?: bigint; lots?: bigint };

/** Why the wallet cannot cover this, if it cannot. */
export function useShortfall(
  market: HeldUnits | undefined,
  balances: Amounts | undefined,
  { cash = 0n, lots = 0n }: Wanted = {},
): string | undefined {
  const [[tickets], [money]] = [useOtherAccounts(market?.token), useOtherAccounts(market?.cash)];
  if (!market || !balances) return undefined;
  const besides = (other: OtherAccount | undefined, asset: keyof Amounts): string => {
    if (!other) return "";
    const amounts = formatAmounts(market, { cash: 0n, tokens: 0n, [asset]: other.amount });
    return ` in your main account. Another, ${shorten(other.address)}, holds ${amounts}: press Move, below`;
  };

  const held = balances.tokens / market.terms.lotSize;
  if (lots > held) {
    const only = held === 0n ? "You have none of these tickets" : `You have only ${formatTickets(held)}`;
    return only + besides(tickets, "tokens");
  }
  if (cash <= balances.cash) return undefined;
  const afterFees = isNativeMint(market.cash.mint) ? " to spend after fees" : "";
  return `You have only ${formatCash(market.cash, balances.cash, "down")}${afterFees}${besides(money, "cash")}`;
}
