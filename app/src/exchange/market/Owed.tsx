import { claim, type Market } from "@lastcall/sdk";
import type { ReactNode } from "react";
import type { Work } from "../../hooks/useAction";
import { formatAmounts, formatTickets } from "../../lib/format";
import { payAroundObstacles } from "../../lib/payout";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Card } from "../../ui/Card";
import { useWallet } from "../../wallet/connection";
import { usePosition } from "../queries";
import type { Overview } from "./overview";
import { WalletFigures } from "./scaling";

/** All that the market owes the connected wallet, behind one button. */
export function Owed({ overview: { market, orders, stage } }: { overview: Overview }): ReactNode {
  const owner = useWallet()?.address;
  const { data: position } = usePosition(market);

  // Until the crank has run, what an order is owed is not known.
  if (stage !== "open" && !market.auction) return null;

  const own = orders.filter((order) => order.owner === owner);
  const owed = { cash: 0n, tokens: 0n };
  for (const { claimable } of [...own, ...(position ? [position] : [])]) {
    owed.cash += claimable.cash;
    owed.tokens += claimable.tokens;
  }
  const amounts = formatAmounts(market, owed) || (position?.isFinished ? "Your account's SOL deposit" : "");
  if (!amounts) return null;
  return (
    <Card title="Ready for you" className="highlight">
      <ActionForm label="Claim" work={claimAll(market)}>
        <p className="large">{amounts}</p>
        <WalletFigures market={market} {...owed} />
        {own
          .filter(({ toAuction, isResting }) => toAuction && !isResting)
          .map(({ id, filled, claimable }) => (
            <p key={id} className="note">
              From your offer that takes the auction's price if unsold: {formatTickets(filled)} sold
              {claimable.tokens > 0n &&
                `, and ${formatTickets(claimable.tokens / market.terms.lotSize)} back`}
              .
            </p>
          ))}
      </ActionForm>
    </Card>
  );
}

function claimAll(market: Market): Work {
  return async (signing) => {
    await payAroundObstacles((assets) => claim(client, { market, ...signing, assets }));
    return "It is all in your wallet";
  };
}
