// All that a door shows, as one state machine. Scans are checked side by side, and answered one at a time, in order:
//
//   checking ─→ how many? ─→ confirming ─→ an answer ─→ read ─→ the recent ones
//
// A pass of one seat skips the question, and a refusal goes straight to its answer.
import type { Client } from "../../client.js";
import { checked, shaped } from "../../input/options.js";
import { callback, optional, text as anyText, time } from "../../input/values.js";
import type { Pass } from "../accounts.js";
import { newAdmissionId } from "../admit.js";
import { type Doorkeeper, type DoorOptions, type DoorStatus, openDoor } from "../doorkeeper.js";
import { type DoorStore, hasRecorded } from "../memory.js";
import { MAX_SCAN_CHARACTERS } from "../scannedText.js";
import { Journal } from "./journal.js";
import { isAnswer, type Scan, type ScanSource, type ScanStep, type SeatRequest } from "./scan.js";
import { Sightings } from "./sightings.js";
import { CONFIRMING_MS, greenTimeOf, QUESTION_MS, readingTimeOf } from "./timing.js";

export const MAX_WAITING_SCANS = 50;
/** Seconds for which a code that was fresh at the first key stays good. */
const TIME_TO_TYPE = 600n;

export type DoorScreen = DoorStatus & {
  /** Undefined before the first scan, and at a door that has closed. */
  scan: Scan | undefined;
  /** The scan's green has faded, or its wait for the chain may be cut short. */
  isOld: boolean;
  /** The scans behind this one. */
  waiting: number;
  /** The scans that were not taken because too many were waiting, since the queue was last empty. */
  turnedAway: number;
  /** The last few scans before this one, the latest first. */
  recent: Scan[];
  /** Seats that were taken with no green screen. A scan of their pass at this door gives it. */
  unfinished: SeatRequest[];
};

export type ScanQueueOptions = Omit<DoorOptions, "onChange"> & { onChange: (screen: DoorScreen) => void };

/** Opens a door, and goes on with the scans that `store` holds from its last run. */
export async function openScanQueue(client: Client, options: ScanQueueOptions): Promise<ScanQueue> {
  const { store } = options;
  shaped<DoorStore>({ read: callback, write: callback })(store, "store");
  callback(options.onChange, "onChange");
  const entries = await store.read();
  const opened: ScanQueue[] = [];
  const keeper = await openDoor(client, {
    ...options,
    store: { read: () => Promise.resolve(entries), write: (changed) => store.write(changed) },
    onChange: () => opened[0]?.update(),
  });
  const queue = new ScanQueue(keeper, new Journal(store, entries, keeper.now), options);
  opened.push(queue);
  return queue;
}

export class ScanQueue {
  readonly #journal: Journal;
  readonly #sightings: Sightings;
  readonly #onChange: ScanQueueOptions["onChange"];
  readonly #underWay = new Set<Scan>();
  /** The step on the screen, when it appeared by `performance.now()`, and how many scans there had been. */
  #shown: { step?: ScanStep; at: number; count: number } = { at: 0, count: 0 };
  #turnedAway = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isStopped = false;

  constructor(
    readonly keeper: Doorkeeper,
    journal: Journal,
    { entrance, onChange }: ScanQueueOptions,
  ) {
    this.#journal = journal;
    this.#sightings = new Sightings(entrance);
    this.#onChange = onChange;
    for (const scan of journal.queue) this.#sightings.note(scan);
    // The caller first has the queue, and can say that the device has no network.
    this.#timer = setTimeout(() => this.update());
  }

  get screen(): DoorScreen {
    const { queue, recent, unfinished } = this.#journal;
    const { status } = this.keeper;
    const [scan] = queue;
    const hasTakenSeats = ({ pass, id }: SeatRequest): boolean =>
      hasRecorded(status.list?.passes.get(pass.address), { id }) ||
      this.keeper.handover.admissions.some((it) => it.id === id);
    return {
      ...status,
      scan: scan && { ...scan },
      isOld: scan !== undefined && this.#shownForMs(scan) >= oldAfterMs(scan),
      waiting: Math.max(0, queue.length - 1),
      turnedAway: this.#turnedAway,
      recent,
      unfinished: unfinished.filter(hasTakenSeats),
    };
  }

