// What a door keeps on its device, so that it loses nothing when it restarts with no network.
import type { Address, ReadonlyUint8Array } from "@solana/kit";
import type { Pass } from "./accounts.js";
import type { OwnAdmission } from "./admit.js";
import { startOfHolder } from "./passCode.js";
import type { GuestList } from "./watch.js";

/** One door's own. Values hold bigints, as IndexedDB can. A write is whole or nothing, and writes keep their order. */
export type DoorStore = {
  read: () => Promise<[key: string, value: unknown][]>;
  write: (entries: [key: string, value: unknown][]) => Promise<void>;
};

type Head = Omit<GuestList, "passes"> & { clockOffsetMs: number };

export class Memory {
  /** The list as it was when the door last ran. */
  readonly saved: GuestList | undefined;
  /** Admissions that the chain is not known to have, by id. */
  readonly unsent = new Map<number, OwnAdmission>();
  readonly #store: DoorStore;
  readonly #byHolder = new Map<string, Set<Address>>();
  /** The chain's time less the device's, which may be an hour wrong. */
  #clockOffsetMs: number;

  constructor(store: DoorStore, entries: [string, unknown][]) {
    const kept = (kind: string): unknown[] =>
      entries.flatMap(([key, it]) => (it && key.startsWith(kind) ? [it] : []));
    const [head] = kept("head") as Head[];
    const passes = kept("pass ") as Pass[];
    this.#store = store;
    this.#clockOffsetMs = head?.clockOffsetMs ?? 0;
    this.saved = head && { ...head, passes: new Map(passes.map((pass) => [pass.address, pass])) };
    this.#index(passes);
    for (const admission of kept("unsent ") as OwnAdmission[]) this.unsent.set(admission.id, admission);
  }

  /** By the chain's clock. */
  get now(): bigint {
    return BigInt(Math.round((Date.now() + this.#clockOffsetMs) / 1_000));
  }

  setClock(now: bigint): void {
    this.#clockOffsetMs = Number(now) * 1_000 - Date.now();
  }

  /** The addresses of the passes whose holders begin so. */
  named(holder: ReadonlyUint8Array): Address[] {
    return [...(this.#byHolder.get(holder.join()) ?? [])];
  }

  /** Those that `pass` does not show yet. */
  unsentOf(pass: Pass): OwnAdmission[] {
    return [...this.unsent.values()].filter((it) => it.pass === pass.address && !hasRecorded(pass, it));
  }

  /** The oldest first. A pass knows only its last few ids, so each has one admission on its way at a time. */
  nextToSend(most: number): OwnAdmission[] {
    const byPass = new Map<Address, OwnAdmission>();
    for (const it of [...this.unsent.values()].sort((a, b) => Number(a.time - b.time) || a.id - b.id)) {
      if (!byPass.has(it.pass)) byPass.set(it.pass, it);
    }
    return [...byPass.values()].slice(0, most);
  }

  saveList({ entrance, doors, now }: GuestList, changed: Pass[]): Promise<void> {
    this.#index(changed);
    const head: Head = { entrance, doors, now, clockOffsetMs: this.#clockOffsetMs };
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
    await this.#store.write(admissions.map(({ id }) => [`unsent ${id}`, null]));
    for (const { id } of admissions) this.unsent.delete(id);
  }

  #index(passes: Pass[]): void {
    for (const pass of passes) {
      const key = startOfHolder(pass).join();
      this.#byHolder.set(key, (this.#byHolder.get(key) ?? new Set<Address>()).add(pass.address));
    }
  }
}

export function hasRecorded(pass: Pass | undefined, { id }: OwnAdmission): boolean {
  return pass?.admissions.some((admission) => admission.id === id) ?? false;
}
