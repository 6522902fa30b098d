// A chain on which a crank costs more than its budget says.
import * as sdk from "@lastcall/sdk";
import { ComputeBudget } from "litesvm";
import { expect, test } from "vitest";
import { DOLLAR, Vm } from "../support/vm.js";

const PROVIDERS = 50;
const EPOCH = 3_600n;

async function dueMarket(computeUnitLimit) {
  const vm = new Vm();
  const owner = await vm.newWallet();
  const deposit = { lots: 400n, cash: 20_000n * DOLLAR };
  const market = await vm.newMarket(owner, { pool: "open", epoch: EPOCH, deposit });
  for (let joined = 1; joined < PROVIDERS; joined++) {
    await sdk.deposit(vm.client, { market, owner: await vm.newWallet(), lots: 1n, maxCash: 51n * DOLLAR });
  }
  const now = market.start + EPOCH;
  vm.setTime(now);
  vm.svm.withComputeBudget(Object.assign(new ComputeBudget(), { computeUnitLimit }));
  vm.sent.clear();
  const isDue = async () => sdk.isCrankDue(await sdk.fetchMarket(vm.client, market.address), now);
  return { vm, market, owner, isDue, failures: () => [...vm.sent.values()].filter(({ err }) => err) };
}

test.each([
  ["alone", (client, market, payer) => sdk.crank(client, { market, payer }), 0n],
  [
    "in front of a trade",
    (client, market, owner) => sdk.buy(client, { market, owner, lots: 1n, maxCash: 52n * DOLLAR }),
    1n,
  ],
])("a crank that runs out of compute %s is halved until it fits, at no cost", async (_, act, bought) => {
  const { vm, market, owner, isDue, failures } = await dueMarket(25_000n);
  await act(vm.client, market, owner);
  expect([await isDue(), failures(), vm.balanceOf(vm.token, owner.address)]).toEqual([
    false,
    [],
    600n + bought,
  ]);
  expect(vm.sent.size).toBeGreaterThan(1);
});

test("one that cannot fit at all is an error, and nothing is sent", async () => {
  const { vm, market, owner } = await dueMarket(500n);
  await expect(sdk.crank(vm.client, { market, payer: owner })).rejects.toThrow("ran out of compute");
  expect(vm.sent.size).toBe(0);
});
