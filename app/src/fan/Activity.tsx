import type { Market, MarketEvent } from "@lastcall/sdk";
import { Side } from "@lastcall/sdk/generated";
import type { Address } from "@solana/kit";
import type { ReactNode } from "react";
import { useHistory } from "../hooks/queries";
import { formatAmounts, formatCash, formatTickets } from "../lib/format";
import { formatDate } from "../lib/time";
import { Card } from "../ui/Card";
import { useWallet } from "../wallet/connection";

const SHOWN = 6;

/** What has lately moved in and out of the wallet, including payouts that a keeper delivered unasked. */
export function Activity({ market }: { market: Market }): ReactNode {
  const owner = useWallet()?.address;
  const { data: history } = useHistory(market);
  const entries = (history?.events ?? []).flatMap((event) => {
    const text = describe(market, event, owner);
    return text ? [{ text, time: event.time, sequence: event.sequence }] : [];
  });
  if (entries.length === 0) return null;
  return (
    <Card title="Your recent activity">
      <ul className="list">
        {entries
          .slice(-SHOWN)
          .reverse()
          .map(({ text, time, sequence }) => (
            <li key={sequence}>
              {text}
              <p className="note">{formatDate(time)}</p>
            </li>
          ))}
      </ul>
    </Card>
  );
}

function describe(market: Market, { name, data }: MarketEvent, owner: Address | undefined): string | null {
  const party = "trader" in data ? data.trader : "owner" in data && data.owner;
  if (party !== owner) return null;
  if (name === "Traded" || name === "OrderPlaced") {
    const { lots, cash } = data.fill;
    const verb = data.side === Side.Buy ? "Bought" : "Sold";
    return lots > 0n ? `${verb} ${formatTickets(lots)} for ${formatCash(market.cash, cash)}` : null;
  }
  const amounts = "paid" in data && formatAmounts(market, data.paid);
  if (!amounts) return null;
  if (name === "Deposited") return `Deposited ${amounts}`;
  return `Received ${amounts} from your ${name === "Claimed" ? "position" : "offer"}`;
}
