// The list from the site's server, which costs the node nothing.
import { hasServer, type Listing, searchMarkets, type SearchOptions } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useState } from "react";
import { type Reading, readingOf, useCounted } from "../../hooks/clock";
import { readAddress } from "../../lib/input";
import { client, settings } from "../../settings";
import { useWallet } from "../../wallet/connection";
import { outlineOf } from "../market/outline";
import { type Condition, whyNone } from "../market/overview";
import type { List, Wanted } from "./list";
import { MarketCard, Status } from "./MarketCard";

const READ_EVERY_MS = 5_000;
const TYPING_PAUSE_MS = 200;
/** The server's limit on a page. */
const MAX_PAGE = 100;
/** No name is longer, and the server refuses a search that is far longer. */
const MAX_SEARCH_LENGTH = 65;

type Found = { listings: Listing[]; hasMore: boolean; now: bigint };
type Answer = Found & { clock: Reading; isSearch: boolean };

/** `error` stays until the server answers again, so that the node's list does not come and go at each try. */
export function useServerList({ search: typed, time, count }: Wanted): List {
  const owner = useWallet()?.address;
  const search = useSettled(readAddress(typed).value ?? typed.trim().slice(0, MAX_SEARCH_LENGTH));
  const query = useQuery<Answer>({
    queryKey: ["listings", search, time, count, owner],
    queryFn: hasServer(client)
      ? async ({ client: cache, queryKey, signal }) => {
          const found = await read({ search, time, count }, owner, signal);
          const clock = readingOf(found.now, cache.getQueryData<Answer>(queryKey)?.clock);
          return { ...found, clock, isSearch: search !== "" };
        }
      : skipToken,
    placeholderData: keepPreviousData,
    refetchInterval: READ_EVERY_MS,
    staleTime: 0,
  });
  const [error, setError] = useState<Error | null>(null);
  if (!query.isFetching && query.error !== error) setError(query.error);

  const now = useCounted(query.data?.clock);
  if (!query.data || now === undefined) return { page: undefined, error };
  const { listings, hasMore, isSearch } = query.data;
  return { page: { cards: listings.map((listing) => cardOf(listing, now)), hasMore, isSearch }, error };
}

/** The wallet's own markets come first. */
async function read(wanted: Wanted, owner: Address | undefined, signal: AbortSignal): Promise<Found> {
  const { search, time, count } = wanted;
  const status = time === "past" ? (["closed"] as const) : undefined;
  const query = { search, status, creators: settings.organisers, signal };
  const [all, own] = await Promise.all([
    gather(query, count),
    owner && !status ? gather({ ...query, owner }, count) : undefined,
  ]);
  const owned = new Set(own?.listings.map(({ market }) => market.address));
  const listings = [...(own?.listings ?? []), ...all.listings.filter((it) => !owned.has(it.market.address))];
  return { listings: listings.slice(0, count), hasMore: all.hasMore, now: all.now };
}

async function gather(query: SearchOptions, count: number): Promise<Found> {
  const listings: Listing[] = [];
  for (let cursor: string | undefined; ;) {
    const limit = Math.min(count - listings.length, MAX_PAGE);
    const page = await searchMarkets(client, { ...query, limit, cursor });
    listings.push(...page.listings);
    if (page.next === null || page.listings.length === 0 || listings.length >= count)
      return { listings, hasMore: page.next !== null, now: page.now };
    cursor = page.next;
  }
}

function cardOf(listing: Listing, now: bigint): ReactNode {
  const { sale, providers, pool, price, stake } = listing;
  const market = outlineOf(listing.market);
  // The countdown can end between two answers.
  const stage = listing.stage === "open" && now >= market.terms.retrieval ? "auction" : listing.stage;
  const isEvent = stage === "closed" ? listing.isEvent : sale !== null;
  let condition: Condition = stage;
  if (stage === "open" && price === null)
    condition = whyNone(providers, sale && { wasEnded: sale.status === "ended" });
  else if (stage === "open" && listing.isBuyOnly) condition = "allFrozen";
  return (
    <MarketCard key={market.address} market={market} isEvent={isEvent}>
      <Status
        glance={{ market, isEvent, now, stage, price, ticketsLeft: listing.lotsOnSale }}
        condition={condition}
        pool={!isEvent || providers > 0 ? pool : null}
        stake={stake}
      />
    </MarketCard>
  );
}

/** The text, once its typist has paused. */
function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(setSettled, TYPING_PAUSE_MS, text);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}
