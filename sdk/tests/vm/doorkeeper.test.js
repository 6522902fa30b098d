import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { newNight } from "../support/events.js";
import { START } from "../support/vm.js";

// The chain's clock stands still in these tests, and a door would take that for a halt if its own went on.
beforeEach(() => {
  const now = vi.spyOn(Date, "now").mockReturnValue(Date.now());
  return () => now.mockRestore();
});

const until = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });

/** A door whose `network` a test can hold up. It has no WebSocket, so it knows only what it polls or sends. */
async function newDoor(
  { vm, organiser, entrance },
  name = "North",
  { pollIntervalMs = 3_600_000, lamports } = {},
) {
  const key = await generateKeyPairSigner();
  await sdk.appointDoor(vm.client, { organiser, entrance, key: key.address, name, lamports });
  const kept = new Map();
  const store = {
    read: async () => structuredClone([...kept]),
    write: async (entries) => structuredClone(entries).forEach((entry) => kept.set(...entry)),
  };
  let held;
  const transport = async (request) => {
    await held?.promise;
    const answer = await vm.transport(request);
    if (request.payload.method === "sendTransaction") await door.afterSending?.();
    return answer;
  };
  const door = {
    key,
    store,
    async restart() {
      door.keeper?.stop();
      const options = { entrance: entrance.address, key, store, pollIntervalMs };
      door.keeper = await sdk.openDoor(vm.newClient({ transport }), options);
      if (held) door.keeper.noteNetwork(false);
    },
    disconnect() {
      held = {};
      held.promise = new Promise((resolve) => (held.release = resolve));
      door.keeper.noteNetwork(false);
    },
    async sync() {
      held?.release();
      held = undefined;
      await until(() => (door.keeper.noteNetwork(true), door.keeper.status)).toMatchObject({
        connection: "online",
        unsent: 0,
      });
    },
    async letIn(holder, seats = 1) {
      const answer = await door.keeper.scan(await holder.code());
      return answer.kind === "valid" ? door.keeper.admit({ pass: answer.pass, seats }) : answer;
    },
  };
  await door.restart();
  onTestFinished(() => door.keeper.stop());
  await until(() => door.keeper.status.closure).toBe(undefined);
  return door;
}

test("a group comes in parts, through doors whose lists are behind", async () => {
  const night = await newNight();
  const group = await night.newHolder(3n);
  const [north, south] = [await newDoor(night), await newDoor(night, "South")];
  north.keeper.noteNetwork(true);
  await until(() => north.keeper.status.list.doors).toHaveLength(2);
  expect(await north.letIn(group, 2)).toMatchObject({ kind: "admitted", seatsLeft: 1, isConfirmed: true });
  // South believed that three were left. It admits nobody, and asks again.
  expect(await south.letIn(group, 2)).toMatchObject({ kind: "valid", seatsLeft: 1 });
  night.vm.setTime(START + 30n);
  expect(await south.letIn(group)).toMatchObject({ kind: "admitted", seatsLeft: 0 });
  const last = { door: "South", seats: 1, time: START + 30n };
  expect(await north.letIn(group)).toMatchObject({ kind: "alreadyAdmitted", last });
  expect(await group.read()).toMatchObject({ admitted: 3, excess: 0 });
});

test("a pass or a key that is newer than the list is looked up, and offline is not called a fake", async () => {
  const night = await newNight();
  const [moved, door] = [await night.newHolder(), await newDoor(night)];
  const key = await generateKeyPairSigner();
  await sdk.replacePassKey(night.client, { entrance: night.entrance, owner: moved.owner, key: key.address });
  const fromNewPhone = await sdk.signPassCode({ pass: moved.pass, key, now: START });
  expect(await door.keeper.scan(fromNewPhone)).toMatchObject({ kind: "valid" });
  expect(await door.letIn(moved)).toEqual({ kind: "forged" });
  expect(await door.letIn(await night.newHolder())).toMatchObject({ kind: "admitted" });
  door.disconnect();
  expect(await door.letIn(await night.newHolder())).toEqual({ kind: "notListed" });
});

