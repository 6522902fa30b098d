// One random night: what fans, staff, the organiser and the networks do.
import assert from "node:assert/strict";
import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { newNight } from "../events.js";
import { Checks } from "./checks.js";
import { seedKeys } from "./keys.js";
import { appointPhone } from "./phone.js";
import { newDice, World } from "./world.js";

const [FANS, STEPS] = [14, 90];
const FRAME_MS = 200;

/** Throws with the steps so far if a check fails. It adds to `reached` the situations that it met. */
export async function playNight(seed, reached) {
  const dice = newDice(seed);
  seedKeys(seed);
  const night = { ...(await newNight()), passOf: new Map(), holderOf: new Map() };
  const fans = [];
  while (fans.length < FANS) fans.push(await newFan(night, dice.pick([1n, 1n, 1n, 2n, 3n, 7n])));
  const phones = [];
  for (const name of ["North", "South", "West"].slice(0, 2 + dice.below(2))) {
    const forThreeAdmissions = night.vm.svm.minimumBalanceForRentExemption(0n) + 16_000n;
    phones.push(await appointPhone(night, name, dice.oneIn(6) ? forThreeAdmissions : undefined));
  }
  const play = new Play({ dice, night, fans, phones, reached, world: new World(night.vm, dice) });
  try {
    await play.run();
  } catch (error) {
    error.message += `\nRepeat it with LASTCALL_SEEDS=${seed}..${seed + 1}. The steps:\n${play.log.join("\n")}`;
    throw error;
  }
}

/** A fan keeps two tickets back, to add to the pass later. */
async function newFan(night, seats) {
  const [owner, key] = [await night.newFan(seats + 2n), await generateKeyPairSigner()];
  const { client, entrance } = night;
  await sdk.redeem(client, { entrance, owner, seats, key: key.address });
  const pass = await sdk.fetchPass(client, entrance.address, owner.address);
  night.passOf.set(owner.address, pass.address);
  night.holderOf.set(pass.address, owner.address);
  return { owner, pass, key, spare: 2 };
}

class Play {
  log = [];

  constructor(parts) {
    Object.assign(this, parts);
    this.checks = this.phones.map((phone) => new Checks(this.world, phone, this.reached));
  }

  check = () => this.checks.forEach((it) => it.afterStep());
  pass = (milliseconds) => this.world.pass(milliseconds, this.check);
  until = (promise) => this.world.until(promise, this.check);

