import { claim, fetchMarket, type MarketStake } from "@lastcall/sdk";
import type { ReactNode } from "react";
import type { Work } from "../../hooks/useAction";
import { LINKS } from "../../hooks/useRoute";
import { formatCash, formatTickets } from "../../lib/format";
import { payAroundObstacles } from "../../lib/payout";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";

/** A wallet's tickets on offer in a market, and the money that waits for it there. */
export function Stake({ stake }: { stake: MarketStake }): ReactNode {
  const { cash, onOffer, unclaimedCash } = stake;
  const claimAll: Work = async (signing) => {
    const market = await fetchMarket(client, stake.market);
    await payAroundObstacles((assets) => claim(client, { market, ...signing, assets }));
    return "It is all in your wallet";
  };
  return (
    <>
      {onOffer > 0n && (
        <div className="part">
          <div className="spread">
            <p className="large">{formatTickets(onOffer)} on offer</p>
            <a className="link" href={LINKS.market(stake.market)}>
              See your offers
            </a>
          </div>
          <p className="note">A ticket cannot go on a pass while it is on offer.</p>
        </div>
      )}
      {unclaimedCash > 0n && (
        <div className="part">
          <ActionForm label="Claim the money" work={claimAll}>
            <div>
              <p className="large">{formatCash(cash, unclaimedCash)} to claim</p>
              <p className="note">
                This market owes it to you.{" "}
                <a className="link" href={LINKS.record(stake.market)}>
                  See what for
                </a>
              </p>
            </div>
          </ActionForm>
        </div>
      )}
    </>
  );
}
