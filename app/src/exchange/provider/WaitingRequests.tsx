import { BILLION, type Position, stay } from "@lastcall/sdk";
import type { ReactNode } from "react";
import type { Work } from "../../hooks/useAction";
import { formatCash, formatPercent } from "../../lib/format";
import { formatTimeLeft } from "../../lib/time";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import type { Overview } from "../market/overview";
import { priceOfVote } from "./votes";

/** What waits for the next boundary. In an invited pool only a floor can wait, for its price. */
export function WaitingRequests({
  overview: { market, now },
  position,
}: {
  overview: Overview;
  position: Position;
}): ReactNode {
  const { nextBoundary, cash } = market;
  const { nextFloor, exit, isVoteWaiting } = position;
  const unless = (minSpot: bigint): string =>
    minSpot ? `, if the price is at least ${formatCash(cash, minSpot)}` : "";
  const cancel: Work = async (signing) => {
    await stay(client, { market, ...signing });
    return "Withdrawal cancelled";
  };
  const floorChange = nextFloor && (
    <>
      Your floor{" "}
      {nextFloor.floor ? `will be ${formatCash(cash, nextFloor.floor, "exact")}` : "will be removed"}
      {unless(nextFloor.minSpot)}
    </>
  );

  if (market.pool === "invited") {
    return (
      floorChange && (
        <p className="waiting">{floorChange} when any provider next votes, sets a floor or withdraws.</p>
      )
    );
  }
  if (nextBoundary === null)
    return <p className="waiting muted">No boundary is left before the closing auction.</p>;
  return (
    <section className="waiting" aria-label="Waiting for the next boundary">
      <h3>Next boundary {nextBoundary > now ? `in ${formatTimeLeft(nextBoundary - now)}` : "is due"}</h3>
      <ul className="list">
        {isVoteWaiting && (
          <li>Your vote for {formatCash(cash, priceOfVote(market, position.vote))} will be counted</li>
        )}
        {floorChange && <li>{floorChange}</li>}
        {exit && (
          <li>
            <ActionForm label="Cancel" look="inline" work={cancel}>
              <span>
                {formatPercent(exit.portion, BILLION)} of your position will be{" "}
                {exit.kind === "remove" ? "removed" : `liquidated${unless(exit.minSpot)}`}
                {exit.kind === "liquidate" && exit.minSpot > 0n && ", or else removed"}
              </span>
            </ActionForm>
          </li>
        )}
        {!isVoteWaiting && !nextFloor && !exit && (
          <li className="muted">Nothing of yours is waiting for it.</li>
        )}
      </ul>
    </section>
  );
}
