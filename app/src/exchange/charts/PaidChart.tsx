import type { ReactNode } from "react";
import type { Units } from "../../lib/format";
import { Card } from "../../ui/Card";
import { Caveats, isWhole } from "../record/Caveats";
import { type Subject, useCandles } from "../record/queries";
import { type Boundaries, PriceFigure } from "./PriceFigure";
import { paidSeries, type Today } from "./series";

type Props = { subject: Subject; market: Units; today?: Today; boundaries?: Boundaries };

/** The prices that were paid, from the market's record. */
export default function PaidChart({ subject, market, today, boundaries }: Props): ReactNode {
  const reading = useCandles(subject);
  const points = reading.data ? paidSeries(market, reading.data, today) : [];
  const name = today?.price ? "Prices paid, and the price now" : "Prices paid";
  return (
    <Card title="Price over time">
      <PriceFigure market={market} points={points} name={name} boundaries={boundaries} />
      {points.length === 0 && isWhole(reading) && <p className="no-chart">Nothing has traded yet.</p>}
      <Caveats readings={[reading]} />
    </Card>
  );
}
