// What a purchase asks of the scheduler, and what happens when that is too little.
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import * as sdk from "@lastcall/sdk";
import { getCreateAssociatedTokenIdempotentInstructionAsync } from "@solana-program/token";
import { createNoopSigner } from "@solana/kit";
import { describe, expect, test } from "vitest";
import { balancesOf, client, DOLLAR, newClient, newMarket, newProvider } from "../support/chain.js";
import { appending } from "../support/signers.js";

const costOf = (wire) =>
  Number(execFileSync(join(dirname(process.env.LASTCALL_CLI), "lastcall-cost"), [wire]));

/** `first(forward)` stands in for the first `sendTransaction`. */
async function scene(first = (forward) => forward()) {
  const owner = await newProvider();
  const market = await newMarket(owner);
  const signed = new Set();
  const intercept = (method, params, forward) => {
    if (method !== "sendTransaction") return forward();
    const isFirst = signed.size === 0;
    signed.add(params[0]);
    return isFirst ? first(forward, { market, owner }) : forward();
  };
  const watched = newClient({ intercept, priorityFee: 1n });
  const buy = (lots, signer = owner) =>
    sdk.buy(watched, { market, owner: signer, lots, maxCash: lots * 75n * DOLLAR });
  return {
    market,
    owner,
    signed,
    buy,
    tickets: async () => (await balancesOf(market, owner.address)).tokens - 900n,
  };
}

/** With an ask between every two lots of the curve, each lot is priced alone. */
async function interleave(market) {
  const place = Array.from({ length: 15 }, (_, step) => ({
    side: "sell",
    lots: 1n,
    price: BigInt(52 + step) * DOLLAR,
  }));
  await sdk.updateOrders(client, { market, owner: await newProvider(), place });
}

describe.concurrent("a purchase", () => {
  test("is scheduled at 20,000 or less", async ({ annotate }) => {
    const { signed, buy } = await scene();
    await buy(3n);
    const costs = [...signed].map(costOf);
    await annotate(`Scheduled at ${costs}`);
    expect(costs).toEqual([expect.toSatisfy((cost) => cost > 10_000 && cost <= 20_000)]);
  });

  test.each([
    ["before the node's check", (forward, { market }) => interleave(market).then(forward)],
    [
      "after it, and fails in a block",
      (_, { market }) => interleave(market).then(() => ({ result: "1".repeat(64) })),
    ],
    [
      "in data",
      () => ({
        error: {
          code: -32002,
          message: "Failed",
          data: { err: "MaxLoadedAccountsDataSizeExceeded", logs: [] },
        },
      }),
    ],
  ])("that grows costlier %s is signed again, and happens once", async (_, first) => {
    const { signed, buy, tickets } = await scene(first);
    expect([(await buy(30n)).fill.lots, await tickets(), signed.size]).toEqual([30n, 30n, 2]);
  });

  test("by a wallet that adds much of its own is asked for twice only once", async () => {
    const { market, owner, signed, buy, tickets } = await scene();
    const payer = createNoopSigner(owner.address);
    const costly = await getCreateAssociatedTokenIdempotentInstructionAsync({
      payer,
      owner: market.address,
      mint: market.cash.mint,
    });
    const wallet = appending(owner, costly);
    await buy(1n, wallet);
    expect(signed.size).toBe(2);
    await buy(1n, wallet);
    expect([await tickets(), signed.size]).toEqual([2n, 3]);
    expect(costOf([...signed].at(-1))).toBeGreaterThan(40_000);
  });
});
