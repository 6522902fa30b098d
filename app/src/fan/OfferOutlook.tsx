import type { Market, Side } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { useQuote } from "../hooks/queries";
import { formatCash, formatTickets } from "../lib/format";
import { formatDate } from "../lib/time";

export type Offer = { side: Side; lots: bigint; price: bigint; toAuction: boolean };

type Props = { market: Market; side: Side; toAuction: boolean; offer: Offer | undefined };

/** Says in plain words what an offer will do. */
export function OfferOutlook({ market, side, toAuction, offer }: Props): ReactNode {
  const { data: atOnce } = useQuote(market, { side, lots: offer?.lots, limit: offer?.price });
  const price = offer ? formatCash(market.cash, offer.price, "exact") : "your price";
  const resting = offer && offer.lots - (atOnce?.lots ?? 0n);
  const [money, tickets] =
    offer && resting
      ? [formatCash(market.cash, resting * offer.price, "exact"), formatTickets(resting)]
      : ["your money", "your tickets"];
  const end = formatDate(market.terms.retrieval);

  return (
    <ol className="outlook">
      {atOnce && (
        <li>
          <strong>Right away,</strong> you {side} {formatTickets(atOnce.lots)} for{" "}
          {formatCash(market.cash, atOnce.cash)}, since today's price already meets yours.
        </li>
      )}
      {resting !== 0n && (
        <>
          <li>
            <strong>For now,</strong> the market holds {side === "buy" ? money : tickets}. Cancel before sales
            end to get it all back.
          </li>
          {side === "buy" ? (
            <>
              <li>
                <strong>If the price falls to {price},</strong> you buy automatically, for that or less.
              </li>
              <li>
                <strong>If it does not,</strong> your offer joins the closing auction on {end}, where the
                tickets left go to the highest offers. If you win, you pay {price} or less. If not, you get
                all your money back.
              </li>
            </>
          ) : (
            <>
              <li>
                <strong>If the price rises to {price},</strong> you sell automatically, for that or more.
              </li>
              <li>
                <strong>If it does not</strong> by {end},{" "}
                {toAuction
                  ? `your tickets join the closing auction, after the sellers' own. You get what each fetches, which can be as little as ${formatCash(market.cash, market.terms.reservePrice, "exact")}. Any that find no buyer come back to you.`
                  : "you get your tickets back."}
              </li>
            </>
          )}
        </>
      )}
    </ol>
  );
}
