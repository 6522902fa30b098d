import type { PoolKind } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { LINKS } from "../../hooks/useRoute";
import { Name } from "../../ui/Name";
import type { Outline } from "../market/outline";
import type { Condition } from "../market/overview";
import { PoolTag } from "../market/pools";
import { ConditionBadge, type Glance, Starts, Summary } from "../market/Summary";

export type Stake = "funds" | "invitation";

const STAKES = { funds: "You have funds here", invitation: "You are invited" };

type Props = { market: Outline; isEvent: boolean; children: ReactNode };

export function MarketCard({ market, isEvent, children }: Props): ReactNode {
  return (
    <li className="card ticket">
      <h2>
        <a href={LINKS.market(market.address)}>
          <Name name={market.name} />
        </a>
      </h2>
      {isEvent && <Starts market={market} />}
      {children}
      <p className="stub note">
        Ticket address <code>{market.token.mint}</code>
      </p>
    </li>
  );
}

type StatusProps = { glance: Glance; condition: Condition; pool: PoolKind | null; stake?: Stake | null };

export function Status({ glance, condition, pool, stake }: StatusProps): ReactNode {
  return (
    <>
      <div className="badges">
        <ConditionBadge condition={condition} />
        {pool && <PoolTag pool={pool} />}
        {stake && <span className="badge info">{STAKES[stake]}</span>}
      </div>
      <Summary {...glance} />
    </>
  );
}
