// Follows an event's passes and doors. The passes are downloaded once, and again only if a change was missed.
import { type Address, type Base58EncodedBytes, getU64Decoder } from "@solana/kit";
import { atBoxOffice, type Client, linkOf } from "../client.js";
import { checked } from "../input/options.js";
import { callback, integer, optional, parseAddress } from "../input/values.js";
import { OFFSETS } from "../layout.js";
import { accountOf, CLOCK, fetchAccounts, timeOf } from "../read/accounts.js";
import { Feed } from "../transport/feed.js";
import { sleep } from "../transport/sleep.js";
import * as accounts from "./accounts.js";
import type { Door, Entrance, Pass } from "./accounts.js";
import { Audit } from "./audit.js";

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

type Head = Pick<GuestList, "entrance" | "doors" | "now">;
type Notification = {
  context: { slot: bigint };
  value: { pubkey: Address; account: Parameters<typeof accountOf>[1] };
};

export const DEFAULT_POLL_INTERVAL_MS = 5_000;
/** A request that was sent into an outage can hang for long after it, so later polls do not wait for it. */
const MAX_POLLS_AT_ONCE = 3;
/** The time that a notification has to arrive, once a poll has shown its change. */
const NOTIFICATION_MS = 1_500;
/** So 10,000 passes, about 6 MB, are downloaded once a minute at most. */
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
  /** Undefined until the passes are loaded. */
  list: GuestList | undefined;
  readonly #client: Client;
  readonly #address: Address;
  readonly #listeners: Listeners;
  readonly #feed: Feed<Notification>;
  readonly #timer: ReturnType<typeof setInterval>;
  #head: Head | undefined;
  /** It takes in notifications during the first download too, which can last a minute. */
  #passes: ReadonlyMap<Address, Pass>;
  #asOf: bigint | undefined;
  /** The polls that wait for the node or for a notification, the oldest first. */
  #audits: Audit[] = [];
  #polls = 0;
  #pollsUnderWay = 0;
  /** No poll up to this one calls for a download. */
  #settledPoll = 0;
  #notifications = 0;
  #isStopped = false;
  #nextDownload = 0;

  constructor(client: Client, address: Address, listeners: Listeners, saved?: GuestList) {
    this.#client = client;
    this.#address = address;
    this.#listeners = listeners;
    this.list = saved;
    this.#head = saved && { entrance: saved.entrance, doors: saved.doors, now: saved.now };
    this.#passes = saved?.passes ?? new Map();
    this.#asOf = saved?.asOf;
    // Passes and doors both begin with their entrance.
    const bytes = address as string as Base58EncodedBytes;
    const filters = [{ memcmp: { offset: OFFSETS.pass.entrance, bytes, encoding: "base58" as const } }];
    const { programAddress } = atBoxOffice(client);
    this.#feed = new Feed<Notification>(
      () => client.subscriptions.programNotifications(programAddress, { encoding: "base64", filters }),
      { onNotification: (notification: Notification) => this.#hear(notification) },
    );
    this.#timer = setInterval(() => void this.poll(), listeners.pollIntervalMs ?? DEFAULT_POLL_INTERVAL_MS);
    void this.poll();
  }

  /** Whether changes are expected to arrive as they happen. */
  get isLive(): boolean {
    return this.#feed.isLive;
  }

  stop(): void {
    this.#isStopped = true;
    clearInterval(this.#timer);
    this.#feed.close();
  }

  async poll(): Promise<void> {
    if (this.#isStopped) return;
    this.#feed.open();
    if (this.#pollsUnderWay === MAX_POLLS_AT_ONCE) return;
    const audit = new Audit(++this.#polls, this.#passes);
    this.#audits.push(audit);
    this.#pollsUnderWay++;
    this.#listeners.onAsk?.();
    await this.#read(audit).catch((error: unknown) => {
      if (this.#audits.includes(audit)) this.#report(error);
      this.#audits = this.#audits.filter((it) => it !== audit);
    });
    this.#pollsUnderWay--;
  }

  /** Takes in passes from anywhere, and keeps the later revision of each. */
  learn(found: readonly Pass[]): void {
    const changed = found.filter((it) => it.revision > (this.#passes.get(it.address)?.revision ?? 0n));
    if (changed.length > 0) {
      const passes = new Map(this.#passes);
      for (const pass of changed) passes.set(pass.address, pass);
      this.#passes = passes;
    }
    if (this.list) this.#publish(changed);
  }

  #publish(changed: Pass[]): void {
    if (!this.#head || this.#isStopped) return;
    const passed = this.#audits.findLast((audit) => audit.isPassed);
    this.#asOf = passed?.reading?.now ?? this.#asOf;
    this.#settledPoll = Math.max(this.#settledPoll, passed?.number ?? 0);
    this.#audits = this.#audits.filter((audit) => audit !== passed);
    this.list = { ...this.#head, passes: this.#passes, asOf: this.#asOf };
    this.#listeners.onChange(this.list, changed);
  }

  async #read(audit: Audit, doors: readonly Door[] = this.#head?.doors ?? [], mayList = true): Promise<void> {
    const [client, address] = [this.#client, this.#address];
    const wanted = [CLOCK, address, ...doors.map((door) => door.address), ...doors.map((door) => door.key)];
    const [clock, account, ...rest] = await fetchAccounts(client, wanted);
    // A later poll has been answered first.
    if (!this.#audits.includes(audit) || this.#isStopped) return;
    this.#audits = this.#audits.slice(this.#audits.indexOf(audit));
    const now = timeOf(clock);
    this.#listeners.onAnswer?.(now);
    const entrance = accounts.entranceOf(client, address, account);
    const found = accounts.decodeAll(client, accounts.DOOR, rest.slice(0, doors.length)).map((door) => ({
      ...this.#withRevocation(door),
      lamports: rest.find((it) => it?.address === door.key)?.lamports ?? 0n,
    }));
    if (found.length !== entrance.doors && mayList) {
      return this.#read(audit, await accounts.listDoors(client, address), false);
    }
    this.#head = { entrance, doors: found, now };
    audit.reading = { entrance, now, slot: clock ? getU64Decoder().decode(clock.data) : 0n };
    this.learn([]);
    void this.#catchUp(audit.number, this.#head);
  }

  /** A notification of a revocation can overtake a poll from before it. */
  #withRevocation(door: Door): Door {
    const isRevoked = this.#head?.doors.some((it) => it.address === door.address && it.revoked);
    return isRevoked ? { ...door, revoked: true } : door;
  }

  /** Downloads the passes, unless notifications make up what the poll found missing. */
  async #catchUp(poll: number, head: Head): Promise<void> {
    const isSettled = (): boolean =>
      poll <= this.#settledPoll || this.#nextDownload === Infinity || this.#isStopped;
    if (!isSettled() && this.list && this.#feed.isLive) {
      const before = this.#notifications;
      await sleep(NOTIFICATION_MS);
      if (!isSettled() && this.#notifications === before) this.#feed.renew();
    }
    if (isSettled() || performance.now() < this.#nextDownload) return;
    await this.#download(poll, head).catch((error: unknown) => {
      this.#nextDownload = 0;
      this.#report(error);
    });
  }

  async #download(poll: number, { entrance, now }: Head): Promise<void> {
    this.#nextDownload = Infinity;
    const began = performance.now();
    const found = await accounts.searchPasses(this.#client, this.#address, new Uint8Array());
    this.#nextDownload = performance.now() + found.length * DOWNLOAD_GAP_MS_PER_PASS;
    if (now >= entrance.ends) {
      const open = new Set(found.map(({ address }) => address));
      this.#passes = new Map([...this.#passes].filter(([address]) => open.has(address)));
    }
    if (this.#settledPoll < poll) this.#asOf = now;
    // The polls so far compare the list from before the download.
    this.#settledPoll = this.#polls;
    this.learn(found);
    if (!this.list) this.#publish([...this.#passes.values()]);
    if (performance.now() - began > NOTIFICATION_MS) void this.poll();
  }

  #hear({ context, value }: Notification): void {
    this.#notifications++;
    linkOf(this.#client)?.noteSlot(context.slot);
    const raw = [accountOf(value.pubkey, value.account)];
    for (const pass of accounts.decodeAll(this.#client, accounts.PASS, raw)) {
      for (const audit of this.#audits) audit.hear(pass, context.slot);
      this.learn([pass]);
    }
    for (const door of accounts.decodeAll(this.#client, accounts.DOOR, raw)) {
      const head = this.#head;
      if (!head?.doors.some(({ address }) => address === door.address)) return void this.poll();
      const doors = head.doors.map((it) => (it.address === door.address ? { ...it, ...door } : it));
      this.#head = { ...head, doors };
      this.learn([]);
    }
  }

  #report(error: unknown): void {
    if (!this.#isStopped) this.#listeners.onError?.(error);
  }
}
