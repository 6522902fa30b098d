// A node that gives one account cut short or zeroed.
import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { describe, expect, test } from "vitest";
import { CLOCK } from "../../src/read/accounts.ts";
import { RENT } from "../../src/sales/rent.ts";
import { newNight } from "../support/events.js";

const { vm, client, organiser, market, sale, entrance, newHolder } = await newNight();
const { owner, pass } = await newHolder();
await sdk.appointDoor(client, {
  organiser,
  entrance,
  key: (await generateKeyPairSigner()).address,
  name: "North",
});
const [door] = await sdk.listDoors(client, entrance.address);
const provider = await vm.newWallet();
const pool = await vm.newMarket(provider, { deposit: { lots: 10n, cash: 10n ** 8n } });

function damaging(address, damage) {
  const spoil = (account) =>
    (account.data = [damage(Buffer.from(account.data[0], "base64")).toString("base64"), "base64"]);
  async function transport(request) {
    const [{ method, params }, answer] = [request.payload, await vm.transport(request)];
    if (method === "getMultipleAccounts" && params[0].includes(address)) {
      spoil(answer.result.value[params[0].indexOf(address)]);
    }
    const listed = method === "getProgramAccounts" ? answer.result : [];
    for (const { pubkey, account } of listed) if (pubkey === address) spoil(account);
    return answer;
  }
  return vm.newClient({ transport });
}

const snapshot = (client) => sdk.fetchSnapshot(client, market.address);
const report = (client) => sdk.fetchSale(client, sale.address);
const position = await sdk.findProviderAddress(client, pool.address, provider.address);

describe.each([
  ["a market", market.address, snapshot],
  ["a listed market", market.address, sdk.listMarkets],
  ["a book", market.account.asks, snapshot],
  ["a sale's book", market.account.asks, report],
  ["a ladder", pool.account.ladder, (client) => sdk.fetchSnapshot(client, pool.address)],
  ["a roster", pool.account.roster, (client) => sdk.listInvited(client, pool)],
  ["a provider", position, (client) => sdk.fetchPosition(client, pool, provider.address)],
  ["a listed provider", position, (client) => sdk.listPositions(client, provider.address)],
  ["a sale", sale.address, report],
  ["an entrance", entrance.address, (client) => sdk.fetchEntrance(client, entrance.address)],
  ["a pass", pass.address, (client) => sdk.fetchPass(client, entrance.address, owner.address)],
  ["a listed pass", pass.address, (client) => sdk.listPasses(client, entrance.address)],
  ["a door", door.address, (client) => sdk.listDoors(client, entrance.address)],
  ["a mint", market.cash.mint, (client) => sdk.fetchTicketWarnings(client, market.cash)],
  [
    "a token account",
    await sdk.findTokenAccount(market.cash, owner.address),
    (client) => sdk.fetchBalances(client, market, owner.address),
  ],
  ["the clock", CLOCK, sdk.fetchTime],
  ["the rent", RENT, report],
])("%s is named", (_, address, read) => {
  test.each([
    ["empty", (data) => data.subarray(0, 0)],
    ["cut inside its header", (data) => data.subarray(0, 12)],
    ["cut in half", (data) => data.subarray(0, data.length / 2)],
    ["all ones", (data) => Buffer.alloc(data.length, 255)],
    ["all zeros", (data) => Buffer.alloc(data.length)],
  ])("if it is %s", async (_, damage) => {
    await read(damaging(address, (data) => data));
    await expect(read(damaging(address, damage))).rejects.toMatchObject({
      code: "RpcUnavailable",
      message: expect.stringContaining(`account ${address} as`),
    });
  });
});

test.each([
  ["rows are zeros", market.account.asks, (data) => data.fill(0, 72)],
  ["header counts four billion rows", market.account.asks, (data) => data.fill(255, 48, 52)],
  ["bytes are another market's", market.account.asks, () => vm.read(pool.account.asks)],
  ["figures are zeros", market.address, (data) => data.fill(0, 400)],
])("an account whose %s is named", async (_, address, damage) => {
  await expect(snapshot(damaging(address, damage))).rejects.toThrow(`account ${address} as`);
});

test("a snapshot from a clock far in the future gives way to the next", async () => {
  const future = (data) => (data.writeBigInt64LE(2n ** 40n, 32), data);
  const [real, misled] = [await snapshot(client), await snapshot(damaging(CLOCK, future))];
  expect(misled.now).toBe(2n ** 40n);
  expect(await sdk.refreshSnapshot(client, misled)).toEqual(real);
});
