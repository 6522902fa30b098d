import type { Stage } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatCash, formatNumber } from "../../lib/format";
import { formatDate, formatStart, formatTimeLeft } from "../../lib/time";
import { Fact, Facts } from "../../ui/Facts";
import type { Outline } from "./outline";
import { BADGES, type Overview } from "./overview";

/** A market at a glance, by the node's word or the server's. */
export type Glance = Pick<Overview, "now" | "price" | "ticketsLeft"> & {
  market: Outline;
  isEvent: boolean;
  stage: Stage | "closed";
};

export function ConditionBadge({ condition }: Pick<Overview, "condition">): ReactNode {
  const { tone, text } = BADGES[condition];
  return <span className={`badge ${tone}`}>{text}</span>;
}

/** An event starts when its market expires. */
export function Starts({ market }: { market: Outline }): ReactNode {
  return <p className="starts">{formatStart(market.terms.expiry)}</p>;
}

/** Price, tickets left and time left. */
export function Summary({ market, isEvent, now, stage, price, ticketsLeft }: Glance): ReactNode {
  if (stage !== "open") {
    return (
      <Facts layout="figures">
        <Fact label="Sales ended" className="date">
          {formatDate(market.terms.retrieval)}
        </Fact>
        {!isEvent && (
          <Fact label={now >= market.terms.expiry ? "Tickets expired" : "Tickets expire"} className="date">
            {formatDate(market.terms.expiry)}
          </Fact>
        )}
      </Facts>
    );
  }
  return (
    <Facts layout="figures">
      <Fact label="Price">{price ? formatCash(market.cash, price) : price === null ? "–" : "…"}</Fact>
      <Fact label="Tickets left">{formatNumber(ticketsLeft, 0)}</Fact>
      <Fact label={isEvent ? "Sales end in" : "Time left"}>
        {formatTimeLeft(market.terms.retrieval - now)}
      </Fact>
    </Facts>
  );
}
