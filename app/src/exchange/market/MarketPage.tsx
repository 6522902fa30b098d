import { isLastcallError, type Sale, type Snapshot } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { lazy, type ReactNode, Suspense } from "react";
import { useNow } from "../../hooks/clock";
import { useLastError } from "../../hooks/useLastError";
import { LINKS, type Role } from "../../hooks/useRoute";
import { Unloaded } from "../../ui/Unloaded";
import { useWallet } from "../../wallet/connection";
import { useEventSale } from "../eventSales";
import { Holdings } from "../fan/Holdings";
import { TradePanel } from "../fan/TradePanel";
import { InviteCard } from "../provider/Invitations";
import { PositionCard } from "../provider/PositionCard";
import { ProviderPanel } from "../provider/ProviderPanel";
import { liveSubject } from "../record/queries";
import { RecordPage } from "../record/RecordPage";
import { YourHistory } from "../record/YourHistory";
import { useLiveUpdates, useSnapshot } from "../snapshots";
import { ConditionNotice } from "./ConditionNotice";
import { CrankCard } from "./CrankCard";
import { Identity, Terms } from "./Details";
import { MarketHead } from "./MarketHead";
import { useOverview } from "./overview";
import { Owed } from "./Owed";
import { TicketRisks } from "./TicketRisks";
import { UnitsNotice } from "./UnitsNotice";

const Charts = lazy(() => import("../charts/Charts"));

export function MarketPage({ address, role }: { address: Address; role: Role }): ReactNode {
  const query = useSnapshot(address);
  const [snapshot, error] = [query.data, useLastError(query)];
  const sale = useEventSale(snapshot?.market);
  const now = useNow();

  if (isLastcallError(error, "MarketNotFound")) return <RecordPage address={address} />;
  if (!snapshot || sale === undefined) return <Unloaded error={error} />;
  return <LoadedMarket snapshot={snapshot} sale={sale} now={now ?? snapshot.now} role={role} />;
}

type Props = { snapshot: Snapshot; sale: Sale | null; now: bigint; role: Role };

function LoadedMarket({ snapshot, sale, now, role }: Props): ReactNode {
  useLiveUpdates(snapshot.market.address);
  const overview = useOverview(snapshot, sale, now);
  const { market, stage } = overview;
  const owner = useWallet()?.address;
  const hadWinners = (market.auction?.sold ?? 0n) > 0n;
  const canInvite = owner === market.creator && market.pool === "invited" && stage === "open";
  return (
    <>
      <MarketHead overview={overview} tab={role} />
      <UnitsNotice market={market} />
      <ConditionNotice overview={overview} role={role} />
      <div className="columns">
        <div className="stack side">
          {overview.needsCrank && <CrankCard overview={overview} />}
          {stage === "open" && role === "fan" && <TicketRisks token={market.token} />}
          {stage === "open" &&
            (role === "fan" ? <TradePanel overview={overview} /> : <ProviderPanel overview={overview} />)}
          <Owed overview={overview} />
          {role === "provider" && canInvite && <InviteCard market={market} />}
          <Holdings overview={overview} />
          {owner && <YourHistory subject={liveSubject(snapshot)} {...{ market, owner, hadWinners }} />}
        </div>
        <div className="stack">
          {role === "provider" && <PositionCard overview={overview} />}
          <Suspense fallback={<div className="skeleton block" />}>
            <Charts snapshot={snapshot} sale={sale} role={role} />
          </Suspense>
          <a className="button" href={LINKS.record(market.address)}>
            All trades, and your statement
          </a>
          <Identity overview={overview} />
          {role === "provider" && <Terms market={market} />}
        </div>
      </div>
    </>
  );
}
