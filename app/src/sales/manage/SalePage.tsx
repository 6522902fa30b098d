import { isLastcallError, type SaleReport, type Snapshot } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { type ReactNode, useEffect } from "react";
import { CrankCard } from "../../exchange/market/CrankCard";
import { MarketHead } from "../../exchange/market/MarketHead";
import { useOverview } from "../../exchange/market/overview";
import { UnitsNotice } from "../../exchange/market/UnitsNotice";
import { closedSubject, liveSubject } from "../../exchange/record/queries";
import { useLiveUpdates, useSnapshot } from "../../exchange/snapshots";
import { useNow } from "../../hooks/clock";
import { readAgain } from "../../hooks/queryClient";
import { useLastError } from "../../hooks/useLastError";
import { LINKS } from "../../hooks/useRoute";
import { AddressText } from "../../ui/AddressText";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";
import { Notice } from "../../ui/Notice";
import { Unloaded } from "../../ui/Unloaded";
import { useSaleReport } from "../queries";
import { ClosedSale } from "./ClosedSale";
import { OwnSales } from "./OwnSales";
import { SaleActions } from "./SaleActions";
import { SaleFloat } from "./SaleFloat";
import { SaleProgress } from "./SaleProgress";
import { WaitingBids } from "./WaitingBids";

/** An organiser's page. It goes by the sale's address, because the market can close first. */
export function SalePage({ address }: { address: Address }): ReactNode {
  const query = useSaleReport(address);
  const [report, error] = [query.data, useLastError(query)];
  if (isLastcallError(error, "SaleNotFound")) return <ClosedSale address={address} />;
  if (!report) return <Unloaded error={error} />;
  if (!report.hasMarketClosed) return <WithMarket report={report} />;
  return (
    <div className="narrow stack">
      <title>Your sale · Lastcall</title>
      <h1>This sale's market has closed</h1>
      <SaleProgress report={report} />
      <SaleActions report={report} isSettled />
      <OwnSales subject={closedSubject(report.market)} organiser={report.organiser} />
      <a className="button" href={LINKS.entrance(report.market)}>
        At the door
      </a>
    </div>
  );
}

function WithMarket({ report }: { report: SaleReport }): ReactNode {
  const query = useSnapshot(report.market);
  const [snapshot, error] = [query.data, useLastError(query)];
  return snapshot ? <LoadedSale report={report} snapshot={snapshot} /> : <Unloaded error={error} />;
}

function LoadedSale({ report, snapshot }: { report: SaleReport; snapshot: Snapshot }): ReactNode {
  const { market } = snapshot;
  useLiveUpdates(market.address);
  useEffect(() => void readAgain(["sale", report.address]), [report.address, market.sequence]);
  const isEvent = report.organiser === market.creator;
  const overview = useOverview(snapshot, isEvent ? report : null, useNow() ?? snapshot.now);
  const link = new URL(LINKS.market(market.address), window.location.href).href;
  return (
    <>
      <MarketHead overview={overview} tab="organiser" />
      {!isEvent && (
        <Notice tone="warning" title="This sale is not by the market's creator">
          Anyone who holds its tickets can open one. This one pays <code>{report.organiser}</code>.
        </Notice>
      )}
      <UnitsNotice market={market} />
      <div className="columns">
        <div className="stack side">
          {overview.needsCrank && <CrankCard overview={overview} />}
          <SaleActions report={report} isSettled={market.auction !== null} />
          {!report.isOver && <SaleFloat report={report} />}
        </div>
        <div className="stack">
          <SaleProgress report={report} />
          {!report.wasEnded && <WaitingBids overview={overview} />}
          <OwnSales subject={liveSubject(snapshot)} organiser={report.organiser} />
          <Card title="Tell your fans" className="sharing">
            <p className="muted">Publish both. The ticket address lets them tell your event from a copy.</p>
            <Facts>
              <Fact label="Link">
                <AddressText address={link} label="link" />
              </Fact>
              <Fact label="Ticket address">
                <AddressText address={market.token.mint} label="ticket address" />
              </Fact>
            </Facts>
          </Card>
        </div>
      </div>
    </>
  );
}
