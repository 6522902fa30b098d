import type { Market, Sale, Snapshot } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { LINKS } from "../../hooks/useRoute";
import { Name } from "../../ui/Name";
import { useOverview } from "../market/overview";
import { PoolTag } from "../market/pools";
import { ConditionBadge, Starts, Summary } from "../market/Summary";
import { useSnapshot } from "../snapshots";
import type { Stake } from "./useOwnMarkets";

type Props = { market: Market; sale: Sale | null; now: bigint; stake: Stake | undefined };

const STAKES = { funds: "You have funds here", invitation: "You are invited" };

export function MarketCard({ market, sale, now, stake }: Props): ReactNode {
  const { data: snapshot } = useSnapshot(market.address, market.sequence);
  return (
    <li className="card ticket">
      <h2>
        <a href={LINKS.market(market.address)}>
          <Name name={market.name} />
        </a>
      </h2>
      {sale && <Starts market={market} />}
      {snapshot ? (
        <Status snapshot={snapshot} sale={sale} now={now} stake={stake} />
      ) : (
        <div className="skeleton line" />
      )}
      <p className="stub note">
        Ticket address <code>{market.token.mint}</code>
      </p>
    </li>
  );
}

function Status({ snapshot, sale, now, stake }: Omit<Props, "market"> & { snapshot: Snapshot }): ReactNode {
  const overview = useOverview(snapshot, sale, now);
  return (
    <>
      <div className="badges">
        <ConditionBadge condition={overview.condition} />
        {overview.showsPool && <PoolTag pool={snapshot.market.pool} />}
        {stake && <span className="badge info">{STAKES[stake]}</span>}
      </div>
      <Summary overview={overview} />
    </>
  );
}
