// What a door keeps on its device, so that it loses nothing when it restarts with no network.
import type { Address, ReadonlyUint8Array } from "@solana/kit";
import { ADMISSIONS_KEPT } from "../generated/box-office/index.js";
import type { Pass } from "./accounts.js";
import type { OwnAdmission } from "./admit.js";
import { ChainClock, type ClockSetting } from "./clock.js";
import { startOfHolder } from "./passCode.js";
import type { GuestList } from "./watch.js";

/** One door's own. Values hold bigints, as IndexedDB can. A write is whole or nothing, and writes keep their order. */
export type DoorStore = {
  read: () => Promise<[key: string, value: unknown][]>;
  write: (entries: [key: string, value: unknown][]) => Promise<void>;
};

type Head = Omit<GuestList, "passes"> & ClockSetting;

export class Memory {
  /** The list as it was when the door last ran. */
  readonly saved: GuestList | undefined;
  /** Admissions that the chain is not known to have, by id. */
  readonly unsent = new Map<number, OwnAdmission>();
  readonly clock: ChainClock;
  readonly #store: DoorStore;
  readonly #byHolder = new Map<string, Set<Address>>();

  constructor(store: DoorStore, entries: [string, unknown][]) {
    const kept = (kind: string): unknown[] =>
      entries.flatMap(([key, it]) => (it && key.startsWith(kind) ? [it] : []));
    const [head] = kept("head") as Head[];
    const passes = kept("pass ") as Pass[];
    this.#store = store;
    this.clock = new ChainClock(head);
    this.saved = head && { ...head, passes: new Map(passes.map((pass) => [pass.address, pass])) };
    this.#index(passes);
    for (const admission of kept("unsent ") as OwnAdmission[]) this.unsent.set(admission.id, admission);
  }

  /** The addresses of the passes whose holders begin so. */
  named(holder: ReadonlyUint8Array): Address[] {
    return [...(this.#byHolder.get(holder.join()) ?? [])];
  }

  /** The oldest first, which is the order in which a door and an organiser record them. */
  get inOrder(): OwnAdmission[] {
    return [...this.unsent.values()].sort(byAge);
  }

  /** A pass's admissions in two lists, the oldest first: those that it shows to be recorded, and the rest. */
  admissionsOf(pass: Pass): Record<"recorded" | "unsent", OwnAdmission[]> {
    const own = [...this.unsent.values()].filter((it) => it.pass === pass.address).sort(byAge);
    // They are recorded in order, so a full pass has forgotten any before the latest that it knows.
    const isFull = pass.admissions.length === ADMISSIONS_KEPT;
    const latest = isFull ? own.findLastIndex((it) => hasRecorded(pass, it)) : -1;
    const recorded = own.filter((it, place) => place < latest || hasRecorded(pass, it));
    return { recorded, unsent: own.filter((it) => !recorded.includes(it)) };
  }

  /** A pass knows only its last few ids, so each has one admission on its way at a time. */
  nextToSend(most: number): OwnAdmission[] {
    const byPass = new Map<Address, OwnAdmission>();
    for (const it of this.inOrder) if (!byPass.has(it.pass)) byPass.set(it.pass, it);
    return [...byPass.values()].slice(0, most);
  }

  saveList({ entrance, doors, now, asOf }: GuestList, changed: Pass[]): Promise<void> {
    this.#index(changed);
    const head: Head = { entrance, doors, now, asOf, clockOffsetMs: 0, ...this.clock.setting };
    return this.#store.write([
      ["head", head],
      ...changed.map((pass): [string, Pass] => [`pass ${pass.address}`, pass]),
    ]);
  }

  /** It counts at once, so that a scan during the write cannot admit the same seats. */
  async remember(admission: OwnAdmission): Promise<void> {
    this.unsent.set(admission.id, admission);
    try {
      await this.#store.write([[`unsent ${admission.id}`, admission]]);
    } catch (error) {
      this.unsent.delete(admission.id);
      throw error;
    }
  }

  async forget(admissions: OwnAdmission[]): Promise<void> {
    if (admissions.length === 0) return;
    await this.#store.write(admissions.map(({ id }) => [`unsent ${id}`, null]));
    for (const { id } of admissions) this.unsent.delete(id);
  }

  /** Forgets what these passes show to be recorded, by this door or by the organiser. */
  forgetRecorded(passes: Pass[]): Promise<void> {
    const waiting = new Set([...this.unsent.values()].map(({ pass }) => pass));
    const concerned = passes.filter(({ address }) => waiting.has(address));
    return this.forget(concerned.flatMap((pass) => this.admissionsOf(pass).recorded));
  }

  #index(passes: Pass[]): void {
    for (const pass of passes) {
      const key = startOfHolder(pass).join();
      this.#byHolder.set(key, (this.#byHolder.get(key) ?? new Set<Address>()).add(pass.address));
    }
  }
}

export function hasRecorded(pass: Pass | undefined, { id }: Pick<OwnAdmission, "id">): boolean {
  return pass?.admissions.some((admission) => admission.id === id) ?? false;
}

function byAge(a: OwnAdmission, b: OwnAdmission): number {
  return Number(a.time - b.time) || a.id - b.id;
}
