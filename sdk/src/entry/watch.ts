// Follows an event's passes and doors. The passes are downloaded once, and again only if a change was missed.
import type { Address, Base58EncodedBytes } from "@solana/kit";
import { atBoxOffice, type Client, linkOf } from "../client.js";
import { checked } from "../input/options.js";
import { callback, integer, optional, parseAddress } from "../input/values.js";
import { accountOf, CLOCK, fetchAccounts, timeOf } from "../read/accounts.js";
import * as accounts from "./accounts.js";
import type { Door, Entrance, Pass } from "./accounts.js";

export type GuestList = {
  entrance: Entrance;
  /** Each with what its key has left for fees. */
  doors: (Door & { lamports: bigint })[];
  passes: ReadonlyMap<Address, Pass>;
  /** The chain's time at the last poll. */
  now: bigint;
  /** The chain's time up to which the list is known to hold every change. It lags `now` while the list catches up. */
  asOf?: bigint;
};

export type WatchEntranceOptions = {
  /** Gets the list once it is loaded, and after every poll or change, with the passes that have changed. */
  onChange: (list: GuestList, changed: Pass[]) => void;
  /** Gets each failed read; `EntranceNotFound` means that it has closed, or never opened. Watching goes on. */
  onError?: (error: unknown) => void;
  /** Milliseconds between reads of the entrance and its doors. */
  pollIntervalMs?: number;
};

type Listeners = WatchEntranceOptions & { onAsk?: () => void; onAnswer?: (now: bigint) => void };

/** So 10,000 passes, about 5 MB, are downloaded once a minute at most. */
const DOWNLOAD_GAP_MS_PER_PASS = 6;

export const POLL_INTERVAL = optional(integer(1, 2 ** 31 - 1));

/** Follows an entrance by WebSocket, and by polling in case that fails. Returns a function that stops it. */
export function watchEntrance(client: Client, address: Address, options: WatchEntranceOptions): () => void {
  const listeners = checked(options, {
    onChange: callback,
    onError: optional(callback),
    pollIntervalMs: POLL_INTERVAL,
  });
  const watcher = new Watcher(client, parseAddress(address, "entrance"), listeners);
  return () => watcher.stop();
}

export class Watcher {
  list: GuestList | undefined;
  readonly #client: Client;
  readonly #address: Address;
  readonly #listeners: Listeners;
  readonly #timer: ReturnType<typeof setInterval>;
  /** One for each attempt, since Kit leaves a listener on the signal of one that fails. */
  #subscription: AbortController | undefined;
  #isStopped = false;
  #isPolling = false;
  /** A notification can be on its way, so one poll's word is not enough. A saved list has none on its way. */
  #wasBehind = true;
  #nextDownload = 0;

