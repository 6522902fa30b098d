import type { AuctionResult, Market } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { Bar, BarChart, LabelList, XAxis, YAxis } from "recharts";
import { formatCash, formatNumber, formatTickets } from "../../lib/format";
import { Card } from "../../ui/Card";
import { AXIS, COLOURS, coordinate } from "../../ui/charts/axes";
import { Figure } from "../../ui/charts/Figure";
import { Fact, Facts } from "../../ui/Facts";

type Props = { market: Market; result: AuctionResult; isEvent: boolean };

export function AuctionChart({ market, result, isEvent }: Props): ReactNode {
  const { wasHeld, stock, sold, revenue, askRevenue, firstPrice, lastPrice } = result;
  if (sold === 0n) {
    const reason =
      stock > 0n ? `No offer took any of the ${formatTickets(stock)} left.` : "No tickets were left to sell.";
    return (
      <Card title="Auction result">
        <p className="no-chart">
          {wasHeld
            ? reason
            : "The tickets expired before the auction was run. Everyone gets back what they held."}
        </p>
      </Card>
    );
  }

  const totals = (
    <>
      <Fact label="Tickets sold">
        {formatNumber(sold, 0)} of {formatNumber(stock, 0)}
      </Fact>
      <Fact label="Raised">{formatCash(market.cash, revenue)}</Fact>
    </>
  );
  // With one price and no pool, bars would add nothing.
  if (isEvent && askRevenue === revenue && firstPrice === lastPrice) {
    return (
      <Card title="Auction result">
        <Facts layout="figures">
          {totals}
          <Fact label="Each winner paid">{formatCash(market.cash, lastPrice)}</Fact>
        </Facts>
      </Card>
    );
  }

  const tickets = (name: string, lots: bigint): Row => ({
    name,
    value: Number(lots),
    text: formatNumber(lots, 0),
  });
  const price = (name: string, atoms: bigint): Row => ({
    name,
    value: coordinate(market, atoms),
    text: formatCash(market.cash, atoms),
  });
  return (
    <Card title="Auction result">
      <Facts layout="figures">{totals}</Facts>
      <div className="pair">
        <Bars
          title="Tickets"
          colour={COLOURS.frozen}
          rows={[tickets("On offer", stock), tickets("Sold", sold), tickets("Unsold", stock - sold)]}
        />
        <Bars
          title="Price paid"
          colour={COLOURS.main}
          rows={[price("Highest", firstPrice), price("Average", revenue / sold), price("Lowest", lastPrice)]}
        />
        {askRevenue > 0n && (
          <Bars
            title="Money paid to"
            colour={COLOURS.sell}
            rows={[price("Sellers", revenue - askRevenue), price("Offers", askRevenue)]}
          />
        )}
      </div>
      <p className="note">
        On offer were the sellers' tickets and, after them, those of offers that take the auction's price.
      </p>
    </Card>
  );
}

type Row = { name: string; value: number; text: string };

function Bars({ title, colour, rows }: { title: string; colour: string; rows: Row[] }): ReactNode {
  return (
    <div>
      <h3>{title}</h3>
      <Figure
        height={40 * rows.length}
        description={`${title}: ${rows.map(({ name, text }) => `${name} ${text}`).join(", ")}`}
      >
        <BarChart data={rows} layout="vertical" margin={{ top: 6, right: 76 }} accessibilityLayer={false}>
          <XAxis type="number" domain={[0, "dataMax"]} hide />
          <YAxis {...AXIS} type="category" dataKey="name" width={64} />
          <Bar
            dataKey="value"
            fill={colour}
            radius={4}
            barSize={20}
            minPointSize={2}
            isAnimationActive={false}
          >
            <LabelList dataKey="text" position="right" fill="var(--ink)" fontSize={13} />
          </Bar>
        </BarChart>
      </Figure>
    </div>
  );
}
