// What the app reads from the box office.
import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { keepPreviousData, skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { client, settings } from "../settings";
import { useWallet } from "../wallet/connection";
import { SLOW_POLL } from "./queryClient";
import { useLastError } from "./useLastError";

const LIST_EVERY_MS = 60_000;
const REPORT_EVERY_MS = 5_000;

/** The sale that makes a market an event. Undefined until that is known; if it cannot be, the market still shows. */
export function useEventSale(market: sdk.Market | undefined): sdk.Sale | null | undefined {
  const query = useQuery({
    queryKey: [market?.address, "event"],
    queryFn: market ? () => sdk.fetchEvent(client, market) : skipToken,
  });
  return useLastError(query) ? (query.data ?? null) : query.data;
}

/** The same for a list. An event's sale opens with its market, so it reads again when one is added. */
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

/** The connected wallet's open sales, each with its market unless that has closed. */
export function useOwnSales(): { sale: sdk.Sale; market: sdk.Market | undefined }[] {
  const owner = useWallet()?.address;
  const read = async (organiser: Address): Promise<ReturnType<typeof useOwnSales>> => {
    const sales = await sdk.listSales(client, { organisers: [organiser] });
    const markets = sales.length > 0 ? await sdk.listMarkets(client, { creators: [organiser] }) : [];
    return sales.map((sale) => ({ sale, market: markets.find(({ address }) => address === sale.market) }));
  };
  const queryFn = owner ? () => read(owner) : skipToken;
  return useQuery({ queryKey: ["own sales", owner], queryFn, ...SLOW_POLL }).data ?? [];
}

/** Polled, since a sale can pay out and close with no change to its market. */
export function useSaleReport(address: Address): UseQueryResult<sdk.SaleReport> {
  return useQuery({
    queryKey: ["sale", address],
    queryFn: () => sdk.fetchSale(client, address),
    refetchInterval: ({ state }) => !sdk.isLastcallError(state.error, "SaleNotFound") && REPORT_EVERY_MS,
    staleTime: 0,
  });
}

export function useClosedSale(address: Address): UseQueryResult<sdk.ClosedSale | null> {
  return useQuery({
    queryKey: ["closed sale", address],
    queryFn: () => sdk.fetchClosedSale(client, address),
    // The node may have yet to index the closing.
    refetchInterval: ({ state }) => !state.data && SLOW_POLL.refetchInterval,
  });
}
