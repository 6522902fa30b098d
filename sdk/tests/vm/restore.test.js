import * as sdk from "@lastcall/sdk";
import * as boxOffice from "@lastcall/sdk/generated/box-office";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, test } from "vitest";
import { inBatches } from "../../src/read/accounts.ts";
import { newMarkedNight } from "../support/marks.js";
import { newAddress } from "../support/vm.js";

const refusal = (code) => ({ name: "LastcallError", code });

test("400 seats that one door marked are restored in batches, through an interruption, and none twice", async () => {
  const { vm, market, entrance, newDoor, doorCounts } = await newMarkedNight();
  const client = vm.newClient({ priorityFee: 1_000n });
  const passes = [];
  while (passes.length < 400) {
    const holder = await generateKeyPairSigner();
    const pass = await sdk.findPassAddress(client, entrance.address, holder.address);
    const tokenAccount = await vm.writeTokenAccount(market.token, holder.address, { amount: 1n });
    const input = { ...entrance, entrance: entrance.address, holder, tokenAccount, pass, payer: holder };
    vm.svm.airdrop(holder.address, 10n ** 8n);
    await vm.run(holder, boxOffice.getRedeemInstruction({ ...input, seats: 1, key: holder.address }));
    passes.push(pass);
  }
  const leaked = await newDoor("Leaked");
  for (const batch of inBatches(passes, 10)) await leaked.markEach(batch);
  await leaked.revoke();
  const plan = await sdk.previewDoorRestoration(client, { entrance, key: leaked.action.key });
  expect([plan.seats, plan.steps.length, plan.uncertain, await doorCounts()]).toEqual([400, 400, [], [400n]]);

  let signings = 0;
  const onProgress = (progress) => {
    if (progress === "signing" && ++signings === 3) throw new Error("The tab was closed");
  };
  await expect(sdk.restoreDoor(client, { ...leaked.action, onProgress })).rejects.toThrow("tab was closed");
  // The app tells the organiser that one approval covers 15 passes.
  expect(await doorCounts()).toEqual([400n - 2n * 15n]);
  const rest = await sdk.restoreDoor(client, leaked.action);
  expect([rest.seats, rest.receipts.length]).toEqual([370, 25]);
  expect(await sdk.restoreDoor(client, leaked.action)).toEqual({
    seats: 0,
    uncertain: [],
    receipts: [],
  });
  const after = await sdk.listPasses(client, entrance.address);
  expect(after).toMatchObject(Array(400).fill({ admitted: 0, restored: 1 }));
  expect((await sdk.fetchEntrance(client, entrance.address)).admitted).toBe(0n);
});

test("a pass's admissions are undone newest first, and the export leaves out those that are gone", async () => {
  const { client, entrance, newHolder, newDoor, restore, doorCounts } = await newMarkedNight();
  const [group, north, south] = [await newHolder(5n), await newDoor("North"), await newDoor("South")];
  await north.mark(group, 2);
  await south.mark(group, 2);
  await north.mark(group, 1);
  const exported = async () => {
    const csv = sdk.passesToCsv(
      entrance,
      [await group.read()],
      await sdk.listDoors(client, entrance.address),
    );
    return csv.split("\r\n")[1].split(",").slice(3).join();
  };

  expect(await restore(group, { seats: 2 })).toMatchObject({ seats: 2, receipts: [{}] });
  const admissions = [{ seats: 2 }, { seats: 1 }, { seats: 0 }];
  expect([await group.read(), await doorCounts()]).toMatchObject([{ admitted: 3, admissions }, [2n, 1n]]);
  expect(await exported()).toBe('5,3,0,2027-01-15T08:00:00Z,2027-01-15T08:00:00Z,"North / South",2');
  expect((await restore(group)).seats).toBe(3);
  expect(await exported()).toBe('5,0,0,2027-01-15T08:00:00Z,,"",5');
  expect((await restore(group)).receipts).toEqual([]);
});

test("a pass with more than five admissions charges its forgotten seats to a revoked door first", async () => {
  const { newHolder, newDoor, restore, doorCounts } = await newMarkedNight();
  const [group, north, south] = [await newHolder(8n), await newDoor("North"), await newDoor("South")];
  await north.mark(group, 1);
  await south.mark(group, 1, 1);
  await north.mark(group, 1, 1, 1, 1, 1);
  await south.revoke();
  await restore(group, { seats: 6 });
  expect(await doorCounts()).toEqual([1n, 1n]);
  await restore(group);
  expect([await group.read(), await doorCounts()]).toMatchObject([{ admitted: 0, restored: 8 }, [0n, 0n]]);
});

