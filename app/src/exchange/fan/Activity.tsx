import type { Market } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatDate } from "../../lib/time";
import { Card } from "../../ui/Card";
import { useWallet } from "../../wallet/connection";
import { useHistory } from "../useHistory";
import { describeActivity } from "./describeActivity";
import { keptOwnPart } from "./ownTrades";

const SHOWN = 6;

/** What has lately moved in and out of the wallet, including payouts that a keeper delivered unasked. */
export function Activity({ market }: { market: Market }): ReactNode {
  const owner = useWallet()?.address;
  const { data: events = [] } = useHistory(market);
  const entries = events.flatMap((event) => {
    const text = describeActivity(market, event, owner, keptOwnPart(event.signature));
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
