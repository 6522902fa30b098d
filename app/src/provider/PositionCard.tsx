import type { ReactNode } from "react";
import { usePosition } from "../hooks/queries";
import { formatCash, formatMicrolots, formatNumber } from "../lib/format";
import type { Overview } from "../market/overview";
import { hasVotes } from "../market/pools";
import { Card } from "../ui/Card";
import { Fact, Facts } from "../ui/Facts";
import { FrozenBadge } from "../ui/FrozenBadge";
import { Priority } from "./Priority";
import { priceOfVote } from "./votes";
import { Waiting } from "./Waiting";

export function PositionCard({ overview }: { overview: Overview }): ReactNode {
  const { market, stage } = overview;
  const { data: position } = usePosition(market);
  if (!position) return null;
  const { isProviding, isFrozen, floor, vote } = position;
  const fees = formatCash(market.cash, position.fees);

  if (position.isInvited) {
    return (
      <Card title="Your position" aside={<span className="badge info">Invited</span>}>
        <p className="muted">
          You have nothing in the pool{stage === "open" && ", and may deposit until sales end"}.
          {position.fees > 0n && ` You earned ${fees} in fees.`}
        </p>
      </Card>
    );
  }
  if (!isProviding) {
    const keepsFraction = !position.isFinished && stage === "open";
    return (
      <Card title="Your position" aside={<span className="badge plain">Ended</span>}>
        <p className="muted">
          You earned {fees} in fees.
          {keepsFraction && " You still own a fraction of a ticket, which the closing auction settles."}
        </p>
      </Card>
    );
  }
  return (
    <Card title="Your position" aside={<FrozenBadge isFrozen={isFrozen} />} className="position">
      <Facts layout="figures">
        <Fact label="Tickets">{formatMicrolots(position.microlots)}</Fact>
        <Fact label="Money">{formatCash(market.cash, position.cash)}</Fact>
        <Fact label="Fees earned">{fees}</Fact>
        <Fact label="Floor" note={isFrozen ? "You thaw at this price" : floor > 0n && "You freeze below it"}>
          {floor ? formatCash(market.cash, floor, "exact") : "None"}
        </Fact>
        {hasVotes(market) && (
          <Fact label="Your vote asks for" note={`c = ${formatNumber((vote + 50_000n) / 100_000n, 4)}`}>
            {formatCash(market.cash, priceOfVote(market, vote))}
          </Fact>
        )}
        <Priority market={market} position={position} />
      </Facts>
      {stage === "open" && <Waiting overview={overview} position={position} />}
    </Card>
  );
}
