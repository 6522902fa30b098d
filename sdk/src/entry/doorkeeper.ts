// A door: it judges codes from its own copy of the passes, and admits with or without a network.
import type { Address, ReadonlyUint8Array, TransactionSigner } from "@solana/kit";
import type { Client } from "../client.js";
import { type ErrorCode, isLastcallError } from "../errors.js";
import { MAX_SEATS } from "../generated/box-office/index.js";
import { checked, shaped } from "../input/options.js";
import { callback, integer, optional, parseAddress, passObject, signer, time } from "../input/values.js";
import { fetchAccounts } from "../read/accounts.js";
import { sleep } from "../transport/sleep.js";
import { decodeAll, PASS, type Pass, searchPasses } from "./accounts.js";
import { findDoorAddress } from "./addresses.js";
import {
  type DoorAccounts,
  newAdmissionId,
  type OwnAdmission,
  RECORDS_AT_ONCE,
  sendAdmission,
  sendRecords,
} from "./admit.js";
import type { Answer, Closure } from "./answers.js";
import { Connection, type ConnectionState } from "./connection.js";
import type { Handover } from "./handover.js";
import { type DoorStore, hasRecorded, Memory } from "./memory.js";
import { type Judgement, judgeScan, type Reading, readScan } from "./passCode.js";
import { closureOf, type Standing, standingOf } from "./standing.js";
import { type GuestList, POLL_INTERVAL, Watcher } from "./watch.js";

export type DoorStatus = {
  /** Undefined until the passes are loaded, from the chain or the store. */
  list: GuestList | undefined;
  connection: ConnectionState;
  /** The door is offline because the chain's clock stands still, as in a halt or on a stuck node. */
  isClockStopped?: boolean;
  /** Why it admits nobody, if that is so. */
  closure: Closure | undefined;
  /** Admissions that it has yet to send. */
  unsent: number;
  /** What last stopped it from reading, sending or storing, until that works. */
  problem: unknown;
};

export type DoorOptions = {
  entrance: Address;
  key: TransactionSigner;
  /** Only one doorkeeper may use it at a time. */
  store: DoorStore;
  onChange?: (status: DoorStatus) => void;
  pollIntervalMs?: number;
};

/** Why the chain refused an admission. Undefined if it did not, which is also so when the network or the fees run out. */
type Refusal = "overtaken" | Closure | undefined;

const REFUSALS: Partial<Record<ErrorCode, Refusal>> = {
  AdmittedMeanwhile: "overtaken",
  DoorRevoked: "revoked",
  EventOver: "over",
};

const LOOKUP_MS = 1_500;
/** After this long, a door that is in doubt about its node asks it again. */
const SECOND_LOOK_MS = 1_500;

/** Starts from what `store` holds, and follows the chain until it is stopped. */
export async function openDoor(client: Client, given: DoorOptions): Promise<Doorkeeper> {
  const options = checked(given, {
    ...{ entrance: parseAddress, key: signer, onChange: optional(callback), pollIntervalMs: POLL_INTERVAL },
    store: shaped<DoorStore>({ read: callback, write: callback }),
  });
  const { entrance, key } = options;
  const door = await findDoorAddress(client, entrance, key.address);
  const memory = new Memory(given.store, await given.store.read());
  return new Doorkeeper(client, { doorKey: key, entrance, door }, memory, options);
}

export class Doorkeeper {
  readonly #client: Client;
  readonly #accounts: DoorAccounts;
  readonly #memory: Memory;
  readonly #connection: Connection;
  readonly #watcher: Watcher;
  readonly #onChange: DoorOptions["onChange"];
  readonly #problems = new Map<"reading" | "sending" | "storing", unknown>();
  /** The admissions that wait for the chain, each with what ends its wait. */
  readonly #waits = new Map<OwnAdmission, () => void>();
  #secondLook: ReturnType<typeof setTimeout> | undefined;
  #isSending = false;
  #isStopped = false;

  constructor(client: Client, accounts: DoorAccounts, memory: Memory, options: DoorOptions) {
    this.#client = client;
    this.#accounts = accounts;
    this.#memory = memory;
    this.#onChange = options.onChange;
    this.#connection = new Connection(memory.clock, options.pollIntervalMs, () => this.#announce());
    const listeners = {
      pollIntervalMs: options.pollIntervalMs,
      onAsk: () => this.#connection.noteQuestion(),
      onAnswer: (now: bigint) => {
        this.#connection.noteAnswer(now);
        if (memory.clock.isInDoubt) this.#lookAgainSoon();
        void this.#sendUnsent();
      },
      onChange: (list: GuestList, changed: Pass[]) => this.#takeList(list, changed),
      onError: (error: unknown) => {
        this.#problems.set("reading", error);
        this.#announce();
      },
    };
    this.#watcher = new Watcher(client, accounts.entrance, listeners, memory.saved);
  }

