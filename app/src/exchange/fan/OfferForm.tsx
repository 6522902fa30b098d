import { placeOrder, type Side } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { formatCash, symbolOf } from "../../lib/format";
import { aboveZero, readAmount, readTickets } from "../../lib/input";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Check } from "../../ui/Check";
import { Choice } from "../../ui/Choice";
import { AmountField } from "../../ui/Field";
import { TicketsField } from "../../ui/TicketsField";
import type { Overview } from "../market/overview";
import { type Report, useWithWalletFigures, WalletFigures } from "../market/scaling";
import { useBalances } from "../queries";
import { type Offer, OfferOutlook } from "./OfferOutlook";
import { reportTrade } from "./outcome";
import { useShortfall } from "./shortfall";

/** Places a bid or an ask. */
export function OfferForm({ overview }: { overview: Overview }): ReactNode {
  const { market } = overview;
  const [side, setSide] = useState<Side>("buy");
  const [ticketsText, setTicketsText] = useState("1");
  const [priceText, setPriceText] = useState("");
  const [takesAuctionPrice, setTakesAuctionPrice] = useState(false);
  const balances = useBalances(market);

  const { reservePrice } = market.terms;
  const tickets = readTickets(ticketsText);
  const price = readAmount(priceText, market.cash.decimals, (value) =>
    side === "buy" && value < reservePrice
      ? `The lowest offer accepted is ${formatCash(market.cash, reservePrice, "exact")}`
      : aboveZero(value),
  );
  const toAuction = side === "sell" && takesAuctionPrice;
  const offer =
    tickets.value && price.value ? { side, lots: tickets.value, price: price.value, toAuction } : undefined;
  const escrow = offer && (side === "buy" ? { cash: offer.lots * offer.price } : { lots: offer.lots });
  const lack = useShortfall(market, balances, escrow);
  const report = useWithWalletFigures(market);

  return (
    <ActionForm
      label={
        offer
          ? `Offer to ${side} ${offer.lots} at ${formatCash(market.cash, offer.price, "exact")}`
          : "Make an offer"
      }
      work={offer && !lack ? place(overview, offer, report, () => setPriceText("")) : undefined}
    >
      <Choice
        label="I want to"
        options={{ buy: "Buy for less", sell: "Sell for more" }}
        value={side}
        onChange={setSide}
      />
      <TicketsField value={ticketsText} onChange={setTicketsText} error={tickets.error ?? lack} />
      <AmountField
        label="Your price per ticket"
        unit={symbolOf(market.cash)}
        required
        value={priceText}
        onChange={setPriceText}
        error={price.error}
      />
      {side === "sell" && (
        <Check
          label="If unsold, take the auction's price"
          isChecked={takesAuctionPrice}
          onChange={setTakesAuctionPrice}
        />
      )}
      {offer && (
        <WalletFigures
          market={market}
          cash={offer.lots * offer.price}
          tokens={offer.lots * market.terms.lotSize}
        />
      )}
      <OfferOutlook overview={overview} side={side} toAuction={toAuction} offer={offer} />
    </ActionForm>
  );
}

function place(overview: Overview, offer: Offer, report: Report, onPlaced: () => void): Work {
  return async (signing) => {
    const { placement } = await placeOrder(client, {
      market: overview.market,
      ...signing,
      ...offer,
    });
    onPlaced();
    if (!placement?.fill.lots) return "Your offer is in";
    const trade = { side: offer.side, fill: placement.fill, owner: signing.owner.address };
    const done = await reportTrade(overview, trade, report);
    return placement.resting ? `${done}. Your new offer stands for the rest` : done;
  };
}
