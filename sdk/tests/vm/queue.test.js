// A door's screen, one situation at a time, on the fake timers of the random nights.
import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, onTestFinished, test, vi } from "vitest";
import { newNight } from "../support/events.js";
import { appointPhone } from "../support/nights/phone.js";
import { newDice, World } from "../support/nights/world.js";

/** One door that is online, and a fan for each count of seats. */
async function newDoor(...seats) {
  const night = await newNight();
  const fans = [];
  for (const count of seats) {
    const [owner, key] = [await night.newFan(count + 1n), await generateKeyPairSigner()];
    await sdk.redeem(night.client, { entrance: night.entrance, owner, seats: count, key: key.address });
    const read = () => sdk.fetchPass(night.client, night.entrance.address, owner.address);
    fans.push({ owner, key, read, pass: await read() });
  }
  const phone = await appointPhone(night, "North");
  const world = new World(night.vm, newDice(0));
  const pass = (milliseconds) => world.pass(milliseconds, () => undefined);
  const until = (promise) => world.until(promise, () => undefined);
  const open = () => until(phone.open(world));
  await open();
  onTestFinished(() => phone.queue?.stop());
  await pass(6_000);
  const codeOf = (fan, age = 0n) =>
    until(sdk.signPassCode({ pass: fan.pass, key: fan.key, now: world.now - age }));
  const says = () => [phone.screen.scan.number, phone.screen.scan.step.kind];
  /** Scans by keyboard, and waits for as long as any answer takes. */
  const enter = async (fan, age) => (
    phone.queue.enter(await codeOf(fan, age)),
    await pass(3_000),
    phone.screen.scan.step
  );
  return { night, fans, phone, world, pass, until, open, codeOf, says, enter };
}

test("a phone that is lowered and raised at the question is one scan, and its green outlasts the next pass", async () => {
  const { fans, phone, pass, codeOf, says } = await newDoor(3n, 1n);
  phone.queue.see(await codeOf(fans[0]));
  await pass(5_000);
  const raised = await codeOf(fans[0]);
  expect(phone.queue.see(raised)).toBe(1);
  phone.queue.letIn(1, 3);
  while (says()[1] !== "admitted") await pass(10);
  phone.queue.see(raised);
  phone.queue.see(await codeOf(fans[1]));
  await pass(1_900);
  expect([says(), phone.screen.waiting]).toEqual([[1, "admitted"], 1]);
  await pass(200);
  expect([says(), phone.screen.recent[0].step.seats]).toEqual([[2, "admitted"], 3]);
  await pass(4_000);
  expect(phone.screen.isOld).toBe(true);
  expect(phone.queue.see(raised)).toBe(3);
});

test("a question gives way to the next fan, and a late press takes nobody's seats", async () => {
  const { fans, phone, pass, codeOf, says } = await newDoor(3n, 2n);
  for (const fan of fans) {
    phone.queue.see(await codeOf(fan));
    await pass(100);
  }
  expect(says()).toEqual([1, "skipped"]);
  phone.queue.letIn(1, 2);
  phone.queue.letIn(2, 2);
  await pass(5_000);
  expect(says()).toEqual([2, "valid"]);
  expect((await Promise.all(fans.map((it) => it.read()))).map((it) => it.admitted)).toEqual([0, 0]);
});

test("a live code counts at once after a screenshot of the same pass", async () => {
  const { fans, phone, pass, codeOf, says } = await newDoor(1n);
  phone.queue.see(await codeOf(fans[0], 120n));
  await pass(100);
  expect(says()).toEqual([1, "stale"]);
  phone.queue.see(await codeOf(fans[0]));
  await pass(2_000);
  expect(says()).toEqual([2, "admitted"]);
});

test("a door that was shut for long shows no green unasked, and the fan's next scan finishes the admission", async () => {
  const { fans, phone, world, pass, open, codeOf, says, enter } = await newDoor(1n);
  phone.queue.enter(await codeOf(fans[0]));
  while (world.ledger.length === 0) await pass(1);
  phone.close();
  await pass(600_000);
  await open();
  await pass(3_000);
  expect([says(), phone.screen.unfinished.length]).toEqual([[1, "interrupted"], 1]);
  expect(await enter(fans[0])).toMatchObject({ kind: "admitted", isConfirmed: true });
  expect([world.ledger.length, phone.screen.unfinished]).toEqual([1, []]);
  expect(await enter(fans[0])).toMatchObject({ kind: "alreadyAdmitted" });
});

