import type { Sale, Snapshot } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { Area, AreaChart, CartesianGrid, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import type { Role } from "../../hooks/useRoute";
import { dateOf } from "../../lib/time";
import { Card } from "../../ui/Card";
import {
  AXIS,
  COLOURS,
  GRID,
  MARGIN,
  priceLabeller,
  roundTicks,
  scaleOf,
  TOOLTIP,
} from "../../ui/charts/axes";
import { Figure } from "../../ui/charts/Figure";
import { useHistory } from "../useHistory";
import { bookPriceSeries, boundariesOf, priceSeries } from "./series";

/** More boundaries than this are drawn as notches, or they would hide the price. */
const MAX_FULL_LINES = 16;

type Props = { snapshot: Snapshot; sale: Sale | null; role: Role };

export function PriceChart({ snapshot, sale, role }: Props): ReactNode {
  const { market } = snapshot;
  const { data: events = [], error, isPending, isFetching } = useHistory(market);
  const spots = priceSeries(snapshot, events);
  const hasPool = spots.length > 0 || market.spot !== null;
  const points = hasPool ? spots : bookPriceSeries(snapshot, sale, events);
  const [first, last] = [points.at(0), points.at(-1)];
  if (!first || !last) {
    const absence =
      hasPool || sale ? "This network keeps no record of earlier prices." : "There is no price yet.";
    const reason = error ? `${error.message}.` : isPending ? "Loading…" : absence;
    return (
      <Card title="Price over time">
        <p className="no-chart">{reason}</p>
      </Card>
    );
  }

  const label = priceLabeller(market);
  const prices = points.map(({ price }) => price);
  const scale = scaleOf(roundTicks(Math.min(...prices) * 0.97, Math.max(...prices) * 1.02));
  const [bottom, top] = scale.domain;
  // An invited pool has no boundaries to wait for, and a fixed pool's review no price.
  const showsBoundaries = market.pool === "open" || (market.pool === "fixed" && role === "provider");
  const boundaries = showsBoundaries ? boundariesOf(market, events).filter((time) => time >= first.time) : [];
  const boundaryKey = {
    label: role === "fan" ? "Sellers review the price" : "Boundary",
    colour: COLOURS.quiet,
    mark: "dashed",
  } as const;
  const lineTop = boundaries.length > MAX_FULL_LINES ? bottom + (top - bottom) / 14 : top;
  const span = last.time - first.time;
  const isPartial = events.length < (events.at(-1)?.sequence ?? 0n);
  const lack = isFetching ? "Loading earlier prices…" : "Recent activity only";

  return (
    <Card title="Price over time" aside={isPartial && <span className="note">{lack}</span>}>
      <Figure
        description={`The price went from ${label(first.price)} to ${label(last.price)}.${showsBoundaries ? ` Boundaries shown: ${boundaries.length}.` : ""}`}
        keys={[
          { label: hasPool ? "Price before the fee" : "Prices asked and paid", colour: COLOURS.main },
          ...(showsBoundaries ? [boundaryKey] : []),
        ]}
      >
        <AreaChart data={points} margin={MARGIN} accessibilityLayer={false}>
          <CartesianGrid {...GRID} />
          <XAxis
            {...AXIS}
            {...scaleOf([0, 1, 2, 3].map((third) => first.time + (span * third) / 3))}
            dataKey="time"
            interval="preserveStartEnd"
            tickFormatter={(time: number) => timeLabel(time, span)}
          />
          <YAxis {...AXIS} {...scale} width="auto" tickFormatter={label} />
          {boundaries.map((x) => (
            <ReferenceLine
              key={x}
              segment={[
                { x, y: bottom },
                { x, y: lineTop },
              ]}
              stroke={COLOURS.quiet}
              strokeOpacity={0.5}
              strokeDasharray="3 3"
            />
          ))}
          <Tooltip
            {...TOOLTIP}
            formatter={label}
            labelFormatter={(time) => dateOf(Number(time)).toLocaleString()}
          />
          <Area
            name="Price"
            dataKey="price"
            type="stepAfter"
            stroke={COLOURS.main}
            strokeWidth={2}
            fill={COLOURS.main}
            fillOpacity={0.08}
            isAnimationActive={false}
          />
        </AreaChart>
      </Figure>
    </Card>
  );
}

function timeLabel(time: number, span: number): string {
  if (span > 3 * 86_400)
    return dateOf(time).toLocaleDateString(undefined, { month: "short", day: "numeric" });
  const weekday = span > 43_200 ? "short" : undefined;
  const second = span < 300 ? "2-digit" : undefined;
  return dateOf(time).toLocaleString(undefined, { weekday, hour: "numeric", minute: "2-digit", second });
}
