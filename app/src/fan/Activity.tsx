import type { Market } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { useHistory } from "../hooks/queries";
import { formatDate } from "../lib/time";
import { Card } from "../ui/Card";
import { useWallet } from "../wallet/connection";
import { describe } from "./describe";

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
