import type { ReactNode } from "react";
import { formatCash, formatNumber } from "../lib/format";
import { formatDate, formatTimeLeft } from "../lib/time";
import { Fact, Facts } from "../ui/Facts";
import { BADGES, type Overview } from "./overview";

export function ConditionBadge({ condition }: Pick<Overview, "condition">): ReactNode {
  const { tone, text } = BADGES[condition];
  return <span className={`badge ${tone}`}>{text}</span>;
}

/** Price, tickets left and time left. */
export function Summary({ overview }: { overview: Overview }): ReactNode {
  const { market, now, stage, price, ticketsLeft } = overview;
  if (stage !== "open") {
    return (
      <Facts layout="figures">
        <Fact label="Sales ended" className="date">
          {formatDate(market.terms.retrieval)}
        </Fact>
        <Fact label={stage === "expired" ? "Tickets expired" : "Tickets expire"} className="date">
          {formatDate(market.terms.expiry)}
        </Fact>
      </Facts>
    );
  }
  return (
    <Facts layout="figures">
      <Fact label="Price">{price ? formatCash(market.cash, price) : price === null ? "–" : "…"}</Fact>
      <Fact label="Tickets left">{formatNumber(ticketsLeft, 0)}</Fact>
      <Fact label="Time left">{formatTimeLeft(market.terms.retrieval - now)}</Fact>
    </Facts>
  );
}