test("offline it refuses its own repeats through a restart, and then sends everything once", async () => {
  const night = await newNight();
  const [group, singles] = [await night.newHolder(8n), []];
  while (singles.length < 13) singles.push(await night.newHolder());
  const door = await newDoor(night);
  door.disconnect();
  // More admissions than a pass remembers, and more passes than one transaction takes.
  for (const holder of [...Array(8).fill(group), ...singles]) {
    expect(await door.letIn(holder)).toMatchObject({ kind: "admitted", isConfirmed: false });
  }
  await door.restart();
  expect(door.keeper.status).toMatchObject({ connection: "offline", unsent: 21, closure: undefined });
  expect(await door.letIn(group)).toMatchObject({ kind: "alreadyAdmitted", last: { door: "North" } });

  // It is shut down between a transaction's landing and its answer.
  await new Promise((resolve) => {
    door.afterSending = () => new Promise(() => resolve((door.afterSending = undefined)));
    door.sync().catch(() => undefined);
  });
  night.vm.svm.expireBlockhash();
  await door.restart();
  await door.sync();
  expect(await sdk.fetchEntrance(night.client, night.entrance.address)).toMatchObject({
    admitted: 21n,
    excess: 0n,
  });
  await door.restart();
  expect(door.keeper.status.unsent).toBe(0);
});

test("an admission whose answer is lost with the network counts once", async () => {
  const night = await newNight();
  const [pair, door] = [await night.newHolder(2n), await newDoor(night)];
  door.afterSending = door.disconnect;
  expect(await door.letIn(pair)).toMatchObject({ kind: "admitted", seatsLeft: 1, isConfirmed: false });
  door.afterSending = undefined;
  await door.sync();
  expect(await pair.read()).toMatchObject({ admitted: 1, excess: 0 });
  expect(await door.letIn(pair)).toMatchObject({ kind: "admitted", seatsLeft: 0 });
});

test("two offline doors admit one pass twice, and the pass then says so", async () => {
  const night = await newNight();
  const fan = await night.newHolder();
  const doors = [await newDoor(night), await newDoor(night, "South")];
  for (const door of doors) {
    door.disconnect();
    expect(await door.letIn(fan)).toMatchObject({ kind: "admitted" });
  }
  for (const door of doors) await door.sync();
  expect(await fan.read()).toMatchObject({ admitted: 1, excess: 1, admissions: [{ door: 0 }, { door: 1 }] });
});

test("offline, an admission that cannot be stored is no admission", async () => {
  const night = await newNight();
  const [fan, door] = [await night.newHolder(), await newDoor(night)];
  door.disconnect();
  vi.spyOn(door.store, "write").mockRejectedValueOnce(new Error("The disk is full"));
  await expect(door.letIn(fan)).rejects.toThrow("The disk is full");
  expect(await door.letIn(fan)).toMatchObject({ kind: "admitted" });
});

test("a door with no SOL left keeps admitting, and sends once it is funded", async () => {
  const night = await newNight();
  const { vm, client, entrance, organiser } = night;
  const lamports = vm.svm.minimumBalanceForRentExemption(0n) + 1n;
  const [fan, door] = [
    await night.newHolder(),
    await newDoor(night, "North", { lamports, pollIntervalMs: 50 }),
  ];
  expect(await door.letIn(fan)).toMatchObject({ kind: "admitted", isConfirmed: false });
  await until(() => door.keeper.status).toMatchObject({ unsent: 1, problem: { code: "InsufficientSol" } });
  await sdk.fundDoor(client, { entrance, payer: organiser, key: door.key.address });
  await until(() => door.keeper.status).toMatchObject({ unsent: 0, problem: undefined });
  expect((await fan.read()).admitted).toBe(1);
});

