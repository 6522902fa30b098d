import { addSlippage, buy, type Fill, type Market, sell, type Side, subtractSlippage } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { useBalances, useQuote } from "../hooks/queries";
import type { Work } from "../hooks/useAction";
import { explain } from "../lib/explain";
import { formatCash, formatTickets } from "../lib/format";
import { readTickets } from "../lib/input";
import { type Report, useWithWalletFigures, WalletFigures } from "../market/scaling";
import { client } from "../settings";
import { ActionForm } from "../ui/ActionForm";
import { Fact, Facts } from "../ui/Facts";
import { TicketsField } from "../ui/TicketsField";
import { useShortfall } from "./shortfall";

const WORDS = {
  buy: { verb: "Buy", past: "bought", total: "Total", none: "No tickets are on sale right now" },
  sell: { verb: "Sell", past: "sold", total: "You get", none: "Nobody is buying right now" },
};

/** Buys or sells at once, for the total shown. */
export function TradeForm({ market, side }: { market: Market; side: Side }): ReactNode {
  const [text, setText] = useState("1");
  const { value: lots, error: typo } = readTickets(text);
  const { data: quote, error: quoteError } = useQuote(market, { side, lots });
  const balances = useBalances(market);
  const report = useWithWalletFigures(market);
  const words = WORDS[side];

  const fill = !quoteError && quote?.lots === lots ? quote : undefined;
  const lack = useShortfall(market, balances, side === "buy" ? { cash: fill?.cash } : { lots });
  const error =
    typo ??
    (quoteError ? explain(quoteError).title : undefined) ??
    (quote === null ? `${words.none}. You can name your price instead.` : undefined) ??
    (quote && !fill ? `Only ${formatTickets(quote.lots)} can be ${words.past} right now` : undefined) ??
    lack;
  const total = fill ? formatCash(market.cash, fill.cash) : "–";

  return (
    <ActionForm
      label={fill ? `${words.verb} ${formatTickets(fill.lots)} for ${total}` : words.verb}
      work={fill && !error ? trade(market, side, fill, report) : undefined}
      footnote={fill && promise(market, side, fill)}
    >
      <TicketsField value={text} onChange={setText} error={error} />
      <Facts>
        <Fact label="Each, fee included">{fill ? formatCash(market.cash, fill.cash / fill.lots) : "–"}</Fact>
        <Fact label={words.total} className="total">
          {total}
        </Fact>
      </Facts>
      {fill && <WalletFigures market={market} cash={fill.cash} tokens={fill.lots * market.terms.lotSize} />}
    </ActionForm>
  );
}

function promise({ cash }: Market, side: Side, fill: Fill): string {
  const bound =
    side === "buy"
      ? `pay at most ${formatCash(cash, addSlippage(fill.cash), "up")}`
      : `get at least ${formatCash(cash, subtractSlippage(fill.cash), "down")}`;
  return `If the price moves first, you ${bound} or nothing is traded. The network adds a small fee in SOL.`;
}

function trade(market: Market, side: Side, quote: Fill, report: Report): Work {
  const { lots, cash } = quote;
  return async (signing) => {
    const { fill } = await (side === "buy"
      ? buy(client, { market, ...signing, lots, maxCash: addSlippage(cash) })
      : sell(client, { market, ...signing, lots, minCash: subtractSlippage(cash) }));
    const done = `You ${WORDS[side].past} ${formatTickets(lots)}${fill ? ` for ${formatCash(market.cash, fill.cash)}` : ""}`;
    return report(done, { cash: fill?.cash, tokens: lots * market.terms.lotSize });
  };
}
