import { isLastcallError, type Snapshot } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { lazy, type ReactNode, Suspense } from "react";
import { Activity } from "../fan/Activity";
import { Holdings } from "../fan/Holdings";
import { TradePanel } from "../fan/TradePanel";
import { useNow } from "../hooks/clock";
import { useLiveUpdates, useSnapshot } from "../hooks/snapshots";
import { useLiveEvents } from "../hooks/useEvents";
import { useLastError } from "../hooks/useLastError";
import { LINKS, type Role } from "../hooks/useRoute";
import { safeName } from "../lib/format";
import { InviteCard } from "../provider/Invitations";
import { PositionCard } from "../provider/PositionCard";
import { ProviderPanel } from "../provider/ProviderPanel";
import { Blank } from "../ui/Blank";
import { Unloaded } from "../ui/Unloaded";
import { useWallet } from "../wallet/connection";
import { ConditionNotice } from "./ConditionNotice";
import { CrankCard } from "./CrankCard";
import { Identity, Terms } from "./Details";
import { useOverview } from "./overview";
import { Owed } from "./Owed";
import { PoolTag } from "./pools";
import { ConditionBadge, Summary } from "./Summary";
import { UnitsNotice } from "./UnitsNotice";

const Charts = lazy(() => import("../charts/Charts"));

export function MarketPage({ address, role }: { address: Address; role: Role }): ReactNode {
  const query = useSnapshot(address);
  const [snapshot, error] = [query.data, useLastError(query)];
  const now = useNow();

  if (isLastcallError(error, "MarketNotFound")) {
    return (
      <Blank title="This market has closed, or never existed">
        A market closes only after paying everyone, so anything that it owed you is already in your wallet.
      </Blank>
    );
  }
  if (!snapshot) return <Unloaded error={error} />;
  return <LoadedMarket snapshot={snapshot} now={now ?? snapshot.now} role={role} />;
}

function LoadedMarket({ snapshot, now, role }: { snapshot: Snapshot; now: bigint; role: Role }): ReactNode {
  useLiveUpdates(snapshot.market.address);
  useLiveEvents(snapshot.market);
  const overview = useOverview(snapshot, now);
  const { market, stage } = overview;
  const canInvite = useWallet()?.address === market.creator && market.pool === "invited" && stage === "open";
  const name = safeName(market.name);
  return (
    <>
      <title>{`${name} · Lastcall`}</title>
      <div className="market-head">
        <div>
          <div className="badges">
            <ConditionBadge condition={overview.condition} />
            <PoolTag pool={market.pool} />
          </div>
          <h1>
            <bdi>{name}</bdi>
          </h1>
        </div>
        <Summary overview={overview} />
      </div>
      <nav className="roles" aria-label="This market">
        <a href={LINKS.market(market.address)} aria-current={role === "fan" ? "page" : undefined}>
          Tickets
        </a>
        <a href={LINKS.provide(market.address)} aria-current={role === "provider" ? "page" : undefined}>
          For providers
        </a>
      </nav>
      <UnitsNotice market={market} />
      <ConditionNotice overview={overview} role={role} />
      <div className="columns">
        <div className="stack side">
          {overview.needsCrank && <CrankCard overview={overview} />}
          {stage === "open" &&
            (role === "fan" ? <TradePanel overview={overview} /> : <ProviderPanel overview={overview} />)}
          <Owed overview={overview} />
          {role === "provider" && canInvite && <InviteCard market={market} />}
          <Holdings overview={overview} />
          <Activity market={market} />
        </div>
        <div className="stack">
          {role === "provider" && <PositionCard overview={overview} />}
          <Suspense fallback={<div className="skeleton block" />}>
            <Charts snapshot={snapshot} role={role} />
          </Suspense>
          <Identity market={market} />
          {role === "provider" && <Terms market={market} />}
        </div>
      </div>
    </>
  );
}
