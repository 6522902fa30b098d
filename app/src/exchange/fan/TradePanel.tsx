import { type ReactNode, useState } from "react";
import { Choice } from "../../ui/Choice";
import type { Overview } from "../market/overview";
import { OfferForm } from "./OfferForm";
import { TradeForm } from "./TradeForm";

const TABS = { buy: "Buy", sell: "Sell", offer: "Name your price" };

export function TradePanel({ overview }: { overview: Overview }): ReactNode {
  const [chosen, setChosen] = useState<keyof typeof TABS | null>(null);
  // The first quote picks the tab, once: a form must not change under someone who is filling it in.
  if (chosen === null && overview.price !== undefined) setChosen(overview.price === null ? "offer" : "buy");
  const tab = chosen ?? "buy";
  return (
    <section className="card stack" aria-label="Buy or sell">
      <Choice
        label="What would you like to do?"
        look="tabs"
        options={TABS}
        value={tab}
        onChange={setChosen}
      />
      {tab === "offer" ? (
        <OfferForm overview={overview} />
      ) : (
        <TradeForm key={tab} overview={overview} side={tab} />
      )}
    </section>
  );
}
