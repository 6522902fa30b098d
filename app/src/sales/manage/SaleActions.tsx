import { closeSale, collectSale, endSale, isNativeMint, type SaleReport } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { WalletFigures } from "../../exchange/market/scaling";
import type { Work } from "../../hooks/useAction";
import { count, formatAmounts, shorten } from "../../lib/format";
import { payAroundObstacles } from "../../lib/payout";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Card } from "../../ui/Card";
import { Check } from "../../ui/Check";
import { useWallet } from "../../wallet/connection";

/** Collecting, and then ending or closing. Whoever presses, only the organiser is paid. */
export function SaleActions({ report, isSettled }: { report: SaleReport; isSettled: boolean }): ReactNode {
  const isOrganiser = useWallet()?.address === report.organiser;
  const whose = isOrganiser ? "your wallet" : `the organiser's wallet, ${shorten(report.organiser)}`;
  return (
    <>
      <CollectCard report={report} whose={whose} />
      {isOrganiser && !report.isOver && <EndCard report={report} />}
      {(report.wasEnded || isSettled) && <CloseCard report={report} whose={whose} />}
    </>
  );
}

type Props = { report: SaleReport; whose: string };

function CollectCard({ report: sale, whose }: Props): ReactNode {
  const units = { ...sale, terms: { lotSize: sale.account.lotSize } };
  const [ready, collected] = [sale.collectable, sale.account.collected].map((it) => formatAmounts(units, it));
  const collect: Work = async ({ owner: payer, onProgress }) => {
    await payAroundObstacles((assets) => collectSale(client, { sale, payer, onProgress, assets }));
    return `It is all in ${whose}`;
  };
  return (
    <Card title="Ready to collect" className={ready ? "highlight" : ""}>
      <ActionForm label="Collect" work={ready ? collect : undefined}>
        <p className="large">{ready ? ready : "Nothing right now"}</p>
        <WalletFigures market={sale} {...sale.collectable} />
        <p className="note">
          It goes to {whose}. {collected && `Collected so far: ${collected}.`}
          {isNativeMint(sale.cash.mint) &&
            " SOL arrives wrapped if a keeper collects it, or if the wallet has wrapped SOL already."}
        </p>
      </ActionForm>
    </Card>
  );
}

function EndCard({ report: sale }: Pick<Props, "report">): ReactNode {
  const [isSure, setSure] = useState(false);
  const end: Work = async ({ owner: organiser, onProgress }) => {
    await endSale(client, { sale, organiser, onProgress });
    return "The sale has ended. Its money and unsold tickets are in your wallet";
  };
  return (
    <details className="card">
      <summary>End the sale early</summary>
      <ActionForm label="End the sale" work={isSure ? end : undefined}>
        <p className="muted">
          You get back the {count(sale.unsold, "unsold seat")}, which then take no part in the auction. Fans
          keep what they bought, and are not refunded. To sell on other terms, close this sale afterwards, and
          open another from the command line.
        </p>
        <Check label="I understand that this sale cannot be resumed" isChecked={isSure} onChange={setSure} />
      </ActionForm>
    </details>
  );
}

function CloseCard({ report: sale, whose }: Props): ReactNode {
  const close: Work = async ({ owner: payer, onProgress }) => {
    await closeSale(client, { sale, payer, onProgress });
    return `The sale is closed, and its rent is back in ${whose}`;
  };
  return (
    <Card title="All done?">
      <ActionForm label="Close the sale" look="inline" work={close}>
        <p className="note">
          This collects what is left, and returns the sale's rent and float. Fans then see a plain market, and
          not an event.
        </p>
      </ActionForm>
    </Card>
  );
}
