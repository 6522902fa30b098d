import { hasServer, type Market, type Sale, type Snapshot } from "@lastcall/sdk";
import type { ReactNode } from "react";
import type { Role } from "../../hooks/useRoute";
import { client } from "../../settings";
import { Card } from "../../ui/Card";
import { liveSubject } from "../record/queries";
import { useHistory } from "../useHistory";
import PaidChart from "./PaidChart";
import { type Boundaries, PriceFigure } from "./PriceFigure";
import { bookPriceSeries, boundariesOf, pastBoundaries, priceSeries, todayOf } from "./series";

type Props = { snapshot: Snapshot; sale: Sale | null; role: Role };

export function PriceChart({ snapshot, sale, role }: Props): ReactNode {
  const { market } = snapshot;
  if (!hasServer(client)) return <RecentChart snapshot={snapshot} sale={sale} role={role} />;
  return (
    <PaidChart
      subject={liveSubject(snapshot)}
      market={market}
      today={todayOf(snapshot, sale)}
      boundaries={named(pastBoundaries(snapshot), market, role)}
    />
  );
}

/** From the node's latest transactions, which also give the prices at which nobody traded. */
function RecentChart({ snapshot, sale, role }: Props): ReactNode {
  const { market } = snapshot;
  const { data: events = [], error, isPending, isFetching } = useHistory(market);
  const spots = priceSeries(snapshot, events);
  const hasPool = spots.length > 0 || market.spot !== null;
  const points = hasPool ? spots : bookPriceSeries(snapshot, sale, events);
  if (points.length === 0) {
    const absence =
      hasPool || sale ? "This network keeps no record of earlier prices." : "There is no price yet.";
    const reason = error ? `${error.message}.` : isPending ? "Loading…" : absence;
    return (
      <Card title="Price over time">
        <p className="no-chart">{reason}</p>
      </Card>
    );
  }

  const isPartial = events.length < (events.at(-1)?.sequence ?? 0n);
  const lack = isFetching ? "Loading earlier prices…" : "Recent activity only";
  return (
    <Card title="Price over time" aside={isPartial && <span className="note">{lack}</span>}>
      <PriceFigure
        market={market}
        points={points}
        name={hasPool ? "Price before the fee" : "Prices asked and paid"}
        boundaries={named(boundariesOf(market, events), market, role)}
      />
    </Card>
  );
}

/** An invited pool has no boundaries to wait for, and a fixed pool's review no price. */
function named(times: number[], { pool }: Market, role: Role): Boundaries | undefined {
  if (pool === "invited" || (pool === "fixed" && role === "fan")) return undefined;
  return { times, name: role === "fan" ? "Sellers review the price" : "Boundary" };
}
