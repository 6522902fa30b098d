import { type Fill, forecastAuction, type Side } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { formatCash, formatTickets } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { useWallet } from "../../wallet/connection";
import type { Overview } from "../market/overview";
import { useQuote } from "../queries";
import { OwnOfferNotice } from "./OwnOfferNotice";
import { expectedOwnPart } from "./ownOffers";
import { isBetter } from "./standing";
import { useGoingPrice } from "./useGoingPrice";

export type Offer = { side: Side; lots: bigint; price: bigint; toAuction: boolean };

type Props = { overview: Overview; side: Side; toAuction: boolean; offer: Offer | undefined };

/** Says in plain words what an offer will do. */
export function OfferOutlook({ overview, side, toAuction, offer }: Props): ReactNode {
  const { market, sale, showsPool } = overview;
  const { data: atOnce } = useQuote(market, { side, lots: offer?.lots, limit: offer?.price });
  const price = offer ? formatCash(market.cash, offer.price, "exact") : "your price";
  const resting = offer && offer.lots - (atOnce?.lots ?? 0n);
  const [money, tickets] =
    offer && resting
      ? [formatCash(market.cash, resting * offer.price, "exact"), formatTickets(resting)]
      : ["your money", "your tickets"];
  const end = formatDate(market.terms.retrieval);
  const going = useGoingPrice(overview, side);
  const wouldLead = offer && going !== undefined && (going === null || isBetter(side, offer.price, going));
  const isUnderLowest = sale && offer && !showsPool && offer.price < sale.terms.lowest;

  return (
    <>
      {atOnce && <OwnOfferNotice snapshot={overview} side={side} fill={atOnce} />}
      <ol className="outlook">
        {atOnce && <RightAway overview={overview} side={side} fill={atOnce} />}
        {resting !== 0n && (
          <>
            <li>
              <strong>For now,</strong> the market holds {side === "buy" ? money : tickets}. Cancel before
              sales end to get it all back.
            </li>
            {side === "buy" ? (
              <>
                <li>
                  {wouldLead ? (
                    <>
                      <strong>Yours would be the highest offer,</strong> and so first in line when anyone
                      sells that low.
                    </>
                  ) : (
                    <>
                      <strong>If the price falls to {price},</strong> you buy automatically, after any earlier
                      offers at that price.
                    </>
                  )}{" "}
                  Until the last second a seller can take your offer in full, so you may pay all of {price}{" "}
                  even if the auction turns out cheaper.
                  {isUnderLowest &&
                    ` Before the auction only a resale can be so cheap: the organiser now stops at ${formatCash(market.cash, sale.terms.lowest, "exact")}.`}
                </li>
                <li>
                  <strong>If nobody sells to you,</strong> your offer joins the closing auction on {end},
                  where the tickets left go to the highest offers. If you win, you pay {price} or less. If
                  not, you get all your money back.
                </li>
                {!showsPool && offer && atOnce !== undefined && (
                  <Forecast overview={overview} offer={offer} atOnce={atOnce} />
                )}
              </>
            ) : (
              <>
                <li>
                  {wouldLead ? (
                    <>
                      <strong>Yours would be the cheapest,</strong> and so first in line for a buyer, unless
                      the price falls under yours.
                    </>
                  ) : (
                    <>
                      <strong>If the price rises to {price},</strong> you sell automatically, after any
                      earlier offers at that price.
                    </>
                  )}
                </li>
                <li>
                  <strong>If nobody buys</strong> by {end},{" "}
                  {toAuction
                    ? `your tickets join the closing auction, ${showsPool ? "after the sellers' own" : "where those with the lowest price sell first"}. You get what each fetches, which can be as little as ${formatCash(market.cash, market.terms.reservePrice, "exact")}. Any that find no buyer come back to you.`
                    : "you get your tickets back."}
                </li>
              </>
            )}
          </>
        )}
      </ol>
    </>
  );
}

function RightAway({ overview, side, fill }: { overview: Overview; side: Side; fill: Fill }): ReactNode {
  const own = expectedOwnPart(overview, { side, fill, owner: useWallet()?.address });
  const [lots, cash] = [fill.lots - own.lots, fill.cash - own.cash];
  return (
    <li>
      <strong>Right away,</strong>{" "}
      {lots > 0n
        ? `you ${side} ${formatTickets(lots)} for ${formatCash(overview.market.cash, cash)}, since today's price already meets yours.`
        : "you trade only with yourself."}
    </li>
  );
}

type ForecastProps = { overview: Overview; offer: Offer; atOnce: Fill | null };

/** What the rest of an offer would win, once the part `atOnce` has traded. */
function Forecast({ overview, offer: { lots, price }, atOnce }: ForecastProps): ReactNode {
  const forecast = forecastAuction(overview, { lots, price, fill: atOnce });
  // An offer that is cut short leaves nothing to wait for the auction.
  if (!forecast || atOnce?.cutShort) return null;
  const { supply, newBid, lastPrice } = forecast;
  const { cash, terms } = overview.market;
  const isUniform = terms.auction === "uniform" && lastPrice !== null;
  const cost = isUniform ? ` at ${formatCash(cash, lastPrice, "exact")} each` : "";
  let outcome = `you would win ${formatTickets(newBid.lots)}${cost}`;
  if (supply === 0n) outcome = "it would have no tickets to sell";
  else if (newBid.lots === 0n)
    outcome = `earlier or higher offers would take the ${formatTickets(supply)} left`;
  return (
    <li>
      <strong>If the auction ran now,</strong> {outcome}. Later sales and offers will change that.
    </li>
  );
}
