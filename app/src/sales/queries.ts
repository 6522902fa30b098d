// What an organiser's pages read about its sales.
import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { SLOW_POLL } from "../hooks/queryClient";
import { client } from "../settings";
import { useWallet } from "../wallet/connection";

const REPORT_EVERY_MS = 5_000;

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

/** A report is polled, since a sale can pay out and close with no change to its market. */
export function useSaleReport(address: Address): UseQueryResult<sdk.SaleReport> {
  return useQuery({
    queryKey: ["sale", address],
    queryFn: () => sdk.fetchSale(client, address),
    refetchInterval: ({ state }) => !sdk.isLastcallError(state.error, "SaleNotFound") && REPORT_EVERY_MS,
    staleTime: 0,
  });
}

export function useClosedSale(
  address: Address,
): UseQueryResult<(sdk.ClosedSale & { origin: sdk.SaleOrigin | null }) | null> {
  return useQuery({
    queryKey: ["closed sale", address],
    async queryFn() {
      const closed = await sdk.fetchClosedSale(client, address);
      return closed && { ...closed, origin: await sdk.fetchSaleOrigin(client, address) };
    },
    // The node may have yet to index the closing.
    refetchInterval: ({ state }) => !state.data && SLOW_POLL.refetchInterval,
  });
}
