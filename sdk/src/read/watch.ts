import type { Address } from "@solana/kit";
import type { Client } from "../client.js";
import { fetchSnapshot, type Snapshot } from "./snapshot.js";

export type WatchOptions = {
  /** Gets the market at once, and again whenever it changes or a read succeeds after an error. */
  onChange: (snapshot: Snapshot) => void;
  /** Gets each failed read; `MarketNotFound` means that the market has closed. Watching goes on. */
  onError?: (error: unknown) => void;
  /** Milliseconds between reads while no notification comes. */
  pollIntervalMs?: number;
};

/** Follows a market by WebSocket, and by polling in case that fails. Returns a function that stops it. */
export function watchMarket(client: Client, address: Address, options: WatchOptions): () => void {
  const { onChange, onError, pollIntervalMs = 5_000 } = options;
  const controller = new AbortController();
  const isStopped = (): boolean => controller.signal.aborted;
  let latest: string | undefined;
  let reads = Promise.resolve();
  let isQueued = false;
  let isSubscribed = false;

  async function read(): Promise<void> {
    isQueued = false;
    try {
      const snapshot = await fetchSnapshot(client, address);
      // An order lapses by the clock alone, with no change to the market's sequence.
      const version = [snapshot.market.sequence, snapshot.bids.length, snapshot.asks.length].join();
      if (isStopped() || version === latest) return;
      latest = version;
      onChange(snapshot);
    } catch (error) {
      latest = undefined;
      if (!isStopped()) onError?.(error);
    }
  }

  /** One read at a time keeps them in order, and a burst of changes costs two. */
  function refresh(): void {
    if (isQueued || isStopped()) return;
    isQueued = true;
    reads = reads.then(read);
  }

  async function subscribe(): Promise<void> {
    isSubscribed = true;
    try {
      const notifications = await client.subscriptions
        .accountNotifications(address, { encoding: "base64" })
        .subscribe({ abortSignal: controller.signal });
      refresh();
      const changes = notifications[Symbol.asyncIterator]();
      while (!(await changes.next()).done) refresh();
    } catch {
      // Polling covers the gap, and subscribes again.
    }
    isSubscribed = false;
  }

  function poll(): void {
    refresh();
    if (!isSubscribed) void subscribe();
  }

  const timer = setInterval(poll, pollIntervalMs);
  poll();
  return () => {
    clearInterval(timer);
    controller.abort();
  };
}
