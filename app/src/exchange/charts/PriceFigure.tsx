import type { ReactNode } from "react";
import { Area, AreaChart, CartesianGrid, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import type { Units } from "../../lib/format";
import { dateOf } from "../../lib/time";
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
import type { PricePoint } from "./series";

/** More boundaries than this are drawn as notches, or they would hide the price. */
const MAX_FULL_LINES = 16;

export type Boundaries = { name: string; times: number[] };

type Props = { market: Units; points: PricePoint[]; name: string; boundaries: Boundaries | undefined };

/** A price over time. `name` says what kind of price it is. */
export function PriceFigure({ market, points, name, boundaries }: Props): ReactNode {
  const [first, last] = [points.at(0), points.at(-1)];
  if (!first || !last) return null;
  const label = priceLabeller(market);
  const prices = points.map(({ price }) => price);
  const scale = scaleOf(roundTicks(Math.min(...prices) * 0.97, Math.max(...prices) * 1.02));
  const [bottom, top] = scale.domain;
  const lines = boundaries?.times.filter((time) => time >= first.time) ?? [];
  const lineTop = lines.length > MAX_FULL_LINES ? bottom + (top - bottom) / 14 : top;
  const span = last.time - first.time;
  return (
    <Figure
      description={`The price went from ${label(first.price)} to ${label(last.price)}.${boundaries ? ` Boundaries shown: ${lines.length}.` : ""}`}
      keys={[
        { label: name, colour: COLOURS.main },
        ...(boundaries ? [{ label: boundaries.name, colour: COLOURS.quiet, mark: "dashed" } as const] : []),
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
        {lines.map((x) => (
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
  );
}

function timeLabel(time: number, span: number): string {
  if (span > 3 * 86_400)
    return dateOf(time).toLocaleDateString(undefined, { month: "short", day: "numeric" });
  const weekday = span > 43_200 ? "short" : undefined;
  const second = span < 300 ? "2-digit" : undefined;
  return dateOf(time).toLocaleString(undefined, { weekday, hour: "numeric", minute: "2-digit", second });
}
