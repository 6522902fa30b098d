import { cancelOrder, isNativeMint, type Order } from "@lastcall/sdk";
import type { ReactNode } from "react";
import type { Work } from "../../hooks/useAction";
import { LINKS } from "../../hooks/useRoute";
import { formatCash, formatNumber, formatTickets } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";
import { useWallet } from "../../wallet/connection";
import type { Overview } from "../market/overview";
import { WalletFigures } from "../market/scaling";
import { useBalances } from "../queries";
import { OtherAccounts } from "./OtherAccounts";
import { describeStanding } from "./standing";
import { useGoingPrice } from "./useGoingPrice";

/** The connected wallet's open offers and balances. */
export function Holdings({ overview }: { overview: Overview }): ReactNode {
  const { market, orders } = overview;
  const owner = useWallet()?.address;
  const balances = useBalances(market);
  const offers = orders.filter((order) => order.owner === owner && order.isResting);
  return (
    <>
      <OtherAccounts market={market} />
      {offers.length > 0 && (
        <Card title="Your offers">
          <ul className="list">
            {offers.map((order) => (
              <li key={order.id}>
                <OfferRow overview={overview} order={order} />
              </li>
            ))}
          </ul>
        </Card>
      )}
      {balances && (
        <Card title="In your wallet">
          <Facts layout="figures">
            <Fact label="Tickets">{formatNumber(balances.tokens / market.terms.lotSize, 0)}</Fact>
            <Fact label="Money">{formatCash(market.cash, balances.cash, "down")}</Fact>
          </Facts>
          {isNativeMint(market.cash.mint) && (
            <p className="note">That is what you can spend. A little SOL is kept back for fees and rent.</p>
          )}
          <WalletFigures market={market} {...balances} />
          {overview.sale && balances.tokens >= market.terms.lotSize && (
            <a className="button" href={LINKS.tickets}>
              Get a pass for the door
            </a>
          )}
        </Card>
      )}
    </>
  );
}

function OfferRow({ overview, order }: { overview: Overview; order: Order }): ReactNode {
  const { market, stage, bids, asks } = overview;
  const { side, lots, price, filled, goodTill, toAuction } = order;
  const cancel: Work = async (signing) => {
    await cancelOrder(client, { market, ...signing, order });
    return `Offer cancelled. Your ${side === "buy" ? "money is" : "tickets are"} back in your wallet`;
  };
  const going = useGoingPrice(overview, side);
  const lapsesEarly = goodTill !== null && goodTill < market.terms.retrieval;
  const notes = [
    stage === "open"
      ? describeStanding(market, order, side === "buy" ? bids : asks, going)
      : "Sales have ended",
    side === "buy" && stage === "open" && !lapsesEarly && "if unfilled, joins the auction",
    toAuction && (stage === "open" ? "if unsold, takes the auction's price" : "takes the auction's price"),
    filled > 0n && `${filled} already ${side === "buy" ? "bought" : "sold"}`,
    lapsesEarly && `until ${formatDate(goodTill)}`,
  ];
  const description = (
    <div>
      <strong>
        {side === "buy" ? "Buy" : "Sell"} {formatTickets(lots)} at {formatCash(market.cash, price, "exact")}
      </strong>
      <p className="note">{notes.filter(Boolean).join(" · ")}</p>
    </div>
  );
  if (stage !== "open") return description;
  return (
    <ActionForm label="Cancel" look="inline" work={cancel}>
      {description}
    </ActionForm>
  );
}
