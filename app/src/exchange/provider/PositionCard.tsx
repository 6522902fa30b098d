import { fetchTicketFraction, hasVotes, type Market, type Position } from "@lastcall/sdk";
import { skipToken, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { formatCash, formatMicrolots, formatNumber } from "../../lib/format";
import { client } from "../../settings";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";
import type { Overview } from "../market/overview";
import { usePosition } from "../queries";
import { AuctionPriority } from "./AuctionPriority";
import { formatFraction } from "./fractions";
import { FrozenBadge } from "./FrozenBadge";
import { priceOfVote } from "./votes";
import { WaitingRequests } from "./WaitingRequests";

export function PositionCard({ overview }: { overview: Overview }): ReactNode {
  const { market, stage } = overview;
  const { data: position } = usePosition(market);
  if (!position) return null;
  const { isProviding, isFrozen, floor, vote } = position;
  if (!isProviding) return <OutsideCard market={market} position={position} isOpen={stage === "open"} />;
  return (
    <Card title="Your position" aside={<FrozenBadge isFrozen={isFrozen} />} className="position">
      <Facts layout="figures">
        <Fact label="Tickets">{formatMicrolots(position.microlots)}</Fact>
        <Fact label="Money">{formatCash(market.cash, position.cash)}</Fact>
        <Fact label="Fees earned">{formatCash(market.cash, position.fees)}</Fact>
        <Fact label="Floor" note={isFrozen ? "You thaw at this price" : floor > 0n && "You freeze below it"}>
          {floor ? formatCash(market.cash, floor, "exact") : "None"}
        </Fact>
        {hasVotes(market) && (
          <Fact label="Your vote asks for" note={`c = ${formatNumber((vote + 50_000n) / 100_000n, 4)}`}>
            {formatCash(market.cash, priceOfVote(market, vote))}
          </Fact>
        )}
        <AuctionPriority market={market} position={position} />
      </Facts>
      {stage === "open" && <WaitingRequests overview={overview} position={position} />}
    </Card>
  );
}

type OutsideProps = { market: Market; position: Position; isOpen: boolean };

/** The card of someone who is only invited, or has left the pool. */
function OutsideCard({ market, position, isOpen }: OutsideProps): ReactNode {
  const { owner, isInvited, isFinished, entryPrice, fees } = position;
  const mayHaveFraction = entryPrice !== null && !isFinished && !market.auction;
  const { data } = useQuery({
    queryKey: [market.address, "fraction", owner],
    queryFn: mayHaveFraction ? () => fetchTicketFraction(client, market, owner) : skipToken,
  });
  const fraction = mayHaveFraction && formatFraction(data);
  const isEmpty = !mayHaveFraction || (data !== undefined && !fraction);
  const badge = isInvited ? (
    <span className="badge info">Invited</span>
  ) : (
    <span className="badge plain">Ended</span>
  );
  return (
    <Card title="Your position" aside={badge} className={fraction ? "position" : undefined}>
      <p className="muted">
        {fraction &&
          `You still own ${fraction}, which waits for the closing auction. You are paid for it if it sells. `}
        {isEmpty && "You have nothing in the pool. "}
        {isInvited && isOpen && "You may deposit until sales end. "}
        {(fees > 0n || !isInvited) && `You earned ${formatCash(market.cash, fees)} in fees.`}
      </p>
    </Card>
  );
}
