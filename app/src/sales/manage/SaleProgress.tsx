import { repriceSale, type SaleReport } from "@lastcall/sdk";
import type { ReactNode } from "react";
import type { Work } from "../../hooks/useAction";
import { count, formatCash, formatLimits, formatNumber } from "../../lib/format";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";

/** Seats sold against the plan, and what they have earned. */
export function SaleProgress({ report }: { report: SaleReport }): ReactNode {
  const { cash, terms, sold, planned, revenue, isOver, isRepriceDue } = report;
  const share = (seats: bigint): string => `${(Number(seats) * 100) / Number(terms.seats)}%`;
  const reprice: Work = async ({ owner: payer, onProgress }) => {
    await repriceSale(client, { sale: report, payer, onProgress });
    return "The prices are up to date";
  };
  return (
    <Card title="Sales" className="sale-progress">
      <Facts layout="figures">
        <Fact label="Seats sold">
          {formatNumber(sold, 0)} of {formatNumber(terms.seats, 0)}
        </Fact>
        {!isOver && <Fact label="Planned by now">{formatNumber(planned, 0)}</Fact>}
        <Fact label="Revenue">{formatCash(cash, revenue)}</Fact>
        {sold > 0n && <Fact label="Average price">{formatCash(cash, revenue / sold)}</Fact>}
      </Facts>
      <div className="meter" aria-hidden>
        <i style={{ width: share(sold) }} />
        {!isOver && <b style={{ left: share(planned) }} />}
      </div>
      {!isOver && (
        <p className="note">
          {paceOf(report)} Your price is {formatCash(cash, terms.list, "exact")}, and can be{" "}
          {formatLimits(cash, terms)}.
        </p>
      )}
      {isRepriceDue && (
        <ActionForm label="Update prices" look="inline" work={reprice}>
          <p className="note">New prices are due. A keeper normally sets them, and anyone can.</p>
        </ActionForm>
      )}
    </Card>
  );
}

function paceOf({ sold, planned }: SaleReport): string {
  if (sold === planned) return "Sales are on plan.";
  return sold > planned
    ? `Sales are ${count(sold - planned, "seat")} ahead of the plan.`
    : `Sales are ${count(planned - sold, "seat")} behind the plan.`;
}
