import type { Snapshot } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { Area, AreaChart, CartesianGrid, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import { count, formatCash, formatMicrolots } from "../../lib/format";
import { Card } from "../../ui/Card";
import {
  AXIS,
  COLOURS,
  coordinate,
  GRID,
  MARGIN,
  numberLabel,
  priceLabeller,
  roundTicks,
  scaleOf,
  TOOLTIP,
} from "../../ui/charts/axes";
import { Figure } from "../../ui/charts/Figure";
import { FrozenBadge } from "../provider/FrozenBadge";
import { curveSeries } from "./series";

const MAX_FLOORS_SHOWN = 8;
const AREA = { stackId: "tickets", strokeWidth: 0, fillOpacity: 0.45, isAnimationActive: false };

export function CurveChart({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { market, floors } = snapshot;
  const label = priceLabeller(market);
  const spot = coordinate(market, market.spot ?? 0n);
  const distance = (price: bigint): number => Math.abs(coordinate(market, price) - spot);
  const nearest = floors
    .toSorted((a, b) => distance(a.price) - distance(b.price))
    .slice(0, MAX_FLOORS_SHOWN)
    .sort((a, b) => Number(b.price - a.price));
  const marks = nearest
    .map(({ price }) => coordinate(market, price))
    .filter((price) => price > spot / 5 && price < spot * 5);
  const [low, high] = [Math.min(spot * 0.65, ...marks) * 0.85, Math.max(spot * 1.3, ...marks) * 1.1];
  const ticks = roundTicks(low, high, 6).filter((tick) => tick >= low && tick <= high);

  return (
    <Card title="Curve and floors">
      <p className="muted">
        The tickets that providers would hold at each price. Below a floor, its providers freeze.
      </p>
      <Figure
        description={`Providers' tickets at prices from ${label(low)} to ${label(high)}. The table below lists the floors.`}
        keys={[
          { label: "Active", colour: COLOURS.main },
          { label: "Frozen", colour: COLOURS.frozen },
          { label: "Floor", colour: COLOURS.quiet, mark: "dashed" },
        ]}
      >
        <AreaChart data={curveSeries(snapshot, low, high)} margin={MARGIN} accessibilityLayer={false}>
          <CartesianGrid {...GRID} />
          <XAxis {...AXIS} {...scaleOf(ticks)} domain={[low, high]} dataKey="price" tickFormatter={label} />
          <YAxis {...AXIS} width="auto" tickFormatter={numberLabel} />
          <Tooltip {...TOOLTIP} formatter={numberLabel} labelFormatter={label} />
          <Area {...AREA} name="Active tickets" dataKey="active" stroke={COLOURS.main} fill={COLOURS.main} />
          <Area
            {...AREA}
            name="Frozen tickets"
            dataKey="frozen"
            stroke={COLOURS.frozen}
            fill={COLOURS.frozen}
          />
          {marks.map((price) => (
            <ReferenceLine key={price} x={price} stroke={COLOURS.quiet} strokeDasharray="3 3" />
          ))}
          <ReferenceLine
            x={spot}
            stroke="var(--ink)"
            label={{ value: `Now ${label(spot)}`, position: "top", fill: "var(--ink)", fontSize: 12 }}
          />
        </AreaChart>
      </Figure>
      <table>
        {floors.length > nearest.length && (
          <caption className="note">The nearest of {count(floors.length, "floor")}</caption>
        )}
        <thead>
          <tr>
            <th scope="col">Floor</th>
            <th scope="col">Providers</th>
            <th scope="col">Tickets</th>
            <th scope="col">State</th>
          </tr>
        </thead>
        <tbody>
          {nearest.map(({ price, providers, microlots, isFrozen }) => (
            <tr key={price}>
              <th scope="row">{price ? formatCash(market.cash, price, "exact") : "None"}</th>
              <td>{providers}</td>
              <td>{formatMicrolots(microlots)}</td>
              <td>
                <FrozenBadge isFrozen={isFrozen} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
