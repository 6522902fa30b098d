import type { Order, Sale, Snapshot } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { Area, AreaChart, CartesianGrid, Tooltip, XAxis, YAxis } from "recharts";
import { formatCash, formatTickets } from "../../lib/format";
import { Card } from "../../ui/Card";
import {
  AXIS,
  COLOURS,
  GRID,
  MARGIN,
  numberLabel,
  priceLabeller,
  roundTicks,
  scaleOf,
  TOOLTIP,
} from "../../ui/charts/axes";
import { Figure } from "../../ui/charts/Figure";
import { depthSeries } from "./series";

const AREA = { strokeWidth: 2, fillOpacity: 0.12, isAnimationActive: false };
/** One absurd ask would otherwise squeeze every real order into a line. */
const WIDEST_SPREAD = 5n;

export function DepthChart({ snapshot, sale }: { snapshot: Snapshot; sale: Sale | null }): ReactNode {
  const { market, bids, asks } = snapshot;
  const centre = market.spot ?? bids[0]?.price ?? asks[0]?.price ?? 0n;
  const buying = depthSeries(market, bids).reverse();
  const selling = depthSeries(
    market,
    asks.filter(({ price }) => price <= centre * WIDEST_SPREAD || price <= (sale?.terms.highest ?? 0n)),
  );
  const [first, last] = [buying.at(0) ?? selling.at(0), selling.at(-1) ?? buying.at(-1)];
  const lotsOf = (orders: Order[]): bigint => orders.reduce((sum, { lots }) => sum + lots, 0n);
  const describe = (orders: Order[], verb: string, direction: string): string =>
    orders[0]
      ? `Offers to ${verb} ${formatTickets(lotsOf(orders))}, from ${formatCash(market.cash, orders[0].price)} ${direction}`
      : `No offers to ${verb}`;
  const joining = lotsOf(asks.filter(({ toAuction }) => toAuction));
  const aside =
    joining > 0n ? `, of which ${formatTickets(joining)} will take the auction's price if unsold` : "";
  const ending =
    sale && joining > 0n && joining === lotsOf(asks) ? ". Any that are left go to the auction" : aside;
  const summary = [describe(bids, "buy", "down"), describe(asks, "sell", "up") + ending] as const;

  if (!first || !last) {
    return (
      <Card title="Open offers">
        <p className="no-chart">{asks.length > 0 ? `${summary[1]}.` : "Nobody has named a price yet."}</p>
      </Card>
    );
  }
  const label = priceLabeller(market);
  const scale = scaleOf(roundTicks(first.price * 0.9, last.price * 1.05, 6));
  const [low, high] = scale.domain;
  // Each side runs out to its edge of the chart, and drops to nothing at its best price.
  const points = [
    ...buying.slice(0, 1).map(({ tickets }) => ({ price: low, buy: tickets })),
    ...buying.map(({ price, tickets }) => ({ price, buy: tickets })),
    ...buying.slice(-1).map(({ price }) => ({ price, buy: 0 })),
    ...selling.slice(0, 1).map(({ price }) => ({ price, sell: 0 })),
    ...selling.map(({ price, tickets }) => ({ price, sell: tickets })),
    ...selling.slice(-1).map(({ tickets }) => ({ price: high, sell: tickets })),
  ];

  return (
    <Card title="Open offers">
      <Figure
        height={190}
        description="Tickets on offer at each price or better"
        keys={[
          { label: summary[0], colour: COLOURS.main },
          { label: summary[1], colour: COLOURS.sell },
        ]}
      >
        <AreaChart data={points} margin={MARGIN} accessibilityLayer={false}>
          <CartesianGrid {...GRID} />
          <XAxis {...AXIS} {...scale} dataKey="price" tickFormatter={label} />
          <YAxis {...AXIS} width="auto" allowDecimals={false} tickFormatter={numberLabel} />
          <Tooltip {...TOOLTIP} formatter={numberLabel} labelFormatter={label} />
          <Area
            {...AREA}
            name="Tickets wanted"
            dataKey="buy"
            type="stepBefore"
            stroke={COLOURS.main}
            fill={COLOURS.main}
          />
          <Area
            {...AREA}
            name="Tickets offered"
            dataKey="sell"
            type="stepAfter"
            stroke={COLOURS.sell}
            fill={COLOURS.sell}
          />
        </AreaChart>
      </Figure>
    </Card>
  );
}