test("in a halt a door goes offline and keeps its time, through a reload too", async () => {
  const { fans, phone, pass, open, enter } = await newDoor(1n, 1n);
  phone.line.set("stuck");
  await pass(300_000);
  expect(phone.screen).toMatchObject({ connection: "offline", isClockStopped: true });
  expect(await enter(fans[0], 300n)).toMatchObject({ kind: "stale" });
  expect(await enter(fans[0])).toMatchObject({ kind: "admitted", isConfirmed: false });
  phone.close();
  await open();
  await pass(15_000);
  expect(await enter(fans[1])).toMatchObject({ kind: "admitted", isConfirmed: false });
  phone.line.set("up");
  await pass(15_000);
  expect(phone.screen).toMatchObject({ connection: "online", unsent: 0 });
});

test("a door whose phone is set an hour on finds the chain's time again", async () => {
  const { phone, world, pass } = await newDoor();
  const chainOffset = Number(world.now) * 1_000 - performance.now();
  vi.spyOn(world, "now", "get").mockImplementation(() =>
    BigInt(Math.floor((chainOffset + performance.now()) / 1_000)),
  );
  vi.setSystemTime(Date.now() + 3_600_000);
  await pass(8_000);
  expect(Number(phone.queue.keeper.now - world.now)).toBeCloseTo(0, -0.5);
  expect(phone.screen.connection).toBe("online");
});

test("offline, a pass that has moved or gained a seat is unchecked, and not refused for certain", async () => {
  const { night, fans, phone, world, until, enter } = await newDoor(1n, 1n);
  const [moved, grown] = fans;
  await enter(grown);
  phone.line.set("refusing");
  phone.queue.keeper.noteNetwork(false);
  moved.key = await until(generateKeyPairSigner());
  const action = ({ owner, key }) => ({ entrance: night.entrance, owner, key: key.address });
  await until(sdk.replacePassKey(world.client, action(moved)));
  await until(sdk.redeem(world.client, { ...action(grown), seats: 1 }));
  expect(await enter(moved)).toEqual({ kind: "forged", isUnchecked: true });
  expect(await enter(grown)).toMatchObject({ kind: "alreadyAdmitted", isUnchecked: true });
});

test("a door does not send again the seven parts that the organiser has recorded for it", async () => {
  const { night, fans, phone, world, pass, until, enter } = await newDoor(7n);
  phone.line.set("refusing");
  phone.queue.keeper.noteNetwork(false);
  for (let part = 1; part <= 7; part++) {
    await enter(fans[0]);
    phone.queue.letIn(part, 1);
  }
  await pass(100);
  const { handover } = phone.queue.keeper;
  await until(sdk.recordHandover(world.client, { organiser: night.organiser, handover }));
  phone.line.set("up");
  await pass(20_000);
  expect([phone.screen.unsent, world.ledger.length]).toEqual([0, 7]);
});

test("scans past the queue's limit are turned away, and counted on the screen", async () => {
  const { phone, pass, says } = await newDoor();
  const numbers = Array.from({ length: 53 }, () => phone.queue.enter("x".repeat(100_000)));
  expect([numbers.slice(-3), phone.screen.turnedAway]).toEqual([[51, undefined, undefined], 2]);
  await pass(110_000);
  expect([says(), phone.screen.turnedAway]).toEqual([[51, "notAPass"], 0]);
});

test("a door takes a scan a second within a public node's limits, though each needs 2 s to land", async () => {
  const { fans, phone, pass, open, codeOf } = await newDoor(...Array(40).fill(1n));
  phone.close();
  [phone.pace, phone.line.landingMs] = [true, 2_000];
  await open();
  await pass(6_000);
  const before = phone.shown.length;
  for (const fan of fans) {
    phone.queue.enter(await codeOf(fan));
    await pass(1_000);
  }
  await pass(4_000);
  const screens = phone.shown.slice(before).map(({ screen }) => screen);
  const confirmed = screens.flatMap(({ scan }) => (scan?.step.isConfirmed ? [scan.number] : []));
  expect([...new Set(screens.map(({ connection }) => connection))]).toEqual(["online"]);
  expect(new Set(confirmed).size).toBe(fans.length);
});
