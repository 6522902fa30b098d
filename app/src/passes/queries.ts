// Each read of a pass also brings the phone's copy and its clock up to date.
import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useState } from "react";
import { SLOW_POLL } from "../hooks/queryClient";
import { client, settings } from "../settings";
import { useWallet } from "../wallet/connection";
import { keepPass, type KeptPass, keptPass, setClock } from "./keeping";

/** It downloads every book, so it is read again seldom, and after each action. */
const TICKETS_POLL = { refetchInterval: 60_000, staleTime: 0 };

export function useTickets(): UseQueryResult<sdk.TicketHolding[]> {
  const owner = useWallet()?.address;
  return useQuery({
    queryKey: ["tickets", owner],
    queryFn: owner ? () => readTickets(owner) : skipToken,
    ...TICKETS_POLL,
  });
}

async function readTickets(owner: Address): Promise<sdk.TicketHolding[]> {
  const [holdings] = await Promise.all([sdk.listTickets(client, owner), setClock()]);
  for (const { entrance, pass } of holdings) if (entrance && pass) keepPass({ entrance, pass });
  // Anyone can make a market that calls money a ticket.
  return holdings.filter(({ tokenMint }) => tokenMint !== settings.cashMint && !sdk.isNativeMint(tokenMint));
}

/** The phone's copy, at once and whatever the network does. */
export function useKeptPass(address: Address): KeptPass | undefined {
  const [before] = useState(() => keptPass(address));
  const { data } = useQuery({
    queryKey: ["pass", address],
    queryFn: before ? () => refreshPass(before.entrance.address, before.pass.holder) : skipToken,
    ...SLOW_POLL,
    staleTime: 0,
    gcTime: 0,
  });
  return data ?? before;
}

export async function refreshPass(address: Address, holder: Address): Promise<KeptPass | null> {
  const [entrance, pass] = await Promise.all([
    sdk.fetchEntrance(client, address),
    sdk.fetchPass(client, address, holder),
    setClock(),
  ]);
  if (pass) keepPass({ entrance, pass });
  return pass && { entrance, pass };
}
