// Surfpool answers some calls unlike Agave, and its clock jumps.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { give } from "../../../app/localnet/faucet.ts";
import * as chain from "../support/chain.js";
import { signingAfter } from "../support/signers.js";
import { newTerminal } from "../support/terminal.js";

const { client, DOLLAR, localnet, newMarket, newProvider } = chain;
const DAY = 86_400n;

test.runIf(chain.canJump)("the SDK and the CLI read a whole history, across jumps of days", async () => {
  const [owner, terminal] = await Promise.all([newProvider(), newTerminal()]);
  await give(localnet, terminal.owner.address, { cash: 1_000n * DOLLAR });
  const market = await newMarket(owner, { pool: "invited", life: 30n * DAY });
  const heard = [];
  const stop = sdk.watchMarket(client, market.address, {
    pollIntervalMs: 600_000,
    onChange: (snapshot) => heard.push(snapshot.market.sequence),
  });
  const signatures = [];
  for (const days of [3n, 9n, 20n]) {
    await chain.untilChainTime(market.start + days * DAY);
    signatures.push((await sdk.buy(client, { market, owner, lots: 1n, maxCash: 99n * DOLLAR })).signature);
  }
  // The last jump is short, and must not take the slot back.
  const slot = await client.rpc.getSlot().send();
  await chain.untilChainTime(market.start + 20n * DAY + 600n);
  expect((await client.rpc.getSlot().send()) - slot).toBeGreaterThan(1_000n);
  await terminal.run("buy", market.address, "2");

  const { events, missing, earlier } = await sdk.fetchHistory(client, market.address);
  expect([missing, earlier]).toEqual([0n, null]);
  expect(events.map(({ name, time }) => [name, (time - market.start) / DAY])).toEqual([
    ["MarketCreated", 0n],
    ["Invited", 0n],
    ["Deposited", 0n],
    ...[3n, 9n, 20n, 20n].map((days) => ["Traded", days]),
  ]);
  const page = await sdk.fetchHistory(client, market.address, { limit: 2, before: signatures[2] });
  expect(page.events.map(({ signature }) => signature)).toEqual(signatures.slice(0, 2));

  const shown = await terminal.run("history", market.address);
  expect([shown.events.length, shown.pruned]).toEqual([events.length, false]);
  await chain.eventually(() => heard.at(-1), events.at(-1).sequence);
  stop();
});

test("the block height rises while a wallet signs, and its purchase lands once", async () => {
  const wallet = await newProvider();
  const market = await newMarket(wallet);
  const owner = signingAfter(wallet, () => chain.outlast(5));
  await sdk.buy(client, { market, owner, lots: 1n, maxCash: 99n * DOLLAR });
  expect((await chain.balancesOf(market, wallet.address)).tokens).toBe(901n);
});
