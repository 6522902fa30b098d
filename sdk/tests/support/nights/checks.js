// What must hold at every door after every step of a night.
import assert from "node:assert/strict";
import * as sdk from "@lastcall/sdk";
import { getDoorDecoder, getPassDecoder } from "@lastcall/sdk/generated/box-office";

const LEAST_READING_MS = { admitOne: 800, other: 2_000 };
const WORKING = ["checking", "valid", "confirming"];
/** The answers that a code of each kind can never get. */
const NEVER = {
  live: ["stale", "mistyped", "notAPass", "otherEvent", "failed"],
  screenshot: ["admitted", "valid", "alreadyAdmitted"],
  forgery: ["admitted", "valid", "alreadyAdmitted", "stale"],
  junk: ["admitted", "valid", "alreadyAdmitted", "stale", "forged"],
  oldPhone: [],
};

export class Checks {
  /** The answer that stayed long enough to read, by scan. */
  answers = new Map();
  /** The scan that each admission was shown green for, by id. */
  greens = new Map();
  #seen = 0;
  #up;

  constructor(world, phone, reached) {
    Object.assign(this, { world, phone, reached });
  }

  afterStep() {
    const { shown } = this.phone;
    while (this.#seen < shown.length) this.#takeScreen(shown[this.#seen++]);
    this.#checkSeats();
    this.#checkOnline();
  }

  /** Every scan gets exactly one answer, about its own pass, and it stays up long enough to read. */
  #takeScreen({ screen, at }) {
    const [scan, up] = [screen?.scan, this.#up];
    if (up && up.scan.step !== scan?.step) {
      const { kind, seats } = up.scan.step;
      const least = kind === "admitted" && seats === 1 ? LEAST_READING_MS.admitOne : LEAST_READING_MS.other;
      // Only the closing of the page may cut an answer short, and the answer then comes again.
      assert(!screen || at - up.at >= least, `Scan ${up.scan.number} was up for ${at - up.at} ms`);
      if (screen) this.answers.set(up.scan.number, up.scan.step);
      this.#up = undefined;
    }
    if (!scan) return;
    const { number, step } = scan;
    const { fan, kind } = this.phone.given.get(number);
    assert(!NEVER[kind].includes(step.kind), `Scan ${number}, a ${kind} code, got ${step.kind}`);
    if (step.pass) assert.equal(step.pass.address, fan.pass.address, `Scan ${number} names another pass`);
    const isRepeat = this.answers.has(number);
    assert(!isRepeat || this.#up, `Scan ${number} is answered twice`);
    assert.equal(number, this.answers.size + (isRepeat ? 0 : 1), "A scan is out of turn");
    if (WORKING.includes(step.kind)) return;
    if (!this.#up && step.kind === "admitted") this.#checkGreen(scan, fan);
    this.#up ??= { scan, at };
    if (scan.isRead) this.answers.set(number, step);
    this.reached.add(step.kind + (step.isUnchecked ? " unchecked" : "") + (scan.isResumed ? " resumed" : ""));
  }

  /** Green only if seats were taken for that scan. */
  #checkGreen({ number, step, request }, fan) {
    const taken = this.#taken().find(({ id }) => id === request.id);
    assert.deepEqual(
      [taken?.pass, taken?.seats],
      [fan.pass.address, step.seats],
      `Scan ${number} took no seats`,
    );
    const before = this.greens.get(request.id) ?? number;
    // A green that a shutdown cut short is given again by the pass's next scan.
    assert(
      before === number || this.answers.get(before).kind === "interrupted",
      "One admission is green twice",
    );
    assert(step.isConfirmed === false || this.#onChain().includes(taken), `Scan ${number} is not confirmed`);
    this.greens.set(request.id, number);
    this.reached.add(step.isConfirmed ? "confirmed" : "unconfirmed");
  }

  /** Seats are taken only for a scan that is green, on its way to green, or listed on the screen as unfinished. */
  #checkSeats() {
    const { queue = [], unfinished = [] } = this.phone.stored.get("scans") ?? {};
    const owed = [...queue.flatMap(({ request }) => request ?? []), ...unfinished].map(({ id }) => id);
    for (const { id } of this.#taken()) {
      assert(this.greens.has(id) || owed.includes(id), `Admission ${id} has no green screen`);
    }
    const ids = this.#onChain().map(({ id }) => id);
    assert.equal(new Set(ids).size, ids.length, "An admission reached the chain twice");
    for (const id of this.greens.keys()) {
      assert(ids.includes(id) || this.phone.unsent.some((it) => it.id === id), `Admission ${id} is lost`);
    }
  }

  /** A door that says "Online" has heard of every change older than the stated time. */
  #checkOnline() {
    const { screen, door, night } = this.phone;
    if (screen?.isClockStopped) this.reached.add("clock stopped");
    if (screen?.connection !== "online") return;
    const { writes } = this.world;
    for (const write of writes.filter(({ at }) => performance.now() - at > sdk.HEARD_WITHIN_MS)) {
      if (night.holderOf.has(write.address)) {
        write.revision ??= getPassDecoder().decode(write.data).revision;
        assert(
          screen.list.passes.get(write.address)?.revision >= write.revision,
          "Online, with a pass missed",
        );
      } else if (write.address === door.address) {
        write.revoked ??= getDoorDecoder().decode(write.data).revoked;
        assert(!write.revoked || screen.closure === "revoked", "Online, with its revocation missed");
      }
    }
  }

  #onChain() {
    const { door, night } = this.phone;
    return this.world.ledger.flatMap((event) => {
      event.own ??= { ...event.admission, pass: night.passOf.get(event.holder) };
      return event.admission.door === door.number ? [event.own] : [];
    });
  }

  #taken() {
    return [...this.#onChain(), ...this.phone.unsent];
  }

  /** Once the door is quiet, and the organiser has recorded its handover. */
  atTheEnd() {
    const { given, screen } = this.phone;
    assert.equal(this.answers.size, given.size, "A scan has no answer");
    const ids = (admissions) => [...new Set(admissions)].sort();
    assert.deepEqual(
      ids(this.#onChain().map(({ id }) => id)),
      ids([...this.greens.keys(), ...screen.unfinished.map(({ id }) => id)]),
      "The chain and the screens disagree",
    );
    assert.deepEqual([screen.connection, screen.unsent], ["online", 0]);
    assert(
      [...this.phone.line.sockets].some(({ filter }) => filter),
      "The door has not gone live again",
    );
  }
}