test("a door that has not heard of its revocation, or of the end, still admits nobody", async () => {
  const night = await newNight();
  const { vm, client, entrance, organiser } = night;
  const [fan, north, south] = [await night.newHolder(), await newDoor(night), await newDoor(night, "South")];
  await sdk.revokeDoor(client, { entrance, organiser, key: north.key.address });
  expect(await north.letIn(fan)).toEqual({ kind: "revoked" });
  const { pass } = await south.keeper.scan(await fan.code());
  vm.setTime(entrance.ends);
  expect(await south.keeper.admit({ pass, seats: 1 })).toEqual({ kind: "over" });
  expect((await fan.read()).admitted).toBe(0);
});

test("a restored pass comes in again, at an online door and at one that synced and went offline", async () => {
  const night = await newNight();
  const { client, entrance, organiser } = night;
  const fan = await night.newHolder();
  const polling = { pollIntervalMs: 20 };
  const [north, south] = [await newDoor(night, "North", polling), await newDoor(night, "South", polling)];
  const restore = async () => sdk.restorePass(client, { entrance, organiser, pass: await fan.read() });
  const listedAt = (door) => () => door.keeper.status.list.passes.get(fan.pass.address);
  expect(await north.letIn(fan)).toMatchObject({ kind: "admitted" });
  await restore();
  await until(listedAt(north)).toMatchObject({ admitted: 0, restored: 1 });
  expect(await north.letIn(fan)).toMatchObject({ kind: "admitted", isConfirmed: true });

  await until(listedAt(south)).toMatchObject({ admitted: 1, restored: 1 });
  await restore();
  await until(listedAt(south)).toMatchObject({ admitted: 0, restored: 2 });
  south.disconnect();
  await south.restart();
  expect(await south.letIn(fan)).toMatchObject({ kind: "admitted", isConfirmed: false });
  expect(await south.letIn(fan)).toMatchObject({ kind: "alreadyAdmitted", last: { door: "South" } });
  await south.sync();
  expect(await fan.read()).toMatchObject({ admitted: 1, excess: 0, restored: 2 });
});

test("an undone admission is not sent again by its door, nor named as the last", async () => {
  const night = await newNight();
  const { vm, client, entrance, organiser } = night;
  const fan = await night.newHolder();
  const [north, south] = [
    await newDoor(night, "North", { pollIntervalMs: 20 }),
    await newDoor(night, "South"),
  ];
  north.disconnect();
  await north.letIn(fan);
  vm.setTime(START + 30n);
  south.afterSending = south.disconnect;
  expect(await south.letIn(fan)).toMatchObject({ kind: "admitted", isConfirmed: false });
  south.afterSending = undefined;
  await north.sync();
  expect(await fan.read()).toMatchObject({ admitted: 1, excess: 1 });

  await sdk.restoreDoor(client, { entrance, organiser, key: south.key.address });
  await south.sync();
  expect(await fan.read()).toMatchObject({ admitted: 1, excess: 0 });
  await until(() => north.keeper.status.list.passes.get(fan.pass.address).restored).toBe(1);
  expect(await north.letIn(fan)).toMatchObject({
    kind: "alreadyAdmitted",
    last: { door: "North", seats: 1 },
  });
});

test("with no WebSocket, a watcher finds a missed change, and downloads nothing while there is none", async () => {
  const night = await newNight();
  const [lists, methods] = [[], []];
  const transport = (request) => (methods.push(request.payload.method), night.vm.transport(request));
  const options = { pollIntervalMs: 10, onChange: (list) => lists.push(list) };
  onTestFinished(sdk.watchEntrance(night.vm.newClient({ transport }), night.entrance.address, options));
  await until(() => lists.length).toBeGreaterThan(5);
  const { pass } = await night.newHolder();
  await until(() => lists.at(-1).passes.get(pass.address)).toEqual(pass);
  const seen = lists.length;
  await until(() => lists.length).toBeGreaterThan(seen + 5);
  expect(methods.filter((it) => it === "getProgramAccounts")).toHaveLength(2);
});
