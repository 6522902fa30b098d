// The list from the node alone: every market's account, and the books of those that are shown.
import { eventOf, foldName, type Market, stageOf } from "@lastcall/sdk";
import { useNow } from "../../hooks/clock";
import { useLastError } from "../../hooks/useLastError";
import { readAddress } from "../../lib/input";
import { useListedSales } from "../eventSales";
import { useMarkets } from "../queries";
import type { List, Wanted } from "./list";
import { NodeCard } from "./NodeCard";
import { useOwnMarkets } from "./useOwnMarkets";

/** It asks nothing of the node unless it `isNeeded`. */
export function useNodeList({ search, count }: Wanted, isNeeded: boolean): List {
  const query = useMarkets(isNeeded);
  const [markets, error] = [isNeeded ? query.data : undefined, useLastError(query)];
  const now = useNow(isNeeded);
  const own = useOwnMarkets(markets);
  const sales = useListedSales(markets);
  if (!markets || !sales || now === undefined) return { page: undefined, error };

  const rank = (market: Market): number =>
    own.has(market.address) ? 0 : stageOf(market, now) === "open" ? 1 : 2;
  const wanted = { words: foldName(search), address: readAddress(search).value };
  const found = markets.filter((market) => matches(market, wanted)).sort((a, b) => rank(a) - rank(b));
  const cards = found
    .slice(0, count)
    .map((market) => (
      <NodeCard
        key={market.address}
        market={market}
        sale={eventOf(market, sales)}
        now={now}
        stake={own.get(market.address)}
      />
    ));
  return { page: { cards, hasMore: found.length > count, isSearch: search !== "" }, error };
}

function matches({ name, address, token }: Market, wanted: { words: string; address?: string }): boolean {
  return foldName(name).includes(wanted.words) || address === wanted.address || token.mint === wanted.address;
}
