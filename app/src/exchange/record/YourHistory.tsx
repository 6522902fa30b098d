import type { Address } from "@solana/kit";
import { type ReactNode, useState } from "react";
import type { Units } from "../../lib/format";
import { Card } from "../../ui/Card";
import { Caveats, isWhole } from "./Caveats";
import { type Subject, useOffers, useTrades } from "./queries";
import { storyOf } from "./story";

const TRADES_READ = 200;
const SHOWN_AT_FIRST = 6;

type Props = { subject: Subject; market: Units; owner: Address; hadWinners: boolean };

/** What a wallet has bought and sold in a market, and what became of its offers. Nothing, if it has done neither. */
export function YourHistory({ subject, market, owner, hadWinners }: Props): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const [offers, trades] = [useOffers(subject, owner), useTrades(subject, TRADES_READ, owner)];
  const readings = [offers, trades];
  // A partial record lacks the same transactions in both readings, so only the limit can set them apart.
  const hasAllTrades = (trades.data?.recent.length ?? 0) < TRADES_READ;
  const entries =
    offers.data && trades.data
      ? storyOf({
          ...{ market, owner, hadWinners, hasAllTrades },
          offers: offers.data.offers,
          trades: trades.data.recent,
        })
      : [];
  const isUnsure = readings.some((it) => it.error !== null || (it.data && !isWhole(it)));
  if (entries.length === 0 && !isUnsure) return null;
  const shown = showsAll ? entries : entries.slice(0, SHOWN_AT_FIRST);
  return (
    <Card title="Your history">
      {shown.length > 0 && (
        <ul className="list">
          {shown.map(({ key, text, notes }) => (
            <li key={key}>
              <p>{text}</p>
              {notes.map((note) => (
                <p key={note} className="note">
                  {note}
                </p>
              ))}
            </li>
          ))}
        </ul>
      )}
      {shown.length < entries.length ? (
        <button className="button" onClick={() => setShowsAll(true)}>
          Show earlier ones
        </button>
      ) : (
        !hasAllTrades && <p className="note">These are your latest. The file of your trades has them all.</p>
      )}
      <Caveats readings={readings} />
    </Card>
  );
}
