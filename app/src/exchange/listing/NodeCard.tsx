import { inBackground, type Market, type Sale, type Snapshot } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { client } from "../../settings";
import { useOverview } from "../market/overview";
import { Reader, useSnapshot } from "../snapshots";
import { MarketCard, type Stake, Status } from "./MarketCard";

const CARD_READER = inBackground(client);

type Props = { market: Market; sale: Sale | null; now: bigint; stake: Stake | undefined };

/** A card that reads its market's books and price from the node. */
export function NodeCard(props: Props): ReactNode {
  return (
    <Reader value={CARD_READER}>
      <MarketCard market={props.market} isEvent={props.sale !== null}>
        <Loading {...props} />
      </MarketCard>
    </Reader>
  );
}

function Loading(props: Props): ReactNode {
  const { data: snapshot } = useSnapshot(props.market.address, props.market.sequence);
  return snapshot ? <Loaded {...props} snapshot={snapshot} /> : <div className="skeleton line" />;
}

function Loaded({ snapshot, sale, now, stake }: Props & { snapshot: Snapshot }): ReactNode {
  const overview = useOverview(snapshot, sale, now);
  return (
    <Status
      glance={{ ...overview, isEvent: sale !== null }}
      condition={overview.condition}
      pool={overview.showsPool ? snapshot.market.pool : null}
      stake={stake}
    />
  );
}