  get status(): DoorStatus {
    const { list } = this.#watcher;
    const [problem] = this.#problems.values();
    return {
      list,
      connection: this.#connection.stateWith(list),
      isClockStopped: this.#connection.isClockStopped,
      closure: closureOf(list, this.#accounts.door, this.now),
      unsent: this.#memory.unsent.size,
      problem,
    };
  }

  /** By the chain's clock, as this device last saw it run. */
  get now(): bigint {
    return BigInt(Math.round(this.#memory.clock.nowMs / 1_000));
  }

  /** The admissions that the door has yet to send. It forgets each once its pass shows it, whoever recorded it. */
  get handover(): Handover {
    const { entrance, doorKey } = this.#accounts;
    return { entrance, door: doorKey.address, admissions: this.#memory.inOrder };
  }

  /** Judges a scanned or typed code, and admits nobody. `at` is when it was shown, if typing it took a while. */
  async scan(text: string, options: { at?: bigint } = {}): Promise<Answer> {
    const { at = this.now } = checked(options, { at: optional(time) });
    const { closure, connection } = this.status;
    if (closure) return { kind: closure };
    const readings = readScan(text, this.#accounts.entrance);
    const judge = (): Promise<Judgement> => judgeScan(readings, (holder) => this.#named(holder), at);
    const listed = await judge();
    // A pass or its key may be a moment old, and without live updates so may any change to it.
    const isLive = connection === "online" && this.#watcher.isLive;
    const isUnknown = listed.kind === "forged" || (listed.kind === "notAPass" && !("kind" in readings[0]));
    const needsLookup = isUnknown || (listed.kind === "valid" && !isLive);
    const isChecked = !needsLookup || (await this.#lookUp(listed, readings));
    const judgement = needsLookup && isChecked ? await judge() : listed;
    const answer = judgement.kind === "valid" ? this.#standingOf(judgement.pass) : judgement;
    return isChecked ? answer : unchecked(answer);
  }

  /**
   * Admits `seats` of a pass that `scan` found valid. Online it waits for the chain, so that no two doors admit the
   * same seats. Any answer but `admitted` means that nobody may go in.
   *
   * A call that repeats an `id` finishes that admission, and takes no more seats. Store one before the call, and a
   * door that is shut down half way can still answer.
   */
  async admit(options: { pass: Pass; seats: number; id?: number }): Promise<Answer> {
    const rules = { pass: passObject, seats: integer(1, MAX_SEATS), id: optional(integer(0, 2 ** 32 - 1)) };
    const { pass: scanned, seats, id = newAdmissionId() } = checked(options, rules);
    const admitted = (isConfirmed: boolean): Answer => {
      const after = this.#standingOf(scanned);
      const seatsLeft = after.kind === "valid" ? after.seatsLeft : 0;
      return { kind: "admitted", pass: after.pass, seats, seatsLeft, isConfirmed };
    };
    const isRecorded = (): boolean => hasRecorded(this.#latest(scanned), { id });
    if (isRecorded() || this.#memory.unsent.has(id)) return admitted(isRecorded());
    const { closure, connection } = this.status;
    if (closure) return { kind: closure };
    const before = this.#standingOf(scanned);
    if (!hasRoom(before, seats)) return connection === "offline" ? unchecked(before) : before;

    // A pass's admissions reach the chain in the order of their times, so this one waits behind any that is unsent.
    const earlier = this.#memory.admissionsOf(before.pass).unsent.at(-1);
    const at = earlier && earlier.time >= this.now ? earlier.time + 1n : this.now;
    const admission = { id, pass: scanned.address, seats, time: at };
    if (connection !== "offline" && !earlier) {
      const refusal = await this.#await(admission, before.pass);
      if (isRecorded()) return admitted(true);
      if (refusal && refusal !== "overtaken") return { kind: refusal };
      const after = this.#standingOf(scanned);
      if (refusal || !hasRoom(after, seats)) return after;
    }
    // Under the same id, so that it counts once even if the first transaction has landed after all.
    await this.#memory.remember(admission);
    this.#announce();
    return admitted(false);
  }

  /** Admissions that wait for the chain go ahead without it, as if the door were offline. */
  stopWaiting(): void {
    for (const end of this.#waits.values()) end();
  }

  /** For when the device says that its network has come or gone. The node's answers have the last word. */
  noteNetwork(isUp: boolean): void {
    if (!isUp) this.#connection.noteLoss();
    void this.#watcher.poll();
  }

  stop(): void {
    this.#isStopped = true;
    this.#watcher.stop();
    this.#connection.stop();
    clearTimeout(this.#secondLook);
  }

  #takeList(list: GuestList, changed: Pass[]): void {
    this.#problems.delete("reading");
    this.#connection.noteList(list);
    const saving = this.#memory.saveList(list, changed);
    void this.#attempt(
      "storing",
      saving.then(() => this.#memory.forgetRecorded(changed)),
    );
    // A notification comes sooner than the next look at the transaction.
    for (const [admission, end] of this.#waits) {
      if (hasRecorded(list.passes.get(admission.pass), admission)) end();
    }
  }

  #latest(pass: Pass): Pass {
    return this.#watcher.list?.passes.get(pass.address) ?? pass;
  }

  #named(holder: ReadonlyUint8Array): Pass[] {
    return this.#memory.named(holder).flatMap((address) => this.#watcher.list?.passes.get(address) ?? []);
  }

  #standingOf(scanned: Pass): Standing {
    const pass = this.#latest(scanned);
    return standingOf(this.#watcher.list, this.#accounts.door, pass, this.#memory.admissionsOf(pass).unsent);
  }

  /** Whether the node answered in time. */
  async #lookUp(listed: Judgement, readings: Reading[]): Promise<boolean> {
    if (this.status.connection === "offline") return false;
    const search = async (reading: Reading): Promise<void> => {
      if ("kind" in reading) return;
      this.#watcher.learn(await searchPasses(this.#client, this.#accounts.entrance, reading.holder));
    };
    const learning =
      listed.kind === "valid" ? this.#readAgain([listed.pass.address]) : Promise.all(readings.map(search));
    return Promise.race([
      learning.then(
        () => true,
        () => false,
      ),
      sleep(LOOKUP_MS).then(() => false),
    ]);
  }

  async #await(admission: OwnAdmission, seen: Pass): Promise<Refusal> {
    // A queue is waiting, so a network that has gone should not be left for the next poll to find.
    const slowness = setTimeout(() => this.#lookAgainSoon(0), SECOND_LOOK_MS);
    const refusal = await new Promise<Refusal>((resolve) => {
      this.#waits.set(admission, () => resolve(undefined));
      void this.#confirm(admission, seen).then(resolve);
    });
    clearTimeout(slowness);
    this.#waits.delete(admission);
    return refusal;
  }

  async #confirm(admission: OwnAdmission, seen: Pass): Promise<Refusal> {
    try {
      await sendAdmission(this.#client, this.#accounts, admission, seen, this.#watcher.isLive);
      if (!hasRecorded(this.#latest(seen), admission)) await this.#readAgain([seen.address]);
      return undefined;
    } catch (error) {
      void this.#watcher.poll();
      const refusal = isLastcallError(error) ? REFUSALS[error.code] : undefined;
      // An earlier try with this id may be what the refused one met.
      if (refusal) await this.#readAgain([seen.address]).catch(() => undefined);
      return refusal;
    }
  }

  async #readAgain(passes: Address[]): Promise<void> {
    this.#watcher.learn(decodeAll(this.#client, PASS, await fetchAccounts(this.#client, passes)));
  }

  #lookAgainSoon(milliseconds = SECOND_LOOK_MS): void {
    clearTimeout(this.#secondLook);
    this.#secondLook = setTimeout(() => void this.#watcher.poll(), milliseconds);
  }

  async #sendUnsent(): Promise<void> {
    if (this.#isSending) return;
    this.#isSending = true;
    while (this.#memory.unsent.size > 0 && !this.#isStopped) {
      const { closure, connection } = this.status;
      if (closure === "revoked" || connection === "offline") break;
      if (!(await this.#attempt("sending", this.#send(this.#memory.nextToSend(RECORDS_AT_ONCE))))) break;
    }
    this.#isSending = false;
  }

  async #send(next: OwnAdmission[]): Promise<void> {
    const passes = next.map(({ pass }) => pass);
    // The organiser may have recorded them from a handover.
    await this.#readAgain(passes);
    await this.#memory.forgetRecorded(passes.flatMap((it) => this.#watcher.list?.passes.get(it) ?? []));
    const batch = next.filter(({ id }) => this.#memory.unsent.has(id));
    if (batch.length === 0) return;
    await sendRecords(this.#client, this.#accounts, batch);
    await this.#readAgain(passes);
    await this.#memory.forget(batch);
  }

  async #attempt(task: "sending" | "storing", work: Promise<void>): Promise<boolean> {
    await work.then(
      () => this.#problems.delete(task),
      (error: unknown) => this.#problems.set(task, error),
    );
    this.#announce();
    return !this.#problems.has(task);
  }

  #announce(): void {
    if (this.#isStopped) return;
    const { status } = this;
    if (status.connection === "offline") this.stopWaiting();
    this.#onChange?.(status);
  }
}

function hasRoom(standing: Standing, seats: number): boolean {
  return standing.kind === "valid" && standing.seatsLeft >= seats;
}

/** An answer from a list that may be behind. */
function unchecked(answer: Answer): Answer {
  if (answer.kind === "notAPass") return { kind: "notListed" };
  return answer.kind === "forged" || answer.kind === "alreadyAdmitted"
    ? { ...answer, isUnchecked: true }
    : answer;
}
