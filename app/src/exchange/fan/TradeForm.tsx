import {
  addSlippage,
  buy,
  type Fill,
  isLastcallError,
  type Market,
  sell,
  type Side,
  subtractSlippage,
} from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { explain } from "../../lib/explain";
import { formatCash, formatTickets } from "../../lib/format";
import { readTickets } from "../../lib/input";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Fact, Facts } from "../../ui/Facts";
import { TicketsField } from "../../ui/TicketsField";
import type { Overview } from "../market/overview";
import { type Report, useWithWalletFigures, WalletFigures } from "../market/scaling";
import { useBalances, useQuote } from "../queries";
import { MaxPriceField, readMaxPrice } from "./MaxPriceField";
import { PAST, reportTrade } from "./outcome";
import { OwnOfferNotice } from "./OwnOfferNotice";
import { useShortfall } from "./shortfall";

/** `bound` is the most that the signer pays in all, or the least that they get. */
type Order = { side: Side; lots: bigint; bound: bigint };

const WORDS = {
  buy: { verb: "Buy", total: "Total", none: "No tickets are on sale right now" },
  sell: { verb: "Sell", total: "You get", none: "Nobody is buying right now" },
};

/** Buys or sells at once, for the total shown or, if the buyer names a most, for up to that. */
export function TradeForm({ overview, side }: { overview: Overview; side: Side }): ReactNode {
  const { market, showsPool } = overview;
  const [text, setText] = useState("1");
  const [mostText, setMostText] = useState("");
  const [wasOutrun, setOutrun] = useState(false);
  const { value: lots, error: typo } = readTickets(text);
  const { data: quote, error: quoteError } = useQuote(market, { side, lots });
  const balances = useBalances(market);
  const report = useWithWalletFigures(market);
  const words = WORDS[side];

  const fill = !quoteError && quote && quote.lots === lots ? quote : undefined;
  const lack = useShortfall(market, balances, side === "buy" ? { cash: fill?.cash } : { lots });
  const error =
    typo ??
    (quoteError ? explain(quoteError).title : undefined) ??
    (quote === null ? `${words.none}. You can name your price instead.` : undefined) ??
    (quote && !fill ? `Only ${formatTickets(quote.lots)} can be ${PAST[side]} right now` : undefined) ??
    lack;
  const total = fill ? formatCash(market.cash, fill.cash) : "–";
  const most = readMaxPrice(market, mostText, fill);
  const order =
    fill && !most.error ? { side, lots: fill.lots, bound: boundOf(side, fill, most.value) } : undefined;

  return (
    <ActionForm
      label={fill ? `${words.verb} ${formatTickets(fill.lots)} for ${total}` : words.verb}
      work={order && !error ? trade(overview, order, report, setOutrun) : undefined}
      footnote={order && promise(market, order)}
    >
      <TicketsField value={text} onChange={setText} error={error} />
      <Facts>
        <Fact label={showsPool ? "Each, fee included" : "Each"}>
          {fill ? formatCash(market.cash, fill.cash / fill.lots) : "–"}
        </Fact>
        <Fact label={words.total} className="total">
          {total}
        </Fact>
      </Facts>
      {fill && <WalletFigures market={market} cash={fill.cash} tokens={fill.lots * market.terms.lotSize} />}
      {side === "buy" && (
        <MaxPriceField
          {...{ market, fill, wasOutrun }}
          value={mostText}
          onChange={setMostText}
          error={most.error}
        />
      )}
      {fill && <OwnOfferNotice snapshot={overview} side={side} fill={fill} />}
    </ActionForm>
  );
}

function boundOf(side: Side, { lots, cash }: Fill, mostEach: bigint | undefined): bigint {
  if (side === "sell") return subtractSlippage(cash);
  return mostEach === undefined ? addSlippage(cash) : lots * mostEach;
}

function promise({ cash }: Market, { side, bound }: Order): string {
  const words =
    side === "buy"
      ? `pay at most ${formatCash(cash, bound, "up")}`
      : `get at least ${formatCash(cash, bound, "down")}`;
  return `If the price moves first, you ${words} or nothing is traded. The network adds a small fee in SOL.`;
}

function trade(
  overview: Overview,
  { side, lots, bound }: Order,
  report: Report,
  setOutrun: (was: boolean) => void,
): Work {
  const { market } = overview;
  return async (signing) => {
    setOutrun(false);
    const trading =
      side === "buy"
        ? buy(client, { market, ...signing, lots, maxCash: bound })
        : sell(client, { market, ...signing, lots, minCash: bound });
    const { fill } = await trading.catch((error: unknown) => {
      setOutrun(isLastcallError(error, "CashAboveBound"));
      throw error;
    });
    // A node that keeps no history does not say with whom, or for how much.
    if (!fill) return `Your order to ${side} ${formatTickets(lots)} went through`;
    return reportTrade(overview, { side, fill, owner: signing.owner.address }, report);
  };
}
