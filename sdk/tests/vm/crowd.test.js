// An invited pool with so many providers that a request's boundary takes more than one transaction.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { DOLLAR, Vm } from "../support/vm.js";

const PROVIDERS = 350;

test("a request is followed by the cranks that it needs, and is not reported as failed without them", async () => {
  const vm = new Vm();
  const { client } = vm;
  const creator = await vm.newWallet();
  let market = await vm.newMarket(creator, { deposit: { lots: 400n, cash: 20_000n * DOLLAR } });
  for (let joined = 1; joined < PROVIDERS; joined++) {
    const owner = await vm.newWallet();
    await sdk.invite(client, { market, creator, invitee: owner.address });
    await sdk.deposit(client, { market, owner, lots: 1n, maxCash: 51n * DOLLAR });
  }
  const now = await sdk.fetchTime(client);
  const vote = sdk.BILLION / 2n;
  expect((await sdk.previewRequest(client, { market, owner: creator.address, vote })).after).toBe(null);

  vm.sent.clear();
  expect((await sdk.vote(client, { market, owner: creator, vote })).needsCrank).toBe(false);
  expect(vm.sent.size).toBeGreaterThan(1);
  market = await sdk.fetchMarket(client, market.address);
  // 50 · 2^(400/749)
  expect([sdk.isCrankDue(market, now), market.spot / 10_000n]).toEqual([false, 7_239n]);

  let signings = 0;
  const tiring = {
    address: creator.address,
    signTransactions: (transactions) =>
      signings++ === 0 ? creator.signTransactions(transactions) : Promise.reject(new Error("No")),
  };
  expect((await sdk.vote(client, { market, owner: tiring, vote: sdk.BILLION })).needsCrank).toBe(true);
  expect(sdk.isCrankDue(await sdk.fetchMarket(client, market.address), now)).toBe(true);
  await sdk.crank(client, { market, payer: creator });
  expect((await sdk.fetchMarket(client, market.address)).spot).toBe(50n * DOLLAR);
});
