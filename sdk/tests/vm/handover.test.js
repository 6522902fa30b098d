import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { newMarkedNight } from "../support/marks.js";
import { newAddress, START } from "../support/vm.js";

/** Ids from 1,000, a second apart, which `mark` never reaches. */
async function newHandoverNight() {
  const night = await newMarkedNight();
  const { client, organiser, entrance } = night;
  let id = 1_000;
  const rowsOf = ({ pass }, ...counts) =>
    counts.map((seats) => ({ pass: pass.address, id: ++id, seats, time: START + BigInt(id) }));
  const handoverOf = (door, admissions) => ({
    entrance: entrance.address,
    door: door.action.key,
    admissions,
  });
  const record = (handover, change, through = client) =>
    sdk.recordHandover(through, { organiser, handover, ...change });
  const withoutHistory = night.vm.newClient({
    transport: (request) =>
      request.payload.method === "getSignaturesForAddress" ? { result: [] } : night.vm.transport(request),
  });
  return { ...night, rowsOf, handoverOf, record, withoutHistory };
}

test("a revoked door's admissions are recorded after the end, once, with their conflicts foretold", async () => {
  const { vm, client, entrance, newHolder, newDoor, rowsOf, handoverOf, record, doorCounts } =
    await newHandoverNight();
  const [pair, single] = [await newHolder(2n), await newHolder()];
  const [north, south] = [await newDoor("North"), await newDoor("South")];
  await north.mark(single, 1);
  await south.revoke();
  vm.setTime(entrance.ends);
  const rows = [...rowsOf(pair, 1, 1), ...rowsOf(single, 1)];
  const handover = sdk.readHandover(sdk.writeHandover(handoverOf(south, rows.toReversed())));

  expect(await sdk.previewHandover(client, handover)).toMatchObject({
    ...{ door: { name: "South" }, pending: rows, already: [], refused: [] },
    conflicts: [{ pass: { address: single.pass.address }, excess: 1 }],
  });
  await expect(record(handover, { organiser: pair.owner })).rejects.toMatchObject({ code: "WrongOrganiser" });
  expect(await record(handover)).toMatchObject({ recorded: rows, already: [], refused: [], receipts: [{}] });
  expect(await record(handover)).toEqual({ recorded: [], already: rows, refused: [], receipts: [] });
  const admissions = rows.slice(0, 2).map(({ id, time }) => ({ id, time, door: 1, seats: 1 }));
  expect(await pair.read()).toMatchObject({ admitted: 2, excess: 0, admissions });
  expect([await single.read(), await doorCounts()]).toMatchObject([{ admitted: 1, excess: 1 }, [1n, 3n]]);
});

test("bad and repeated rows are reported, and strand no other", async () => {
  const { vm, client, open, newHolder, newDoor, rowsOf, handoverOf, record, entrance } =
    await newHandoverNight();
  const [pair, north] = [await newHolder(2n), await newDoor("North")];
  const { market } = await open({ name: "Another show" });
  const other = await sdk.fetchEntrance(client, await sdk.findEntranceAddress(client, market.address));
  const owner = await vm.newWallet();
  await sdk.buy(client, { market, owner, lots: 1n, maxCash: 10n ** 9n });
  await sdk.redeem(client, { entrance: other, owner, seats: 1n, key: owner.address });
  const foreign = await sdk.findPassAddress(client, other.address, owner.address);
  const strays = [foreign, newAddress(), entrance.address].flatMap((address) =>
    rowsOf({ pass: { address } }, 1),
  );
  const [none, tooMany, good] = rowsOf(pair, 0, 3, 1);

  expect(await record(handoverOf(north, [...strays, none, tooMany, good, { ...good }]))).toMatchObject({
    recorded: [good],
    already: [good],
    refused: [
      ...strays.map((it) => ({ ...it, reason: "no_pass" })),
      ...[none, tooMany].map((it) => ({ ...it, reason: "bad_seats" })),
    ],
  });
  expect(await pair.read()).toMatchObject({ admitted: 1 });
  const stranger = { ...handoverOf(north, [good]), door: newAddress() };
  await expect(record(stranger)).rejects.toMatchObject({ code: "DoorNotFound" });
});

test.each([
  ["with", "client"],
  ["without", "withoutHistory"],
])("60 admissions of one pass survive an interruption, %s the node's history", async (_, through) => {
  const night = await newHandoverNight();
  const [group, north] = [await night.newHolder(60n), await night.newDoor("North")];
  const handover = night.handoverOf(north, night.rowsOf(group, ...Array(60).fill(1)));
  const record = (change) => night.record(handover, change, night[through]);
  let signings = 0;
  const onProgress = (progress) => {
    if (progress === "signing" && ++signings === 2) throw new Error("The tab was closed");
  };
  await expect(record({ onProgress })).rejects.toThrow("tab was closed");
  const { admitted } = await group.read();
  expect(admitted).toBeGreaterThan(5);
  const rest = await record();
  expect([rest.already.length, rest.recorded.length]).toEqual([admitted, 60 - admitted]);
  expect((await record()).already).toHaveLength(60);
  expect(await group.read()).toMatchObject({ admitted: 60, excess: 0 });
});

test("a handover that its pass has forgotten is not recorded again, even once its seats are restored", async () => {
  const { newHolder, newDoor, rowsOf, handoverOf, record, restore, withoutHistory } =
    await newHandoverNight();
  const [group, north, south] = [await newHolder(8n), await newDoor("North"), await newDoor("South")];
  const [first, second] = [handoverOf(north, rowsOf(group, 2)), handoverOf(north, rowsOf(group, 1))];
  await record(first);
  await south.mark(group, 1, 1, 1, 1, 1);

  expect(await record(first)).toMatchObject({ recorded: [], already: first.admissions });
  expect(await record(first, {}, withoutHistory)).toMatchObject({ refused: [{ reason: "untraceable" }] });
  expect(await record(second)).toMatchObject({ recorded: second.admissions });
  expect(await group.read()).toMatchObject({ admitted: 8, excess: 0 });
  await restore(group);
  expect(await record(first)).toMatchObject({ recorded: [], already: first.admissions });
});

test("an earlier admission is recorded though a later one of the same door reached the pass first", async () => {
  const { newHolder, newDoor, rowsOf, handoverOf, record } = await newHandoverNight();
  const [pair, north] = [await newHolder(2n), await newDoor("North")];
  const [earlier, later] = rowsOf(pair, 1, 1);
  await record(handoverOf(north, [later]));
  expect(await record(handoverOf(north, [earlier, later]))).toMatchObject({
    recorded: [earlier],
    already: [later],
  });
});