  constructor(client: Client, address: Address, listeners: Listeners, saved?: GuestList) {
    [this.#client, this.#address, this.#listeners, this.list] = [client, address, listeners, saved];
    this.#timer = setInterval(() => void this.poll(), listeners.pollIntervalMs ?? 5_000);
    void this.poll();
  }

  stop(): void {
    this.#isStopped = true;
    clearInterval(this.#timer);
    this.#subscription?.abort();
  }

  async poll(): Promise<void> {
    if (this.#isPolling || this.#isStopped) return;
    this.#isPolling = true;
    if (!this.#subscription) void this.#subscribe();
    this.#listeners.onAsk?.();
    await this.#read().catch((error: unknown) => this.#report(error));
    this.#isPolling = false;
  }

  /** Takes in passes from anywhere, and keeps the later revision of each. */
  learn(found: readonly Pass[], head: Partial<GuestList> = {}): void {
    if (!this.list || this.#isStopped) return;
    const known = head.passes ?? this.list.passes;
    const changed = found.filter(({ address, revision }) => revision > (known.get(address)?.revision ?? 0n));
    const passes =
      changed.length > 0 ? new Map([...known, ...changed.map((it) => [it.address, it] as const)]) : known;
    this.list = { ...this.list, ...head, passes };
    this.#listeners.onChange(this.list, changed);
  }

  async #read(): Promise<void> {
    const head = await this.#readHead(this.list?.doors ?? []);
    if (!this.list) {
      const passes = await this.#download();
      this.list = { ...head, passes: new Map() };
      this.learn(passes);
      return;
    }
    this.learn([], head);
    const isBehind = hasMissedChanges(this.list);
    if (isBehind && this.#wasBehind && performance.now() >= this.#nextDownload) {
      this.#catchUp(head.now >= head.entrance.ends).catch((error: unknown) => this.#report(error));
    }
    this.#wasBehind = isBehind;
  }

  async #readHead(known: readonly Door[], mayList = true): Promise<Omit<GuestList, "passes">> {
    const [client, address] = [this.#client, this.#address];
    const wanted = [CLOCK, address, ...known.flatMap((door) => [door.address, door.key])];
    const [clock, account, ...rest] = await fetchAccounts(client, wanted);
    const now = timeOf(clock);
    this.#listeners.onAnswer?.(now);
    const entrance = accounts.entranceOf(client, address, account);
    const doors = accounts.decodeAll(client, accounts.DOOR, rest).map((door) => ({
      ...door,
      lamports: rest.find((it) => it?.address === door.key)?.lamports ?? 0n,
    }));
    if (doors.length === entrance.doors || !mayList) return { entrance, doors, now };
    return this.#readHead(await accounts.listDoors(client, address), false);
  }

  async #catchUp(canHaveClosed: boolean): Promise<void> {
    const passes = await this.#download();
    this.learn(passes, canHaveClosed ? { passes: new Map() } : {});
  }

  async #download(): Promise<Pass[]> {
    this.#nextDownload = Infinity;
    let count = this.list?.passes.size ?? 0;
    try {
      const passes = await accounts.searchPasses(this.#client, this.#address, new Uint8Array());
      count = passes.length;
      return passes;
    } finally {
      this.#nextDownload = performance.now() + count * DOWNLOAD_GAP_MS_PER_PASS;
    }
  }

  /** Passes and doors both begin with their entrance. */
  async #subscribe(): Promise<void> {
    const client = this.#client;
    this.#subscription = new AbortController();
    const bytes = this.#address as string as Base58EncodedBytes;
    const filters = [{ memcmp: { offset: accounts.FIRST_ADDRESS, bytes, encoding: "base58" as const } }];
    try {
      const notifications = await client.subscriptions
        .programNotifications(atBoxOffice(client).programAddress, { encoding: "base64", filters })
        .subscribe({ abortSignal: this.#subscription.signal });
      for await (const { context, value } of notifications) {
        linkOf(client)?.noteSlot(context.slot);
        const raw = [accountOf(value.pubkey, value.account)];
        const [door] = accounts.decodeAll(client, accounts.DOOR, raw);
        if (door) this.#learnDoor(door);
        else this.learn(accounts.decodeAll(client, accounts.PASS, raw));
      }
    } catch {
      // Polling covers the gap, and subscribes again.
    }
    this.#subscription = undefined;
  }

  #learnDoor(door: Door): void {
    const doors = this.list?.doors ?? [];
    if (!doors.some(({ address }) => address === door.address)) void this.poll();
    else
      this.learn([], { doors: doors.map((it) => (it.address === door.address ? { ...it, ...door } : it)) });
  }

  #report(error: unknown): void {
    if (!this.#isStopped) this.#listeners.onError?.(error);
  }
}

function hasMissedChanges({ entrance, passes, now }: GuestList): boolean {
  if (now >= entrance.ends && passes.size > entrance.passes) return true;
  return [...passes.values()].reduce((sum, { revision }) => sum + revision, 0n) < entrance.revisions;
}
