// Tells a fan what a trade, or the part of an offer that traded at once, has done.
import { type Fill, fetchSnapshot, type Market, type Side, type Snapshot } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { formatCash, formatTickets } from "../../lib/format";
import { client } from "../../settings";
import type { Report } from "../market/scaling";
import { actualOwnPart, expectedOwnPart, ordersFacing, type OwnPart } from "./ownOffers";

type Trade = { side: Side; owner: Address; fill: Fill };

export const PAST = { buy: "bought", sell: "sold" };

/** `before` is the market as the fan saw it when they pressed the button. */
export async function reportTrade(before: Snapshot, trade: Trade, report: Report): Promise<string> {
  const own = await fetchOwnPart(before, trade);
  return describeTrade(before.market, trade, own, report);
}

async function fetchOwnPart(before: Snapshot, trade: Trade): Promise<OwnPart> {
  const hasOwnOrder = ordersFacing(before, trade.side).some(({ owner }) => owner === trade.owner);
  // The trade has landed, so a failed read is no failure.
  const after = hasOwnOrder && (await fetchSnapshot(client, before.market.address).catch(() => undefined));
  return after ? actualOwnPart(before, after, trade) : expectedOwnPart(before, trade);
}

export function describeTrade(market: Market, { side, fill }: Trade, own: OwnPart, report: Report): string {
  const [lots, cash] = [fill.lots - own.lots, fill.cash - own.cash];
  const withOthers =
    lots > 0n
      ? report(`You ${PAST[side]} ${formatTickets(lots)} for ${formatCash(market.cash, cash)}`, {
          cash,
          tokens: lots * market.terms.lotSize,
        })
      : `You ${PAST[side]} nothing`;
  if (own.lots === 0n) return withOthers;
  const returning = side === "buy" ? formatCash(market.cash, own.cash) : formatTickets(own.lots);
  return `${withOthers}. You traded ${formatTickets(own.lots)} with your own offer, which owes you ${returning} back`;
}
