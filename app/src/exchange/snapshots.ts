// A market with its tables, which are downloaded only when the market has changed.
import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { focusManager, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { createContext, use, useCallback, useEffect, useSyncExternalStore } from "react";
import { useClock } from "../hooks/clock";
import { queryClient, readAgain, RETRY_MS } from "../hooks/queryClient";
import { client } from "../settings";

/** A watched market is polled too, in case the WebSocket is silent. */
const POLL_MS = 10_000;

/** The client that reads snapshots and quotes. A long list gives its cards one that can wait. */
export const Reader = createContext(client);

/** What each market was like when its other queries were last read. */
const versions = new Map<Address, string>();

const keyOf = (address: Address): string[] => ["snapshot", address];
const heldOf = (address: Address): sdk.Snapshot | undefined => queryClient.getQueryData(keyOf(address));

/** When the node last gave each market as it is held. */
const readAt = new Map<Address, number>();

/** A slow read must not undo a faster, later one. But a false answer, or one from before a reset, must not stay. */
function newest(snapshot: sdk.Snapshot): sdk.Snapshot {
  const { address, sequence } = snapshot.market;
  const held = heldOf(address);
  const isRecent = performance.now() - (readAt.get(address) ?? 0) < POLL_MS;
  if (held && held.market.sequence > sequence && isRecent) return held;
  readAt.set(address, performance.now());
  return snapshot;
}

/** The market at the clock's last reading. It is read again if it is older than `sequence`. */
export function useSnapshot(address: Address, sequence = 0n): UseQueryResult<sdk.Snapshot> {
  const reader = use(Reader);
  const { data: time = 0n } = useClock();
  const query = useQuery({
    queryKey: keyOf(address),
    async queryFn() {
      const held = heldOf(address);
      return newest(await (held ? sdk.refreshSnapshot(reader, held) : sdk.fetchSnapshot(reader, address)));
    },
    select: useCallback((snapshot: sdk.Snapshot) => sdk.snapshotAt(snapshot, time), [time]),
    refetchInterval: ({ state }) => (state.error ? RETRY_MS : false),
  });

  const isBehind = query.data !== undefined && query.data.market.sequence < sequence;
  useEffect(() => {
    if (isBehind) void readAgain(keyOf(address));
  }, [address, isBehind, sequence]);

  const version = query.data && versionOf(query.data);
  useEffect(() => {
    if (!version) return;
    if ((versions.get(address) ?? version) !== version) void readAgain([address]);
    versions.set(address, version);
  }, [address, version]);
  return query;
}

/** Time alone changes a quote too, when an order lapses or a deadline passes. */
function versionOf({ market, bids, asks, now }: sdk.Snapshot): string {
  return [
    market.sequence,
    bids.length,
    asks.length,
    sdk.isCrankDue(market, now),
    sdk.stageOf(market, now),
  ].join();
}

const onVisibilityChange = (listener: () => void): (() => void) => focusManager.subscribe(listener);

/** Keeps a loaded snapshot up to date while the tab can be seen. */
export function useLiveUpdates(address: Address): void {
  const isVisible = useSyncExternalStore(onVisibilityChange, () => focusManager.isFocused());
  useEffect(() => {
    if (!isVisible) return undefined;
    return sdk.watchMarket(client, address, {
      from: heldOf(address),
      pollIntervalMs: POLL_MS,
      onChange: (snapshot) => queryClient.setQueryData(keyOf(address), newest(snapshot)),
      onError: () => void readAgain(keyOf(address)),
    });
  }, [address, isVisible]);
}
