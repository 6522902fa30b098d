// Each read of a pass also brings the phone's copy and its clock up to date.
import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useState } from "react";
import { SLOW_POLL } from "../../hooks/queryClient";
import { useLastError } from "../../hooks/useLastError";
import { client, settings } from "../../settings";
import { useWallet } from "../../wallet/connection";
import { syncClock } from "./clock";
import { keepPass, type KeptPass, keptPass } from "./keptPasses";

/** From a node alone, a wallet's list of tickets downloads every book. So it is read again seldom, and after each action. */
const NODE_TICKETS_EVERY_MS = 60_000;

type Tickets = sdk.Sourced<sdk.WalletTickets>;

export function useTickets(): UseQueryResult<Tickets> {
  const owner = useWallet()?.address;
  return useQuery<Tickets>({
    queryKey: ["tickets", owner],
    // With the signal, leaving the page drops a read that is under way, so that coming back starts a fresh one.
    queryFn: owner ? ({ signal }) => readTickets(owner, signal) : skipToken,
    refetchInterval: ({ state }) =>
      state.data?.source === "server" ? SLOW_POLL.refetchInterval : NODE_TICKETS_EVERY_MS,
    staleTime: 0,
  });
}

async function readTickets(owner: Address, signal: AbortSignal): Promise<Tickets> {
  void syncClock();
  const { holdings, ...rest } = await sdk.fetchWalletTickets(client, owner);
  signal.throwIfAborted();
  for (const { entrance, pass } of holdings) if (entrance && pass) keepPass({ entrance, pass });
  // Anyone can make a market that calls money a ticket.
  const isTicket = ({ tokenMint }: sdk.TicketHolding): boolean =>
    tokenMint !== settings.cashMint && !sdk.isNativeMint(tokenMint);
  return { ...rest, holdings: holdings.filter(isTicket) };
}

export type PassReading = {
  /** The phone's copy, at once and whatever the network does, and then the chain's. */
  kept: KeptPass | undefined;
  /** Whether the chain has answered. */
  isRead: boolean;
  error: Error | null;
};

export function usePass(address: Address): PassReading {
  const [before] = useState(() => keptPass(address));
  const query = useQuery({
    queryKey: ["pass", address],
    queryFn: () => refreshPass(address),
    ...SLOW_POLL,
    staleTime: 0,
    gcTime: 0,
  });
  const error = useLastError(query);
  // A node that lags can answer with the pass as it was before it moved here.
  const isBehind = before && query.data && query.data.pass.revision < before.pass.revision;
  return { kept: isBehind ? before : (query.data ?? before), isRead: query.data !== undefined, error };
}

export async function refreshPass(address: Address): Promise<KeptPass | null> {
  const [pass] = await Promise.all([sdk.fetchPassAt(client, address), syncClock()]);
  if (!pass) return null;
  const kept = { entrance: await sdk.fetchEntrance(client, pass.entrance), pass };
  keepPass(kept);
  return kept;
}
