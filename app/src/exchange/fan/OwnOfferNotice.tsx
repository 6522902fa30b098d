import type { Fill, Side, Snapshot } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatCash, formatTickets } from "../../lib/format";
import { Notice } from "../../ui/Notice";
import { useWallet } from "../../wallet/connection";
import { expectedOwnPart } from "./ownOffers";

type Props = { snapshot: Snapshot; side: Side; fill: Fill };

/** Warns when a quote would be filled from the connected wallet's own offers. */
export function OwnOfferNotice({ snapshot, side, fill }: Props): ReactNode {
  const own = expectedOwnPart(snapshot, { side, fill, owner: useWallet()?.address });
  if (own.lots === 0n) return null;
  const [tickets, money] = [formatTickets(own.lots), formatCash(snapshot.market.cash, own.cash)];
  return (
    <Notice tone="warning" title={`You would ${side === "buy" ? "buy from" : "sell to"} your own offer`}>
      For {tickets} you would pay yourself {money}, which only uses up the offer. To trade with someone else,
      first cancel it under Your offers.
    </Notice>
  );
}
