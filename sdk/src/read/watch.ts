import type { Address } from "@solana/kit";
import { type Client, linkOf } from "../client.js";
import { checked } from "../input/options.js";
import { callback, optional, parseAddress } from "../input/values.js";
import { Feed } from "../transport/feed.js";
import { sleep } from "../transport/sleep.js";
import { fetchSnapshot, refreshSnapshot, type Snapshot } from "./snapshot.js";

export type WatchOptions = {
  /** Gets the market at once, and again whenever it changes or a read succeeds after an error. */
  onChange: (snapshot: Snapshot) => void;
  /** Gets each failed read; `MarketNotFound` means that the market has closed. Watching goes on. */
  onError?: (error: unknown) => void;
  /** Milliseconds between reads while no notification comes. */
  pollIntervalMs?: number;
  /** A snapshot that the caller already has, whose tables are then not downloaded again. */
  from?: Snapshot;
};

/** A busy market changes in every slot, and reading each change would use up all that a public node allows. */
const PACED_GAP_MS = 2_000;

/** Follows a market by WebSocket, and by polling in case that fails. Returns a function that stops it. */
export function watchMarket(client: Client, address: Address, options: WatchOptions): () => void {
  address = parseAddress(address, "market");
  const {
    onChange,
    onError,
    pollIntervalMs = 5_000,
  } = checked(options, {
    onChange: callback,
    onError: optional(callback),
    pollIntervalMs: (milliseconds) => milliseconds,
    from: (snapshot) => snapshot,
  });
  let isWatching = true;
  const isStopped = (): boolean => !isWatching;
  const link = linkOf(client);
  let held = options.from;
  let latest: string | undefined;
  let reads = Promise.resolve();
  let isQueued = false;

  async function read(): Promise<void> {
    isQueued = false;
    if (isStopped()) return;
    try {
      const snapshot = await (held ? refreshSnapshot(client, held) : fetchSnapshot(client, address));
      const hasChanged = held !== undefined && held.market.sequence !== snapshot.market.sequence;
      held = snapshot;
      // An order lapses by the clock alone, with no change to the market's sequence.
      const version = [snapshot.market.sequence, snapshot.bids.length, snapshot.asks.length].join();
      if (isStopped() || version === latest) return;
      latest = version;
      onChange(snapshot);
      if (hasChanged && link?.pacer.isOn) await sleep(PACED_GAP_MS);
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

  const feed = new Feed(() => client.subscriptions.accountNotifications(address, { encoding: "base64" }), {
    onOpen: refresh,
    onNotification({ context }) {
      link?.noteSlot(context.slot);
      refresh();
    },
  });

  function poll(): void {
    refresh();
    feed.open();
  }

  const timer = setInterval(poll, pollIntervalMs);
  poll();
  return () => {
    clearInterval(timer);
    isWatching = false;
    feed.close();
  };
}
