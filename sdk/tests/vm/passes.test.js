import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { expect, test } from "vitest";
import { ENTRANCE_SIZE } from "../../src/layout.ts";
import { DAY, HOUR, newNight, RETRIEVAL } from "../support/events.js";
import { DOLLAR, newAddress } from "../support/vm.js";

const refusal = (code) => ({ name: "LastcallError", code });

test("tickets burn for a pass, which takes more seats and another key", async () => {
  const { vm, client, market, entrance, newFan } = await newNight();
  expect(entrance).toMatchObject({
    name: market.name,
    starts: RETRIEVAL + HOUR,
    ends: RETRIEVAL + HOUR + DAY,
  });
  expect(BigInt(vm.read(entrance.address).length)).toBe(ENTRANCE_SIZE);
  const [owner, keys] = [await newFan(5n), [newAddress(), newAddress(), newAddress()]];
  const read = () => sdk.fetchPass(client, entrance.address, owner.address);
  const action = { entrance, owner, key: keys[0] };
  await expect(sdk.replacePassKey(client, action)).rejects.toMatchObject(refusal("PassNotFound"));
  await expect(sdk.redeem(client, { ...action, seats: 6 })).rejects.toThrow("holds 5 of these tickets");
  await expect(sdk.redeem(client, { ...action, seats: 0 })).rejects.toThrow("seats must be");

  const { pass: address, warnings } = await sdk.redeem(client, { ...action, seats: 2 });
  expect([await read(), warnings]).toMatchObject([{ address, seats: 2, admitted: 0, key: keys[0] }, []]);
  await sdk.redeem(client, { ...action, seats: 1n, key: keys[1] });
  expect(await read()).toMatchObject({ seats: 3, key: keys[1] });
  await sdk.replacePassKey(client, { ...action, key: keys[2] });
  expect(await sdk.listPasses(client, entrance.address)).toMatchObject([{ seats: 3, key: keys[2] }]);
  expect(vm.balanceOf(market.token, owner.address)).toBe(2n);
});

test("a wallet's tickets are listed across events, with those won at auction and not claimed", async () => {
  const { vm, client, market, open, newHolder } = await newNight();
  const { owner, pass } = await newHolder(2n);
  const { market: earlier } = await open({ name: "Matinee", start: RETRIEVAL - DAY });
  await sdk.buy(client, { market: earlier, owner, lots: 1n, maxCash: 100n * DOLLAR });
  await sdk.placeOrder(client, { market, owner, side: "buy", lots: 3n, price: 20n * DOLLAR });
  const plain = await vm.newMarket(await vm.newWallet());
  const list = () => sdk.listTickets(client, owner.address);
  expect(await list()).toMatchObject([
    { market: plain.address, held: 1_000n, entrance: null, isIssuers: false },
    { name: "Matinee", held: 1n, unclaimed: 0n, pass: null, isIssuers: true },
    { market: market.address, held: 0n, unclaimed: 0n, pass },
  ]);

  vm.setTime(RETRIEVAL);
  await sdk.crank(client, { market, payer: owner });
  const won = (await list())[2];
  expect(won).toMatchObject({ held: 0n, unclaimed: 3n, claimFrom: [{ address: market.address }] });
  await sdk.claim(client, { market: won.claimFrom[0], owner });
  expect((await list())[2]).toMatchObject({ held: 3n, unclaimed: 0n });
  expect(await sdk.listTickets(client, newAddress())).toEqual([]);
});

test("a copy of an event burns nothing and is not listed, and tickets with no issuer bring a warning", async () => {
  const { vm, client, market, newFan } = await newNight();
  const [owner, organiser] = [await newFan(1n), await vm.newWallet()];
  const offer = async (terms) => {
    const opening = { organiser, market: await vm.newMarket(organiser, terms) };
    const { address } = await sdk.openEntrance(client, opening);
    await expect(sdk.openEntrance(client, opening)).rejects.toMatchObject(refusal("EntranceExists"));
    return { entrance: await sdk.fetchEntrance(client, address), owner, seats: 1, key: newAddress() };
  };
  const copy = await offer({ name: market.name, tokenMint: market.token.mint });
  await expect(sdk.redeem(client, copy)).rejects.toMatchObject({
    code: "CopiedEvent",
    message: expect.stringContaining(market.address),
  });
  expect(await sdk.listTickets(client, owner.address)).toMatchObject([{ market: market.address, held: 1n }]);
  expect((await sdk.redeem(client, await offer())).warnings).toMatchObject([{ code: "NotIssuersEvent" }]);
});

test("only a door in service is funded, and it gives back all but one fee", async () => {
  const { vm, client, organiser, entrance } = await newNight();
  const key = await generateKeyPairSigner();
  const door = { entrance, key: key.address };
  const appoint = (change) => sdk.appointDoor(client, { ...door, organiser, name: "North", ...change });
  const fund = () => sdk.fundDoor(client, { ...door, payer: organiser, lamports: 7n });
  await expect(fund()).rejects.toMatchObject(refusal("DoorNotFound"));
  await expect(appoint({ name: "é".repeat(17) })).rejects.toMatchObject(refusal("InvalidDoorName"));
  await expect(appoint({ name: "\u200b" })).rejects.toMatchObject(refusal("InvalidDoorName"));
  await expect(appoint({ lamports: 1n })).rejects.toMatchObject(refusal("InvalidAmount"));
  await expect(appoint({ organiser: await vm.newWallet() })).rejects.toMatchObject(refusal("WrongOrganiser"));
  await appoint();
  await fund();
  await sdk.revokeDoor(client, { ...door, organiser });
  await expect(fund()).rejects.toMatchObject(refusal("DoorRevoked"));

  const before = vm.svm.getBalance(organiser.address);
  const giveBack = () => sdk.returnDoorFees(client, { key, organiser: organiser.address });
  const { lamports } = await giveBack();
  const left = sdk.DEFAULT_DOOR_FEES + 7n - 5_000n;
  expect([lamports, vm.svm.getBalance(organiser.address) - before, await giveBack()]).toEqual([
    left,
    left,
    null,
  ]);
});

test("once the event is over, anyone closes it in batches, and each rent goes to whoever paid it", async () => {
  const { vm, organiser, entrance, newHolder } = await newNight();
  const [client, payer] = [vm.newClient({ priorityFee: 1_000n }), await vm.newWallet()];
  const holders = [];
  while (holders.length < 13) holders.push(await newHolder());
  await sdk.appointDoor(client, { entrance, organiser, key: newAddress(), name: "North" });
  const [door] = await sdk.listDoors(client, entrance.address);
  await sdk.extendEntrance(client, { entrance, organiser, ends: entrance.ends + 1n });
  vm.setTime(entrance.ends);
  await expect(sdk.closeEntrance(client, { entrance, payer })).rejects.toMatchObject(refusal("EventNotOver"));

  vm.setTime(entrance.ends + 1n);
  const sum = (...addresses) => addresses.reduce((total, it) => total + vm.svm.getBalance(it), 0n);
  const expected = [
    sum(organiser.address, door.address, entrance.address),
    ...holders.map(({ owner, pass }) => sum(owner.address, pass.address)),
  ];
  expect(await sdk.closeEntrance(client, { entrance, payer })).toHaveLength(2);
  expect([organiser, ...holders.map(({ owner }) => owner)].map(({ address }) => sum(address))).toEqual(
    expected,
  );
  await expect(sdk.fetchEntrance(client, entrance.address)).rejects.toMatchObject(
    refusal("EntranceNotFound"),
  );
});
