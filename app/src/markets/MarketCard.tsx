import type { Market, Snapshot } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { useSnapshot } from "../hooks/queries";
import { LINKS } from "../hooks/useRoute";
import { safeName } from "../lib/format";
import { useOverview } from "../market/overview";
import { ConditionBadge, Summary } from "../market/Summary";

type Props = { market: Market; now: bigint; isOwn: boolean };

export function MarketCard({ market, now, isOwn }: Props): ReactNode {
  const { data: snapshot } = useSnapshot(market.address);
  return (
    <li className="card ticket">
      <h2>
        <a href={LINKS.market(market.address)}>
          <bdi>{safeName(market.name)}</bdi>
        </a>
      </h2>
      {snapshot ? <Status snapshot={snapshot} now={now} isOwn={isOwn} /> : <div className="skeleton line" />}
      <p className="stub note">
        Ticket address <code>{market.token.mint}</code>
      </p>
    </li>
  );
}

function Status({ snapshot, now, isOwn }: Omit<Props, "market"> & { snapshot: Snapshot }): ReactNode {
  const overview = useOverview(snapshot, now);
  return (
    <>
      <div className="badges">
        <ConditionBadge condition={overview.condition} />
        {isOwn && <span className="badge info">You have funds here</span>}
      </div>
      <Summary overview={overview} />
    </>
  );
}