  /** For every camera frame that shows a code. Gives the scan's number, or undefined if too many are waiting. */
  see(text: string): number | undefined {
    const frame = { text: withinLimit(text) };
    const scan = this.#sightings.find(frame) ?? this.#add(frame, "camera");
    if (scan) this.#sightings.note(scan);
    return scan?.number;
  }

  /** For a code from a keyboard, with the same result. `typedFrom` is the door's time at a person's first key. */
  enter(text: string, options: { typedFrom?: bigint } = {}): number | undefined {
    const { typedFrom } = checked(options, { typedFrom: optional(time) });
    return this.#add({ text: withinLimit(text), typedFrom }, "keyboard")?.number;
  }

  /** Answers the question of the scan with this number. It does nothing once that has left the screen. */
  letIn(number: number, seats: number): void {
    const [scan] = this.#journal.queue;
    if (scan?.number === number && scan.step.kind === "valid") this.#request(scan, scan.step.pass, seats);
    this.update();
  }

  /** Drops the question of the scan with this number. */
  skip(number: number): void {
    const [scan] = this.#journal.queue;
    if (scan?.number === number && scan.step.kind === "valid") {
      this.#setStep(scan, { kind: "skipped", pass: scan.step.pass });
    }
    this.update();
  }

  stop(): void {
    this.#isStopped = true;
    this.keeper.stop();
    clearTimeout(this.#timer);
  }

  /** Takes every step that is due, and announces the screen. The queue calls it by itself. */
  update(): void {
    if (this.#isStopped) return;
    const [shownBefore, began] = [this.#shown, performance.now()];
    while (this.#moveScreenOn());
    const { queue } = this.#journal;
    for (const [place, scan] of queue.entries()) {
      const isEarlier = (it: Scan): boolean => !isAnswer(it.step) && this.#sightings.nameOnePass(it, scan);
      const isDue = !isAnswer(scan.step) && scan.step.kind !== "valid" && !this.#underWay.has(scan);
      if (isDue && !queue.slice(0, place).some(isEarlier)) void this.#work(scan);
    }
    if (queue.every(({ isRead }) => isRead)) this.#turnedAway = 0;
    this.#onChange(this.screen);
    // A slow phone takes a while to draw an answer.
    if (this.#shown !== shownBefore) this.#shown.at = performance.now();
    clearTimeout(this.#timer);
    this.#timer = this.#timerForNextChange(began - this.#shown.at);
  }

  #add(given: Pick<Scan, "text" | "typedFrom">, source: ScanSource): Scan | undefined {
    const journal = this.#journal;
    const same = journal.queue.find((it) => this.#takesRepeats(it) && this.#sightings.nameOnePass(it, given));
    if (same) return same;
    let scan: Scan | undefined;
    if (journal.queue.length > MAX_WAITING_SCANS) {
      this.#turnedAway++;
    } else {
      scan = {
        ...given,
        source,
        number: ++journal.count,
        scannedAt: this.keeper.now,
        step: { kind: "checking" },
      };
      journal.queue.push(scan);
      this.#sightings.note(scan);
      journal.save();
    }
    this.update();
    return scan;
  }

  /** Staff scan a pass again while its question is open, or after a reload, and still mean the same people. */
  #takesRepeats(scan: Scan): boolean {
    const { step, isResumed } = scan;
    if (step.kind === "valid") return true;
    if (step.kind === "admitted") return isResumed === true && this.#shownForMs(scan) < greenTimeOf(scan);
    return isResumed === true && !isAnswer(step);
  }

  /** Whether anything changed. */
  #moveScreenOn(): boolean {
    const journal = this.#journal;
    const [scan, next] = journal.queue;
    if (!scan) return false;
    const { step } = scan;
    if (this.#shown.step !== step) this.#shown = { step, at: performance.now(), count: journal.count };
    const [shownForMs, { closure }] = [this.#shownForMs(scan), this.keeper.status];
    if (step.kind === "valid") {
      const givesWay = journal.count > this.#shown.count || (next && shownForMs >= QUESTION_MS);
      if (closure || givesWay)
        this.#setStep(scan, closure ? { kind: closure } : { kind: "skipped", pass: step.pass });
      return scan.step !== step;
    }
    if (!isAnswer(step) || shownForMs < readingTimeOf(scan, next)) return false;
    const leaves = next !== undefined || closure !== undefined;
    if (scan.isRead && !leaves) return false;
    if (!scan.isRead) this.#sightings.note(scan);
    scan.isRead = true;
    if (leaves) journal.retireFirst();
    journal.save();
    return true;
  }

  /** `passedMs` is how long the screen had been up when the last steps were taken. */
  #timerForNextChange(passedMs: number): ReturnType<typeof setTimeout> | undefined {
    const [scan, next] = this.#journal.queue;
    if (!scan || this.#isStopped) return undefined;
    const deadlines = [readingTimeOf(scan, next), oldAfterMs(scan), QUESTION_MS];
    const due = Math.min(...deadlines.filter((milliseconds) => milliseconds > passedMs));
    return due < Infinity ? setTimeout(() => this.update(), due - this.#shownForMs(scan)) : undefined;
  }

  #shownForMs({ step }: Scan): number {
    return this.#shown.step === step ? performance.now() - this.#shown.at : 0;
  }

  #setStep(scan: Scan, step: ScanStep): void {
    scan.step = step;
    if (!this.#isStopped) this.#journal.save();
  }

  #request(scan: Scan, pass: Pass, seats: number, id = newAdmissionId()): void {
    scan.request = { pass, seats, id };
    this.#setStep(scan, { kind: "confirming", pass, seats });
  }

  /** Takes a scan one step on. */
  async #work(scan: Scan): Promise<void> {
    this.#underWay.add(scan);
    try {
      await (scan.request && scan.step.kind === "confirming"
        ? this.#admit(scan, scan.request)
        : this.#check(scan));
    } catch (error) {
      this.#journal.leaveUnfinished(scan);
      this.#setStep(scan, {
        kind: "failed",
        message: error instanceof Error ? error.message : String(error),
      });
    }
    this.#underWay.delete(scan);
    this.update();
  }

  async #check(scan: Scan): Promise<void> {
    const { text, scannedAt, typedFrom = scannedAt } = scan;
    let answer = await this.keeper.scan(text, { at: scannedAt });
    if (answer.kind === "stale" && typedFrom < scannedAt && scannedAt - typedFrom <= TIME_TO_TYPE) {
      answer = await this.keeper.scan(text, { at: typedFrom });
    }
    const unfinished = "pass" in answer ? this.#journal.takeUnfinished(answer.pass) : undefined;
    if (unfinished) this.#request(scan, unfinished.pass, unfinished.seats, unfinished.id);
    else if (answer.kind === "valid" && answer.pass.seats === 1) this.#request(scan, answer.pass, 1);
    else this.#setStep(scan, answer);
  }

  async #admit(scan: Scan, request: SeatRequest): Promise<void> {
    // The request is stored before any seat is taken.
    await this.#journal.saved;
    if (this.#isStopped) return;
    const answer = await this.keeper.admit(request);
    if (answer.kind === "valid" && answer.seatsLeft >= request.seats) {
      // Another door has changed the pass, which still has the seats, so the request is made again.
      if (answer.pass.revision === request.pass.revision) throw new Error("The pass has just changed");
      scan.request = { ...request, pass: answer.pass };
    } else {
      if (answer.kind !== "admitted") scan.request = undefined;
      this.#setStep(scan, answer);
    }
  }
}

function oldAfterMs(scan: Scan): number {
  if (scan.step.kind === "confirming") return CONFIRMING_MS;
  return scan.step.kind === "admitted" ? greenTimeOf(scan) : Infinity;
}

/** One character too many still shows that the text was too long. */
function withinLimit(text: string): string {
  return anyText(text, "text").slice(0, MAX_SCAN_CHARACTERS + 1);
}
