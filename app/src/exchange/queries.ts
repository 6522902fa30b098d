// What the app reads from the exchange, besides snapshots and history. A market's queries have keys that begin with its address.
import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { use } from "react";
import { SLOW_POLL } from "../hooks/queryClient";
import { client, settings } from "../settings";
import { useWallet } from "../wallet/connection";
import { Reader } from "./snapshots";

export function useMarkets(enabled: boolean): UseQueryResult<sdk.Market[]> {
  return useQuery({
    queryKey: ["markets"],
    queryFn: () => sdk.listMarkets(client, { creators: settings.organisers }),
    enabled,
    refetchInterval: 5_000,
    staleTime: 0,
  });
}

export function useMint(address: Address | undefined): UseQueryResult<sdk.Mint> {
  return useQuery({
    queryKey: ["mint", address],
    queryFn: address ? () => sdk.fetchMint(client, address) : skipToken,
    refetchInterval: false,
  });
}

/** The quote is null when no lot would fill. Without `lots` the node is not asked. */
export function useQuote(
  market: sdk.Market,
  { side, lots, limit }: { side: sdk.Side; lots: bigint | undefined; limit?: bigint },
): UseQueryResult<sdk.Fill | null> {
  const reader = use(Reader);
  const quote = side === "buy" ? sdk.quoteBuy : sdk.quoteSell;
  return useQuery({
    queryKey: [market.address, "quote", side, String(lots), String(limit)],
    queryFn: lots
      ? () =>
          quote(reader, { market, lots, limit }).catch((error: unknown) => {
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
    queryFn: owner ? () => sdk.fetchSpendable(client, market, owner) : skipToken,
    ...SLOW_POLL,
  }).data;
}

export function usePosition(market: sdk.Market): UseQueryResult<sdk.Position | null> {
  const owner = useWallet()?.address;
  return useQuery({
    queryKey: [market.address, "position", owner],
    queryFn: () => (owner ? sdk.fetchPosition(client, market, owner) : null),
  });
}
