import { PERIODS, plannedStock, rungsOf } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { CartesianGrid, Line, LineChart, ReferenceLine, XAxis, YAxis } from "recharts";
import { type Currency, formatCash } from "../../lib/format";
import {
  AXIS,
  COLOURS,
  coordinate,
  GRID,
  MARGIN,
  priceLabeller,
  roundTicks,
  scaleOf,
} from "../../ui/charts/axes";
import { Figure } from "../../ui/charts/Figure";
import type { Prices } from "./eventDraft";

/** `percent` is of the sales that the plan expects. */
const PACES = [
  { label: "If sales are fast", percent: 150n, colour: COLOURS.sell },
  { label: "If they keep to plan", percent: 100n, colour: COLOURS.main },
  { label: "If they are slow", percent: 50n, colour: COLOURS.frozen },
];

/** Prices follow the share of seats that is left, so any house will do. In this one, whole seats leave no kinks. */
const SEATS = 750_000n;

type Props = { cash: Currency; prices: Prices };

/** The next ticket's price through a sale, by the program's own rule, at three paces. Loaded on demand. */
export default function PlanChart({ cash, prices: { reservePrice, ...limits } }: Props): ReactNode {
  const terms = { ...limits, seats: SEATS };
  const priceAt = (period: number, percent: bigint): number | undefined => {
    const left = terms.seats - ((terms.seats - plannedStock(terms, period)) * percent) / 100n;
    const [next] = left > 0n ? rungsOf(terms, period, left) : [];
    return next && coordinate({ cash }, next.price);
  };
  const points = Array.from({ length: PERIODS }, (_, period) => ({
    period,
    prices: PACES.map(({ percent }) => priceAt(period, percent)),
  }));
  const top = Math.max(...points.flatMap(({ prices }) => prices.map((price) => price ?? 0)));
  const [list, lowest, highest] = [terms.list, terms.lowest, terms.highest].map((price) =>
    formatCash(cash, price),
  );
  return (
    <Figure
      height={200}
      description={`The price starts at ${list}. It rises as far as ${highest} if seats sell fast, and falls as far as ${lowest} if they sell slowly.`}
      keys={[...PACES, { label: "The auction's lowest price", colour: COLOURS.quiet, mark: "dashed" }]}
    >
      <LineChart data={points} margin={{ ...MARGIN, top: 8 }} accessibilityLayer={false}>
        <CartesianGrid {...GRID} />
        <XAxis
          {...AXIS}
          {...scaleOf([0, PERIODS - 1])}
          dataKey="period"
          interval="preserveStartEnd"
          tickFormatter={(period: number) => (period === 0 ? "Now" : "Sales end")}
        />
        <YAxis
          {...AXIS}
          {...scaleOf(roundTicks(0, top))}
          width="auto"
          tickFormatter={priceLabeller({ cash })}
        />
        <ReferenceLine y={coordinate({ cash }, reservePrice)} stroke={COLOURS.quiet} strokeDasharray="3 3" />
        {PACES.map(({ label, colour }, index) => (
          <Line
            key={label}
            dataKey={`prices.${index}`}
            type="stepAfter"
            stroke={colour}
            strokeWidth={2}
            dot={false}
            isAnimationActive={false}
          />
        ))}
      </LineChart>
    </Figure>
  );
}