  async run() {
    const { dice, phones } = this;
    for (const phone of phones) await this.until(phone.open(this.world));
    await this.pass(8_000);
    const weights = {
      scanByKeyboard: 30,
      holdUp: 15,
      answerQuestion: 20,
      changeLine: 12,
      reload: 6,
      movePass: 3,
      addSeat: 6,
      wait: 4,
      halt: 1,
      revoke: 1,
    };
    const steps = Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name));
    for (let count = 0; count < STEPS; count++) {
      const [step, phone, fan] = [dice.pick(steps), dice.pick(phones), dice.pick(this.fans)];
      this.log.push(
        `${performance.now()} ms: ${step} at ${phone.door.name} (${phone.line.state}), fan ${this.fans.indexOf(fan)}`,
      );
      await this[step](phone, fan);
      await this.pass(dice.pick([1, 50, 300, 1_000, 2_500]));
    }
    await this.finish();
  }

  async show(
    fan,
    kind = this.dice.pick([...Array(12).fill("live"), "screenshot", "forgery", "junk", "oldPhone"]),
  ) {
    if (kind === "junk") return { kind, text: `Table ${this.dice.below(99)}` };
    const key = { forgery: this.night.organiser, oldPhone: fan.oldKey }[kind] ?? fan.key;
    const now = this.world.now - (kind === "screenshot" ? 70n + BigInt(this.dice.below(300)) : 0n);
    return { kind, fan, text: await this.until(sdk.signPassCode({ pass: fan.pass, key, now })) };
  }

  /** A repeat may join an earlier scan, but only one of the same fan. */
  note(phone, number, shown) {
    const earlier = phone.given.get(number);
    if (earlier) assert.equal(earlier.fan, shown.fan, "A scan was taken for another fan's");
    else phone.given.set(number, shown);
  }

  async scanByKeyboard(phone, fan) {
    const shown = await this.show(fan);
    const scanner = new sdk.KeyboardScanner((text) => this.note(phone, phone.queue.enter(text), shown));
    const keys = [
      ...(this.dice.pick(["", "]Q1"]) + shown.text),
      ...this.dice.pick([["Enter"], ["Tab"], ["Enter", "Enter"]]),
    ];
    for (const key of keys)
      scanner.press({ key, code: "", timeStamp: performance.now() }, this.dice.oneIn(2));
    if (this.dice.oneIn(8)) await this.reload(phone, fan);
  }

  /** The code renews itself while it is in view. */
  async holdUp(phone, fan) {
    let shown = await this.show(fan);
    const [numbers, earlierScans] = [new Set(), phone.given.size];
    for (let frames = 1 + this.dice.below(20); frames > 0; frames--) {
      const number = phone.queue.see(shown.text);
      this.note(phone, number, shown);
      numbers.add(number);
      await this.pass(FRAME_MS);
      if (this.dice.oneIn(10)) await this.answerQuestion(phone);
      const isKnown = phone.screen.scan?.number === number && phone.screen.scan.step.pass;
      if (shown.kind === "live" && isKnown && frames % 8 === 0) shown = await this.show(fan, "live");
    }
    // A frame may join an earlier scan that claims the same pass, until the door refuses that one's code.
    const wasGenuine = (number) =>
      phone.shown.some(({ screen }) => screen?.scan?.number === number && screen.scan.step.pass);
    const scans = [...numbers].filter((number) => number > earlierScans || wasGenuine(number));
    assert(scans.length <= 1, "One phone in view was scanned twice");
  }

  async answerQuestion(phone) {
    const asking = [phone, ...this.phones].find(({ screen }) => screen?.scan?.step.kind === "valid");
    if (!asking) return phone.screen?.isOld && phone.queue.keeper.stopWaiting();
    const { number, step } = asking.screen.scan;
    if (this.dice.oneIn(8)) return asking.queue.skip(number);
    asking.queue.letIn(number, this.dice.pick([1, 1 + this.dice.below(step.seatsLeft)]));
  }

  async changeLine({ line, queue }) {
    const state = line.state === "up" ? this.dice.pick(["refusing", "silent", "deaf", "stuck"]) : "up";
    if ([state, line.state].includes("refusing")) queue.keeper.noteNetwork(state === "up");
    line.set(state);
  }

  async reload(phone, fan) {
    await this.pass(this.dice.below(1_200));
    phone.close();
    await this.pass(this.dice.oneIn(5) ? 90_000 : 300);
    await this.until(phone.open(this.world));
    await this.pass(this.dice.below(1_500));
    if (this.dice.oneIn(2)) await this.holdUp(phone, fan);
  }

  async movePass(_, fan) {
    const key = await this.until(generateKeyPairSigner());
    const action = { entrance: this.night.entrance, owner: fan.owner, key: key.address };
    await this.until(sdk.replacePassKey(this.world.client, action));
    Object.assign(fan, { key, oldKey: fan.key });
  }

  async addSeat(_, fan) {
    if (fan.spare-- <= 0) return;
    const action = { entrance: this.night.entrance, owner: fan.owner, key: fan.key.address, seats: 1 };
    await this.until(sdk.redeem(this.world.client, action));
  }

  wait() {
    return this.pass(15_000);
  }

  /** For longer than a code lives. */
  async halt() {
    for (const { line } of this.phones) line.set("stuck");
    await this.pass(80_000);
    for (const phone of this.phones) await this.scanByKeyboard(phone, this.dice.pick(this.fans));
    for (const { line } of this.phones) line.set("up");
  }

  async revoke(phone) {
    if (this.phones.some(({ isRevoked }) => isRevoked)) return;
    const { entrance, organiser } = this.night;
    phone.isRevoked = true;
    await this.until(sdk.revokeDoor(this.world.client, { entrance, organiser, key: phone.key.address }));
  }

  /** The networks return, the queues empty, and staff hand over what is left. */
  async finish() {
    const { phones, world, night } = this;
    for (const { line } of phones) line.set("up");
    await this.pass(45_000);
    while (phones.some(({ screen }) => screen.scan && !screen.scan.isRead)) {
      await this.answerQuestion(phones[0]);
      await this.pass(1_000);
    }
    // A quiet socket that has died is found only by a change that it misses.
    await this.movePass(undefined, this.fans[0]);
    await this.pass(15_000);
    for (const { queue, screen, isRevoked } of phones.filter(({ screen }) => screen.unsent > 0)) {
      assert(isRevoked || screen.problem?.code === "InsufficientSol", "A door that could send has not");
      const handover = sdk.readHandover(sdk.writeHandover(queue.keeper.handover));
      await this.until(sdk.recordHandover(world.client, { organiser: night.organiser, handover }));
      this.reached.add(isRevoked ? "handover after a revocation" : "handover with no SOL");
    }
    await this.pass(15_000);
    for (const checks of this.checks) checks.atTheEnd();
    for (const phone of phones) phone.close();
  }
}
