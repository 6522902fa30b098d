import { eventOf, foldName, inBackground, type Market, stageOf } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { useNow } from "../../hooks/clock";
import { useLastError } from "../../hooks/useLastError";
import { LINKS } from "../../hooks/useRoute";
import { readAddress } from "../../lib/input";
import { client } from "../../settings";
import { Blank } from "../../ui/Blank";
import { Field } from "../../ui/Field";
import { Unloaded } from "../../ui/Unloaded";
import { useListedSales } from "../eventSales";
import { useMarkets } from "../queries";
import { Reader } from "../snapshots";
import { MarketCard } from "./MarketCard";
import { useOwnMarkets } from "./useOwnMarkets";

const PAGE_SIZE = 12;
const CARD_READER = inBackground(client);

export function MarketsPage(): ReactNode {
  const query = useMarkets();
  const [markets, error] = [query.data, useLastError(query)];
  const now = useNow();
  const own = useOwnMarkets(markets ?? []);
  const sales = useListedSales(markets);
  const [search, setSearch] = useState("");
  const [shown, setShown] = useState(PAGE_SIZE);

  if (!markets || !sales || now === undefined) return <Unloaded error={error} />;
  if (markets.length === 0) {
    const create = (
      <a className="button primary" href={LINKS.newEvent}>
        Create an event
      </a>
    );
    return (
      <Blank title="No markets yet" action={create}>
        Tickets will appear here as soon as an organiser puts them on sale.
      </Blank>
    );
  }

  const rank = (market: Market): number =>
    own.has(market.address) ? 0 : stageOf(market, now) === "open" ? 1 : 2;
  const wanted = { words: foldName(search), address: readAddress(search).value };
  const found = markets.filter((market) => matches(market, wanted)).sort((a, b) => rank(a) - rank(b));
  return (
    <>
      <title>Lastcall</title>
      <div className="hero">
        <div>
          <h1>Tickets, right up to the last call</h1>
          <p className="muted">
            Buy at the live price, or name your own. Until sales end you can offer a ticket for resale, though
            it may find no buyer.
          </p>
        </div>
        <Field
          label="Search"
          type="search"
          placeholder="Name or ticket address"
          value={search}
          onChange={setSearch}
        />
      </div>
      {found.length === 0 && <p className="card muted centred">No market matches that search.</p>}
      <ul className="cards">
        <Reader value={CARD_READER}>
          {found.slice(0, shown).map((market) => (
            <MarketCard
              key={market.address}
              market={market}
              sale={eventOf(market, sales)}
              now={now}
              stake={own.get(market.address)}
            />
          ))}
        </Reader>
      </ul>
      {found.length > shown && (
        <button className="button" onClick={() => setShown(shown + PAGE_SIZE)}>
          Show more
        </button>
      )}
    </>
  );
}

function matches({ name, address, token }: Market, wanted: { words: string; address?: string }): boolean {
  return foldName(name).includes(wanted.words) || address === wanted.address || token.mint === wanted.address;
}
