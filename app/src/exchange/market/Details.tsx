import { formatAmount, hasVotes, type Market } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatCash, formatLimits, formatPercent } from "../../lib/format";
import { formatDate, formatPeriod } from "../../lib/time";
import { AddressText } from "../../ui/AddressText";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";
import type { Overview } from "./overview";
import { POOLS } from "./pools";

/** What a name cannot prove: the tokens that really change hands. */
export function Identity({ overview }: { overview: Overview }): ReactNode {
  const { market, sale, showsPool, stage } = overview;
  const { terms } = market;
  return (
    <Card title="Check before you pay" className="identity">
      <p className="muted">
        Anyone can open a market under any name. Make sure that the ticket address is the one the organiser
        published.
      </p>
      <p className="muted">
        An organiser can take the money, and nothing here refunds you if there is no show.
      </p>
      <Facts>
        <Fact label="Ticket address">
          <AddressText address={market.token.mint} label="ticket address" />
        </Fact>
        <Fact label="Currency address">
          <AddressText address={market.cash.mint} label="currency address" />
        </Fact>
        <Fact label="Opened by">
          <AddressText address={market.creator} label="creator's address" />
        </Fact>
        {showsPool && <Fact label="Who puts tickets on sale">{POOLS[market.pool].sellers}</Fact>}
        {sale && (
          <Fact
            label="The organiser's price"
            note={
              stage === "open" && "The organiser can change this, by ending the sale and opening another."
            }
          >
            {formatLimits(market.cash, sale.terms)}
          </Fact>
        )}
        <Fact label="Sales end">{formatDate(terms.retrieval)}</Fact>
        <Fact label={sale ? "The event starts" : "Tickets expire"}>{formatDate(terms.expiry)}</Fact>
        {showsPool && (
          <Fact label="Fee, included in prices">{formatPercent(BigInt(terms.feeBps), 10_000n)}</Fact>
        )}
      </Facts>
      <p className="note">
        From {formatDate(terms.expiry)}, whoever opened this market can pay what it still owes you into any
        token account of yours. It stays yours, but your wallet may not show it, and anyone whom you let spend
        from that account could take it. Claiming earlier avoids that.
      </p>
    </Card>
  );
}

export function Terms({ market }: { market: Market }): ReactNode {
  const { epoch, cMin, cMax, cStep, guard, reservePrice, auction, minDeposit } = market.terms;
  const { pool } = market;
  const exponent = (billionths: bigint): string => formatAmount(billionths, 9);
  return (
    <Card title="Terms">
      <Facts>
        {pool === "invited" ? (
          <Fact label="Votes, floors and withdrawals">Take effect at once</Fact>
        ) : (
          <Fact label="Time between boundaries">{formatPeriod(epoch)}</Fact>
        )}
        <Fact label="Exponent c">
          {exponent(market.c)} (
          {hasVotes(market) ? `votes from ${exponent(cMin)} to ${exponent(cMax)}` : "no votes"})
        </Fact>
        {pool === "open" && (
          <>
            <Fact label="Largest step at a boundary">{cStep ? `× ${exponent(cStep)}` : "No limit"}</Fact>
            <Fact label="Guard against trading around a vote">{guard ? "On" : "Off"}</Fact>
          </>
        )}
        <Fact label="Auction">{auction === "uniform" ? "One price for all" : "Each pays the next bid"}</Fact>
        <Fact label="Reserve price">
          {reservePrice ? formatCash(market.cash, reservePrice, "exact") : "None"}
        </Fact>
        <Fact label="Smallest deposit, in tickets">{String(minDeposit)}</Fact>
      </Facts>
    </Card>
  );
}
