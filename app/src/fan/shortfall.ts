import { type Amounts, isNativeMint, type OtherAccount } from "@lastcall/sdk";
import { formatAmounts, formatCash, formatTickets, shorten, type Units } from "../lib/format";
import { useOtherAccounts } from "./Elsewhere";

type Wanted = { cash?: bigint; lots?: bigint };

/** Why the wallet cannot cover this, if it cannot. */
export function useShortfall(
  market: Units | undefined,
  balances: Amounts | undefined,
  { cash = 0n, lots = 0n }: Wanted = {},
): string | undefined {
  const [[tickets], [money]] = [useOtherAccounts(market?.token), useOtherAccounts(market?.cash)];
  if (!market || !balances) return undefined;
  const moveFrom = ({ address }: OtherAccount, amounts: Amounts): string =>
    `You have ${formatAmounts(market, amounts)} in another account, ${shorten(address)}. Use Move, below, first`;

  const held = balances.tokens / market.terms.lotSize;
  if (lots > held) {
    if (tickets) return moveFrom(tickets, { cash: 0n, tokens: tickets.amount });
    return held === 0n ? "You have none of these tickets" : `You have only ${formatTickets(held)}`;
  }
  if (cash <= balances.cash) return undefined;
  if (money) return moveFrom(money, { cash: money.amount, tokens: 0n });
  const only = `You have only ${formatCash(market.cash, balances.cash, "down")}`;
  return isNativeMint(market.cash.mint) ? `${only} to spend, after fees` : only;
}
