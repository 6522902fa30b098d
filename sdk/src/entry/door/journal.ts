// What a door's queue keeps on its device, so that a reload loses no scan and takes no seat twice.
import type { Pass } from "../accounts.js";
import type { DoorStore } from "../memory.js";
import { isAnswer, type Scan, type SeatRequest } from "./scan.js";

const KEY = "scans";
/** After this many seconds, whoever was scanned is no longer at the door, and a green screen would admit another. */
const RESUMED_WITHIN = 60n;
const [RECENT_KEPT, UNFINISHED_KEPT] = [5, 100];

type Stored = Pick<Journal, "count" | "queue" | "recent" | "unfinished">;

export class Journal {
  count = 0;
  /** The first is on the screen. */
  queue: Scan[] = [];
  /** The scans that have left the screen, the latest first. */
  recent: Scan[] = [];
  /** Requests that may have taken seats, and have had no green screen. */
  unfinished: SeatRequest[] = [];
  /** It ends with the latest write. */
  saved: Promise<void> = Promise.resolve();
  readonly #store: DoorStore;

  constructor(store: DoorStore, entries: [string, unknown][], now: bigint) {
    this.#store = store;
    Object.assign(this, entries.find(([key]) => key === KEY)?.[1]);
    while (this.queue[0]?.isRead) this.retireFirst();
    for (const scan of this.queue) {
      scan.isResumed = true;
      const isRefusal = isAnswer(scan.step) && scan.step.kind !== "admitted";
      if (isRefusal || now - scan.scannedAt <= RESUMED_WITHIN) continue;
      this.leaveUnfinished(scan);
      scan.step = { kind: "interrupted" };
    }
  }

  retireFirst(): void {
    this.recent = [...this.queue.splice(0, 1), ...this.recent].slice(0, RECENT_KEPT);
  }

  leaveUnfinished({ request }: Scan): void {
    if (request) this.unfinished = [...this.unfinished, request].slice(-UNFINISHED_KEPT);
  }

  /** Undefined also if the organiser has given the request's seats back, so that they must be taken anew. */
  takeUnfinished(pass: Pass): SeatRequest | undefined {
    const request = this.unfinished.find((it) => it.pass.address === pass.address);
    this.unfinished = this.unfinished.filter((it) => it !== request);
    return pass.admissions.some(({ id, seats }) => id === request?.id && seats === 0) ? undefined : request;
  }

  /** A store that fails stops no online door. Its doorkeeper reports that, and admits nobody offline. */
  save(): void {
    const { count, queue, recent, unfinished } = this;
    const stored: Stored = structuredClone({ count, queue, recent, unfinished });
    this.saved = this.#store.write([[KEY, stored]]).catch(() => undefined);
  }
}