test("a door that pushed a real admission out of a pass's memory gives back only its own seats", async () => {
  const { vm, entrance, newHolder, newDoor, doorCounts } = await newMarkedNight();
  const [pair, honest, leaked] = [await newHolder(2n), await newDoor("Honest"), await newDoor("Leaked")];
  await honest.mark(pair, 1);
  await leaked.mark(pair, ...Array(7).fill(2));
  expect(await pair.read()).toMatchObject({ admitted: 2, excess: 13 });
  vm.setTime(entrance.ends);
  expect(await leaked.restore()).toMatchObject({ seats: 14, uncertain: [] });
  expect([await pair.read(), await doorCounts()]).toMatchObject([{ admitted: 1, excess: 0 }, [1n, 0n]]);
});

test("passes whose forgotten seats could be either door's are left to the organiser", async () => {
  const { newHolder, newDoor, restore, doorCounts } = await newMarkedNight();
  const [first, second] = [await newHolder(6n), await newHolder(6n)];
  const [honest, leaked] = [await newDoor("Honest"), await newDoor("Leaked")];
  await honest.mark(first, ...Array(6).fill(1));
  await leaked.mark(second, ...Array(6).fill(1));
  await leaked.revoke();
  const { seats, uncertain } = await leaked.restore();
  expect(seats).toBe(5);
  expect(uncertain.map(({ address }) => address).sort()).toEqual(
    [first.pass.address, second.pass.address].sort(),
  );
  expect((await leaked.restore()).seats).toBe(0);
  await restore(second);
  expect([await doorCounts(), (await first.read()).admitted]).toEqual([[6n, 0n], 6]);
});

test("a door's restoration is planned again if a pass changes while the wallet is asked", async () => {
  const { vm, newHolder, newDoor, doorCounts } = await newMarkedNight();
  const [pair, honest, leaked] = [await newHolder(2n), await newDoor("Honest"), await newDoor("Leaked")];
  await leaked.mark(pair, 1);
  let race;
  const transport = async (request) => {
    if (request.payload.method === "sendTransaction") await (race ??= honest.mark(pair, 1));
    return vm.transport(request);
  };
  const restored = await sdk.restoreDoor(vm.newClient({ transport }), leaked.action);
  expect([restored.seats, await doorCounts()]).toEqual([1, [1n, 0n]]);
  expect([...vm.sent.values()].filter(({ err }) => err)).toHaveLength(1);
});

test("a repeated, excessive or stranger's restoration is refused, and changes nothing", async () => {
  const { vm, newHolder, newDoor, restore } = await newMarkedNight();
  const [group, door] = [await newHolder(3n), await newDoor("North")];
  await door.mark(group, 3);
  const pass = await group.read();
  await restore(group, { pass, seats: 1 });
  await expect(restore(group, { pass, seats: 1 })).rejects.toMatchObject(refusal("PassChanged"));
  await expect(restore(group, { seats: 3 })).rejects.toThrow("seats must be at most 2");
  await expect(restore(group, { seats: 0 })).rejects.toThrow("seats must be a whole number from 1");
  await expect(restore(group, { seat: 1 })).rejects.toThrow("Did you mean seats?");
  await expect(restore(group, { pass: pass.address })).rejects.toThrow("pass must be a Pass");
  const elsewhere = { ...pass, address: newAddress() };
  await expect(restore(group, { pass: elsewhere })).rejects.toMatchObject(refusal("PassNotFound"));
  await expect(door.restore({ key: newAddress() })).rejects.toMatchObject(refusal("DoorNotFound"));
  const organiser = await vm.newWallet();
  await expect(door.restore({ organiser })).rejects.toMatchObject(refusal("WrongOrganiser"));
  expect(await group.read()).toMatchObject({ admitted: 2, restored: 1 });
});

test("the export marks the doors of a pass that has forgotten some", async () => {
  const { client, entrance, newHolder, newDoor, restore } = await newMarkedNight();
  const [group, north, south] = [await newHolder(7n), await newDoor("North"), await newDoor("South\u200f")];
  const doors = await sdk.listDoors(client, entrance.address);
  const cell = async () =>
    sdk
      .passesToCsv(entrance, [await group.read()], doors)
      .split(",")
      .at(-2);
  const souths = (count) => Array(count).fill("South\u200f").join(" / ");
  await north.mark(group, 2);
  await south.mark(group, 1, 1, 1, 1);
  expect(await cell()).toBe(`"North / ${souths(4)}"`);
  await south.mark(group, 1);
  expect(await cell()).toBe(`"${souths(5)} / earlier ones not listed"`);
  await restore(group, { seats: 5 });
  expect(await cell()).toBe('"earlier ones not listed"');
  await restore(group);
  expect(await cell()).toBe('""');
});
