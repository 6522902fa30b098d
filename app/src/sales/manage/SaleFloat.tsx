import { fundSale, type SaleReport } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { count, formatSol, roundCash, SOL } from "../../lib/format";
import { aboveZero, readAmount, toInput } from "../../lib/input";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";
import { AmountField } from "../../ui/Field";
import { Notice } from "../../ui/Notice";

const SUGGESTED_PLACES = 3;

/** The SOL from which a sale pays for room in the order book, while its prices can still change. */
export function SaleFloat({ report }: { report: SaleReport }): ReactNode {
  const { lamports, rows, shortfall } = report.float;
  const isLow = shortfall > 0n;
  return (
    <Card title="Float for price updates">
      {isLow && (
        <Notice tone="warning" title={rows === 0n ? "The float is empty" : "The float is low"}>
          {rows === 0n
            ? "An update that needs a new row is refused"
            : "If it runs out, updates can be refused"}
          , and the old prices then stay. Add the amount below to cover every update to come.
        </Notice>
      )}
      <Facts>
        <Fact label="Float">{formatSol(lamports)}</Fact>
        <Fact label="Pays for">{count(rows, "row")}</Fact>
      </Facts>
      <p className="note">
        Each of the sale's prices takes a row in the market's list of offers. When others have taken the free
        rows, the float pays for new ones. What is left goes to the organiser when the sale closes.
      </p>
      {isLow ? (
        <AddToFloat report={report} />
      ) : (
        <details>
          <summary>Add more</summary>
          <AddToFloat report={report} />
        </details>
      )}
    </Card>
  );
}

function AddToFloat({ report: sale }: { report: SaleReport }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const suggested = roundCash(sale.float.shortfall, SOL.decimals, "up", SUGGESTED_PLACES);
  const text = typed ?? (suggested > 0n ? toInput(suggested, SOL.decimals) : "");
  const { value, error } = readAmount(text, SOL.decimals, aboveZero);
  const add =
    (lamports: bigint): Work =>
    async ({ owner: payer, onProgress }) => {
      await fundSale(client, { sale, payer, lamports, onProgress });
      setTyped(undefined);
      return `The float has ${formatSol(lamports)} more`;
    };
  return (
    <ActionForm label="Add to the float" work={value ? add(value) : undefined}>
      <AmountField label="Amount to add" required unit="SOL" value={text} onChange={setTyped} error={error} />
    </ActionForm>
  );
}
