import { forecastAuction } from "@lastcall/sdk";
import type { ReactNode } from "react";
import type { Overview } from "../../exchange/market/overview";
import { formatCash, formatNumber, formatTickets } from "../../lib/format";
import { Card } from "../../ui/Card";

const PRICES_SHOWN = 8;

/** The bids that wait for the auction, and how it would go today. */
export function WaitingBids({ overview }: { overview: Overview }): ReactNode {
  const { cash, terms, auction } = overview.market;
  if (auction) {
    return (
      <Card title="The auction is over">
        <p className="muted">
          {auction.sold > 0n
            ? `It sold ${formatTickets(auction.sold)} for ${formatCash(cash, auction.revenue)}, counting any resales that joined it.`
            : "It sold no tickets."}
        </p>
      </Card>
    );
  }

  const forecast = forecastAuction(overview);
  if (!forecast) {
    return (
      <Card title="Offers no longer wait">
        <p className="muted">
          An auction that has begun runs to its end. If none began before the event started, every offer is
          refunded.
        </p>
      </Card>
    );
  }

  const { supply, sold, lastPrice, unknowns } = forecast;
  const bids = forecast.bids.map(({ order }) => order);
  const wanted = new Map<bigint, bigint>();
  for (const bid of bids) wanted.set(bid.price, (wanted.get(bid.price) ?? 0n) + bid.lots);
  const total = bids.reduce((sum, { lots }) => sum + lots, 0n);
  return (
    <Card title="Offers waiting for the auction">
      {bids.length === 0 ? (
        <p className="no-chart">Nobody has named a price yet.</p>
      ) : (
        <table>
          {wanted.size > PRICES_SHOWN && (
            <caption className="note">The {PRICES_SHOWN} highest prices</caption>
          )}
          <thead>
            <tr>
              <th scope="col">Offer</th>
              <th scope="col">Tickets, {formatNumber(total, 0)} in all</th>
            </tr>
          </thead>
          <tbody>
            {[...wanted].slice(0, PRICES_SHOWN).map(([offer, lots]) => (
              <tr key={offer}>
                <th scope="row">{formatCash(cash, offer, "exact")}</th>
                <td>{formatNumber(lots, 0)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {lastPrice !== null && unknowns.length === 0 && terms.auction === "uniform" && (
        <p className="muted">
          If it ran now, it would sell {formatNumber(sold, 0)} of the {formatTickets(supply)} left, at{" "}
          {formatCash(cash, lastPrice, "exact")} each. Winners pay the best offer that loses, or{" "}
          {formatCash(cash, terms.reservePrice, "exact")} if none does.
        </p>
      )}
    </Card>
  );
}
