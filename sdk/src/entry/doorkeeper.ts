// A door: it judges codes from its own copy of the passes, and admits with or without a network.
import type { Address, TransactionSigner } from "@solana/kit";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import { MAX_SEATS } from "../generated/box-office/index.js";
import { checked, shaped } from "../input/options.js";
import { callback, integer, optional, parseAddress, passObject, signer, time } from "../input/values.js";
import { fetchAccounts } from "../read/accounts.js";
import { sleep } from "../transport/sleep.js";
import { decodeAll, doorNameOf, PASS, type Pass, searchPasses, standingAdmissions } from "./accounts.js";
import { findDoorAddress } from "./addresses.js";
import {
  type DoorAccounts,
  type OwnAdmission,
  RECORDS_AT_ONCE,
  sendAdmission,
  sendRecords,
} from "./admit.js";
import type { Answer, Closure } from "./answers.js";
import { type DoorStore, hasRecorded, Memory } from "./memory.js";
import { type Judgement, judgePassCode, type PassCode, readPassCode } from "./passCode.js";
import { type GuestList, POLL_INTERVAL, Watcher } from "./watch.js";

export type DoorStatus = {
  /** Undefined until the passes are loaded, from the chain or the store. */
  list: GuestList | undefined;
  connection: "connecting" | "online" | "offline";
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

/** Undefined if the chain has not said, as when the network or the fees have run out. */
type Outcome = "confirmed" | "overtaken" | Closure | undefined;

/** A node that is silent for this long counts as no node. */
const SILENCE_MS = 4_000;
const LOOKUP_MS = 1_500;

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
  readonly #watcher: Watcher;
  readonly #onChange: DoorOptions["onChange"];
  #connection: DoorStatus["connection"] = "connecting";
  #silence: ReturnType<typeof setTimeout> | undefined;
  readonly #problems = new Map<"reading" | "sending" | "storing", unknown>();
  /** The admissions that wait for the chain, each with what ends its wait. */
  readonly #waits = new Map<OwnAdmission, () => void>();
  #isSending = false;
  #isStopped = false;

  constructor(client: Client, accounts: DoorAccounts, memory: Memory, options: DoorOptions) {
    [this.#client, this.#accounts, this.#memory, this.#onChange] = [
      client,
      accounts,
      memory,
      options.onChange,
    ];
    const listeners = {
      pollIntervalMs: options.pollIntervalMs,
      onAsk: () => {
        clearTimeout(this.#silence);
        this.#silence = setTimeout(() => this.#goOffline(), SILENCE_MS);
      },
      onAnswer: (now: bigint) => {
        clearTimeout(this.#silence);
        memory.setClock(now);
        this.#connection = "online";
        void this.#sendUnsent();
      },
      onChange: (list: GuestList, changed: Pass[]) => {
        this.#problems.delete("reading");
        void this.#attempt("storing", memory.saveList(list, changed));
        // A notification comes sooner than the next look at the transaction.
        for (const [admission, end] of this.#waits) {
          if (hasRecorded(list.passes.get(admission.pass), admission)) end();
        }
      },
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
      connection: this.#connection,
      closure: this.#closure(),
      unsent: this.#memory.unsent.size,
      problem,
    };
  }

  /** By the chain's clock, as this device last heard it. */
  get now(): bigint {
    return this.#memory.now;
  }

  /** Judges a scanned or typed code, and admits nobody. `at` is when it was shown, if typing it took a while. */
  async scan(text: string, options: { at?: bigint } = {}): Promise<Answer> {
    const { at = this.now } = checked(options, { at: optional(time) });
    const closure = this.#closure();
    if (closure) return { kind: closure };
    const code = readPassCode(text, this.#accounts.entrance);
    let judgement = "kind" in code ? code : await this.#judge(code, at);
    // The pass, or its key, may be a moment old.
    if (!("kind" in code) && (judgement.kind === "notAPass" || judgement.kind === "forged")) {
      if (await this.#lookUp(code)) judgement = await this.#judge(code, at);
      else if (judgement.kind === "notAPass") return { kind: "notListed" };
    }
    return judgement.kind === "valid" ? this.#standingOf(judgement.pass) : judgement;
  }

  /**
   * Admits `seats` of a pass that `scan` found valid. Online it waits for the chain, so that no two doors admit the
   * same seats. Any answer but `admitted` means that nobody may go in.
   */
  async admit(options: { pass: Pass; seats: number }): Promise<Answer> {
    const { pass: scanned, seats } = checked(options, { pass: passObject, seats: integer(1, MAX_SEATS) });
    const before = this.#standingOf(scanned);
    if (before.kind !== "valid" || before.seatsLeft < seats) return before;
    const [id = 0] = crypto.getRandomValues(new Uint32Array(1));
    const admission = { id, pass: scanned.address, seats, time: this.now };
    const admitted = { ...before, kind: "admitted", seats, seatsLeft: before.seatsLeft - seats } as const;

    if (this.#connection !== "offline") {
      const outcome = await new Promise<Outcome>((resolve) => {
        this.#waits.set(admission, () => resolve(undefined));
        void this.#confirm(admission, before.pass).then(resolve);
      });
      this.#waits.delete(admission);
      if (outcome === "confirmed" || hasRecorded(this.#latest(scanned), admission)) {
        return { ...admitted, isConfirmed: true };
      }
      if (outcome && outcome !== "overtaken") return { kind: outcome };
      const after = this.#standingOf(scanned);
      if (outcome || after.kind !== "valid" || after.seatsLeft < seats) return after;
    }
    // Under the same id, so that it counts once even if the first transaction has landed after all.
    await this.#memory.remember(admission);
    this.#announce();
    return { ...admitted, isConfirmed: false };
  }

  /** Admissions that wait for the chain go ahead without it, as if the door were offline. */
  stopWaiting(): void {
    for (const end of this.#waits.values()) end();
  }

  /** For when the device says that its network has come or gone. The node's answers have the last word. */
  noteNetwork(isUp: boolean): void {
    if (!isUp) this.#goOffline();
    void this.#watcher.poll();
  }

  stop(): void {
    this.#isStopped = true;
    this.#watcher.stop();
    clearTimeout(this.#silence);
  }

  #closure(): Closure | undefined {
    const { list } = this.#watcher;
    if (!list) return "notLoaded";
    const door = list.doors.find(({ address }) => address === this.#accounts.door);
    if (door?.revoked) return "revoked";
    if (this.now >= list.entrance.ends) return "over";
    return door ? undefined : "notAppointed";
  }

  #latest(pass: Pass): Pass {
    return this.#watcher.list?.passes.get(pass.address) ?? pass;
  }

  #judge(code: PassCode, at: bigint): Promise<Judgement> {
    const named = this.#memory.named(code.holder).flatMap((it) => this.#watcher.list?.passes.get(it) ?? []);
    return judgePassCode(code, named, at);
  }

  /** Whether the node answered in time. */
  async #lookUp({ holder }: PassCode): Promise<boolean> {
    if (this.#connection === "offline") return false;
    const learning = searchPasses(this.#client, this.#accounts.entrance, holder).then(
      (passes) => (this.#watcher.learn(passes), true),
      () => false,
    );
    return Promise.race([learning, sleep(LOOKUP_MS).then(() => false)]);
  }

  /** What is left of a pass, after this door's own unsent admissions. */
  #standingOf(scanned: Pass): Answer {
    const closure = this.#closure();
    if (closure) return { kind: closure };
    const pass = this.#latest(scanned);
    const unsent = this.#memory.unsentOf(pass);
    const seatsLeft = unsent.reduce((left, { seats }) => left - seats, pass.seats - pass.admitted);
    if (seatsLeft > 0) return { kind: "valid", pass, seatsLeft };
    const doors = this.#watcher.list?.doors ?? [];
    const door = doors.find(({ address }) => address === this.#accounts.door)?.number ?? 0;
    const last = [...standingAdmissions(pass), ...unsent.map((it) => ({ ...it, door }))]
      .sort((a, b) => Number(a.time - b.time))
      .at(-1);
    return {
      kind: "alreadyAdmitted",
      pass,
      last: last && { time: last.time, seats: last.seats, door: doorNameOf(last, doors) },
    };
  }

  async #confirm(admission: OwnAdmission, seen: Pass): Promise<Outcome> {
    try {
      await sendAdmission(this.#client, this.#accounts, admission, seen);
      if (!hasRecorded(this.#latest(seen), admission)) await this.#readAgain([admission]);
      return "confirmed";
    } catch (error) {
      if (isLastcallError(error, "AdmittedMeanwhile")) {
        await this.#readAgain([admission]).catch(() => undefined);
        return "overtaken";
      }
      void this.#watcher.poll();
      if (isLastcallError(error, "DoorRevoked")) return "revoked";
      return isLastcallError(error, "EventOver") ? "over" : undefined;
    }
  }

  async #readAgain(admissions: OwnAdmission[]): Promise<void> {
    const found = await fetchAccounts(
      this.#client,
      admissions.map(({ pass }) => pass),
    );
    this.#watcher.learn(decodeAll(this.#client, PASS, found));
  }

  async #sendUnsent(): Promise<void> {
    if (this.#isSending) return;
    this.#isSending = true;
    while (this.#memory.unsent.size > 0 && !this.#isStopped && this.#closure() !== "revoked") {
      if (!(await this.#attempt("sending", this.#send(this.#memory.nextToSend(RECORDS_AT_ONCE))))) break;
    }
    this.#isSending = false;
  }

  async #send(batch: OwnAdmission[]): Promise<void> {
    await sendRecords(this.#client, this.#accounts, batch);
    await this.#readAgain(batch);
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

  #goOffline(): void {
    this.#connection = "offline";
    this.stopWaiting();
    this.#announce();
  }

  #announce(): void {
    if (!this.#isStopped) this.#onChange?.(this.status);
  }
}
