import type { Market } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatCash, formatNumber } from "../../lib/format";
import { formatDate, formatStart, formatTimeLeft } from "../../lib/time";
import { Fact, Facts } from "../../ui/Facts";
import { BADGES, type Overview } from "./overview";

export function ConditionBadge({ condition }: Pick<Overview, "condition">): ReactNode {
  const { tone, text } = BADGES[condition];
  return <span className={`badge ${tone}`}>{text}</span>;
}

/** An event starts when its market expires. */
export function Starts({ market }: { market: Market }): ReactNode {
  return <p className="starts">{formatStart(market.terms.expiry)}</p>;
}

/** Price, tickets left and time left. */
export function Summary({ overview }: { overview: Overview }): ReactNode {
  const { market, sale, now, stage, price, ticketsLeft } = overview;
  if (stage !== "open") {
    return (
      <Facts layout="figures">
        <Fact label="Sales ended" className="date">
          {formatDate(market.terms.retrieval)}
        </Fact>
        {!sale && (
          <Fact label={stage === "expired" ? "Tickets expired" : "Tickets expire"} className="date">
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
      <Fact label={sale ? "Sales end in" : "Time left"}>{formatTimeLeft(market.terms.retrieval - now)}</Fact>
    </Facts>
  );
}
