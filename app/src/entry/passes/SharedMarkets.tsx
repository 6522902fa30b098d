import type { TicketHolding } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { LINKS } from "../../hooks/useRoute";
import { safeName } from "../../lib/format";
import { formatStart } from "../../lib/time";

/** Anyone can add a market to the list, so it can be very long. */
const SHOWN_AT_FIRST = 5;

/** The markets that trade one kind of ticket. */
export function SharedMarkets({ markets }: { markets: TicketHolding["sharedWith"] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? markets : markets.slice(0, SHOWN_AT_FIRST);
  return (
    <>
      <ul className="list" aria-label="Markets with the same tickets">
        {shown.map(({ market, name, starts }) => (
          <li key={market}>
            <a className="link sale" href={LINKS.market(market)}>
              <bdi>{safeName(name)}</bdi>
            </a>
            <p className="note">{formatStart(starts)}</p>
          </li>
        ))}
      </ul>
      {shown.length < markets.length && (
        <button className="button" onClick={() => setShowsAll(true)}>
          Show all {markets.length}
        </button>
      )}
    </>
  );
}
