// Finds which markets are events, since the pages of the exchange show those by their date and not by their pool.
import * as sdk from "@lastcall/sdk";
import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import { useLastError } from "../hooks/useLastError";
import { client, settings } from "../settings";

const LIST_EVERY_MS = 60_000;

/** The sale that makes a market an event. Undefined until that is known; if it cannot be, the market still shows. */
export function useEventSale(market: sdk.Market | undefined): sdk.Sale | null | undefined {
  const query = useQuery({
    queryKey: [market?.address, "event"],
    queryFn: market ? () => sdk.fetchEvent(client, market) : skipToken,
  });
  return useLastError(query) ? (query.data ?? null) : query.data;
}

/** The listed markets' sales. An event's sale opens with its market, so they are read again when a market is added. */
export function useListedSales(markets: sdk.Market[] | undefined): sdk.Sale[] | undefined {
  const query = useQuery({
    queryKey: ["listed sales", markets?.map(({ address }) => address).join()],
    queryFn: markets ? () => sdk.listSales(client, { organisers: settings.organisers }) : skipToken,
    placeholderData: keepPreviousData,
    refetchInterval: LIST_EVERY_MS,
    staleTime: LIST_EVERY_MS,
  });
  return useLastError(query) ? (query.data ?? []) : query.data;
}
