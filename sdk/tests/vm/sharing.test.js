// Warnings about an event's tickets, which a caller hears before anything is signed.
import * as sdk from "@lastcall/sdk";
import { getMintDecoder, getMintEncoder } from "@solana-program/token";
import { expect, test, vi } from "vitest";
import { DAY, newNight, RETRIEVAL } from "../support/events.js";
import { newAddress } from "../support/vm.js";

const codesOf = (warnings) => warnings.map(({ code }) => code);
/** It throws only after a wait, so an action that did not await it would go on. */
async function refuse(warnings) {
  await new Promise((resolve) => setTimeout(resolve, 20));
  throw new Error(`Stopped at ${codesOf(warnings)}`);
}

/** A night whose organiser holds 100 of its tickets, for a second event. */
async function withSpareTickets() {
  const night = await newNight();
  const { vm, market, organiser } = night;
  await vm.writeTokenAccount(market.token, organiser.address, { amount: 100n });
  const second = { name: "Saturday", start: RETRIEVAL + 9n * DAY, seats: 100n, tokenMint: market.token.mint };
  return { ...night, second };
}

test("a second event on the same tickets warns first, and the warning can stop it", async () => {
  const { vm, create, second } = await withSpareTickets();
  const sent = vm.sent.size;
  await expect(create({ ...second, onWarnings: refuse })).rejects.toThrow("Stopped at TicketsShared");
  await expect(create({ ...second, onWarning: refuse })).rejects.toThrow("Did you mean onWarnings?");
  expect(vm.sent.size).toBe(sent);
  expect(codesOf((await create(second)).warnings)).toEqual(["TicketsShared"]);
  expect((await create({ name: "New tickets", onWarnings: refuse })).warnings).toEqual([]);
});

test("tickets whose event is over can be used again with no warning", async () => {
  const { vm, entrance, create, second } = await withSpareTickets();
  vm.setTime(entrance.ends - 1n);
  await expect(create({ ...second, onWarnings: refuse })).rejects.toThrow("Stopped at TicketsShared");
  vm.setTime(entrance.ends);
  expect((await create({ ...second, onWarnings: refuse })).warnings).toEqual([]);
});

test("a second entrance warns too, and a stranger's does not trouble the first one's fans", async () => {
  const { vm, client, market, entrance } = await newNight();
  const organiser = await vm.newWallet();
  const opening = { organiser, market: await vm.newMarket(organiser, { tokenMint: market.token.mint }) };
  const sent = vm.sent.size;
  await expect(sdk.openEntrance(client, { ...opening, onWarnings: refuse })).rejects.toThrow("TicketsShared");
  expect(vm.sent.size).toBe(sent);
  expect(codesOf((await sdk.openEntrance(client, opening)).warnings)).toEqual(["TicketsShared"]);
  expect(await sdk.vetEntrance(client, entrance)).toEqual([]);
});

test("a fan hears of the organiser's other event before the burn, and can stop it", async () => {
  const { vm, client, market, entrance, create, second, newFan } = await withSpareTickets();
  const owner = await newFan(3n);
  const burn = (onWarnings) =>
    sdk.redeem(client, { entrance, owner, seats: 1, key: newAddress(), onWarnings });
  expect((await burn(refuse)).warnings).toEqual([]);

  await create(second);
  await expect(burn(refuse)).rejects.toThrow("Stopped at TicketsShared");
  const held = () => vm.balanceOf(market.token, owner.address);
  expect(held()).toBe(2n);
  const goOn = vi.fn(held);
  const { warnings } = await burn(goOn);
  expect(goOn).toHaveBeenCalledExactlyOnceWith(warnings);
  expect(goOn).toHaveReturnedWith(2n);
  expect(held()).toBe(1n);
});

test("a node that will not search still burns tickets for a pass", async () => {
  const { vm, entrance, newFan } = await newNight();
  const transport = async (request) =>
    request.payload.method === "getProgramAccounts"
      ? { error: { code: -32601, message: "Method not found" } }
      : vm.transport(request);
  const burning = { entrance, owner: await newFan(1n), seats: 1, key: newAddress() };
  const { pass } = await sdk.redeem(vm.newClient({ transport }), burning);
  expect(vm.svm.getAccount(pass).exists).toBe(true);
});

test("a buyer can learn that tickets can be minted or frozen, which an event's own cannot", async () => {
  const { vm, client, market } = await newNight();
  const codesFor = async (token) => codesOf(await sdk.fetchTicketWarnings(client, token));
  expect(await codesFor(market.token)).toEqual([]);
  expect(await codesFor(vm.token)).toEqual(["TicketsCanBeFrozen"]);
  const mint = { ...getMintDecoder().decode(vm.read(vm.token.mint)), mintAuthority: newAddress() };
  vm.write(vm.token.mint, vm.token.program, getMintEncoder().encode(mint));
  expect(await codesFor(vm.token)).toEqual(["TicketsCanBeMinted", "TicketsCanBeFrozen"]);
  await expect(codesFor({ ...vm.token, mint: newAddress() })).rejects.toMatchObject({ code: "NotAMint" });
  await expect(codesFor(market.token.mint)).rejects.toThrow("token must be a market's cash or token");
});
