// Everything that the app reads. A market's queries have keys that begin with its address.
import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { QueryClient, skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useEffect } from "react";
import { client } from "../settings";
import { useWallet } from "../wallet/connection";

const HISTORY_LENGTH = 200;

export const queryClient = new QueryClient({
  // The SDK retries, and the browser's idea of being offline is wrong about a node on this machine.
  defaultOptions: { queries: { retry: false, refetchInterval: 10_000, networkMode: "always" } },
});

/** The chain's time. It never counts on by itself: this device's clock may be an hour off. */
export function useClock(): UseQueryResult<bigint> {
  return useQuery({ queryKey: ["clock"], queryFn: () => sdk.fetchTime(client), refetchInterval: 1_000 });
}

export function useMarkets(): UseQueryResult<sdk.Market[]> {
  return useQuery({ queryKey: ["markets"], queryFn: () => sdk.listMarkets(client), refetchInterval: 5_000 });
}

export type Stake = "funds" | "invitation";

/** The markets in which the connected wallet has an order, a position or just an invitation. */
export function useOwnMarkets(): Map<Address, Stake> {
  const owner = useWallet()?.address;
  const { data } = useQuery({
    queryKey: ["own markets", owner],
    queryFn: owner
      ? async () =>
          (await Promise.all([sdk.listOrders(client, owner), sdk.listPositions(client, owner)])).flat()
      : skipToken,
    refetchInterval: 60_000,
  });
  const stakes = new Map<Address, Stake>();
  for (const holding of data ?? []) {
    const { cash, tokens } = holding.claimable;
    const isBare = "isInvited" in holding && holding.isInvited && cash + tokens === 0n;
    if (!isBare || !stakes.has(holding.market)) stakes.set(holding.market, isBare ? "invitation" : "funds");
  }
  return stakes;
}

export function useSnapshot(address: Address): UseQueryResult<sdk.Snapshot> {
  return useQuery({ queryKey: [address, "snapshot"], queryFn: () => sdk.fetchSnapshot(client, address) });
}

/** Reads the market's queries again as soon as it changes. */
export function useLiveUpdates(address: Address): void {
  useEffect(() => {
    const refresh = (): void => {
      void queryClient.invalidateQueries({ queryKey: [address] }, { cancelRefetch: false });
    };
    return sdk.watchMarket(client, address, {
      onChange(snapshot) {
        const shown = queryClient.getQueryData<sdk.Snapshot>([address, "snapshot"]);
        if (!shown || shown.market.sequence <= snapshot.market.sequence) {
          queryClient.setQueryData([address, "snapshot"], snapshot);
        }
        refresh();
      },
      onError: refresh,
    });
  }, [address]);
}

/** Null when nothing can be had. Without `lots` it asks nothing. */
export function useQuote(
  market: sdk.Market,
  { side, lots, limit }: { side: sdk.Side; lots: bigint | undefined; limit?: bigint },
): UseQueryResult<sdk.Fill | null> {
  const quote = side === "buy" ? sdk.quoteBuy : sdk.quoteSell;
  return useQuery({
    queryKey: [market.address, "quote", side, String(lots), String(limit)],
    queryFn: lots
      ? () =>
          quote(client, { market, lots, limit }).catch((error: unknown) => {
            if (sdk.isLastcallError(error, "NothingFilled")) return null;
            throw error;
          })
      : skipToken,
  });
}

export function useBalances(market: sdk.Market): sdk.Amounts | undefined {
  const owner = useWallet()?.address;
  return useQuery({
    queryKey: [market.address, "balances", owner],
    queryFn: owner ? () => sdk.fetchBalances(client, market, owner) : skipToken,
  }).data;
}

export function usePosition(market: sdk.Market): UseQueryResult<sdk.Position | null> {
  const owner = useWallet()?.address;
  return useQuery({
    queryKey: [market.address, "position", owner],
    queryFn: () => (owner ? sdk.fetchPosition(client, market, owner) : null),
  });
}

export function useHistory({ address }: sdk.Market): UseQueryResult<sdk.History> {
  return useQuery({
    queryKey: [address, "history"],
    queryFn: () => sdk.fetchHistory(client, address, { limit: HISTORY_LENGTH }),
  });
}
