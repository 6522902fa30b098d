// A faulty path between client and node. Whatever it does, a purchase happens once and is reported truly.
import * as sdk from "@lastcall/sdk";
import { beforeAll, describe, expect, test } from "vitest";
import {
  balancesOf,
  client,
  DOLLAR,
  eventually,
  newClient,
  newMarket,
  newProvider,
  newWallet,
} from "../support/chain.js";

let market;
beforeAll(async () => {
  market = await newMarket(await newProvider(), { lots: 1_000n });
});

const SWALLOWED = { result: "1".repeat(64) };
const preflightFailure = (err) => ({ error: { code: -32002, message: "Failed", data: { err, logs: [] } } });
const outage = () => Promise.reject(new Error("connection reset"));

async function blockhashExpired(forward) {
  const { result } = await forward();
  return { result: { ...result, blockHeight: result.blockHeight + 1_000_000n } };
}

async function noStatus(forward, slot) {
  const { result } = await forward();
  return { result: { context: { slot: slot ?? result.context.slot }, value: [null] } };
}

/** Buys one ticket through `faults`: for an RPC method, a function of `{ forward, params, sent, hasLanded }`. */
async function buyThrough(faults, options) {
  const owner = await newWallet();
  const tickets = async () => (await balancesOf(market, owner.address)).tokens;
  const sent = [];
  const intercept = (method, params, forward) => {
    if (method === "sendTransaction") sent.push(params[0]);
    return (
      faults[method]?.({ forward, params, sent, owner, hasLanded: async () => (await tickets()) > 0n }) ??
      forward()
    );
  };
  const action = { market, owner, lots: 1n, maxCash: 60n * DOLLAR };
  const outcome = await sdk.buy(newClient({ intercept, ...options }), action).catch((error) => error);
  return { outcome, tickets, sends: sent.length, signings: new Set(sent).size };
}

describe.concurrent("sending", () => {
  test("a dropped transaction is sent again as the same bytes", async () => {
    const { outcome, tickets, sends, signings } = await buyThrough({
      sendTransaction: ({ forward, sent }) => (sent.length <= 2 ? SWALLOWED : forward()),
    });
    expect([outcome.fill.lots, await tickets(), signings]).toEqual([1n, 1n, 1]);
    expect(sends).toBeGreaterThan(2);
  });

  test("one that landed is a success, though every answer to sending it was lost", async () => {
    const { outcome, tickets, signings } = await buyThrough({
      sendTransaction: ({ forward }) => forward().then(outage),
      getTransaction: outage,
    });
    expect(outcome).toEqual({ signature: expect.any(String), slot: expect.any(BigInt), fill: null });
    expect([await tickets(), signings]).toEqual([1n, 1]);
  });

  test("one that landed is found in the ledger after its blockhash has expired", async () => {
    const { outcome, tickets, signings } = await buyThrough({
      getEpochInfo: async ({ forward, hasLanded }) =>
        (await hasLanded()) ? blockhashExpired(forward) : forward(),
      getSignatureStatuses: ({ forward, params }) =>
        params[1]?.searchTransactionHistory ? forward() : noStatus(forward),
    });
    expect([outcome.fill.lots, await tickets(), signings]).toEqual([1n, 1n, 1]);
  });

  test("it is signed again once the blockhash has expired and the ledger does not have it", async () => {
    const isFirst = (sent) => new Set(sent).size === 1;
    const { outcome, tickets, signings } = await buyThrough({
      sendTransaction: ({ forward, sent }) => (isFirst(sent) ? SWALLOWED : forward()),
      getEpochInfo: ({ forward, sent }) => (isFirst(sent) ? blockhashExpired(forward) : forward()),
    });
    expect([outcome.fill.lots, await tickets(), signings]).toEqual([1n, 1n, 2]);
  });

  test("one that never lands is reported so, after three signings", async () => {
    const { outcome, tickets, signings } = await buyThrough({
      sendTransaction: () => SWALLOWED,
      getEpochInfo: ({ forward }) => blockhashExpired(forward),
    });
    expect([outcome.code, await tickets(), signings]).toEqual(["NotLanded", 0n, 3]);
  });

  test.each([
    ["is behind", ({ forward }) => noStatus(forward, -1n)],
    ["is down", outage],
  ])(
    "its fate is unknown, not failed, while the node that gives statuses %s",
    async (_, getSignatureStatuses) => {
      const { outcome, tickets, signings } = await buyThrough(
        { getEpochInfo: ({ forward }) => blockhashExpired(forward), getSignatureStatuses },
        { confirmTimeoutMs: 6_000 },
      );
      expect(outcome).toMatchObject({ code: "OutcomeUnknown", signature: expect.any(String) });
      expect(signings).toBe(1);
      await eventually(tickets, 1n);
    },
  );

  test("a server that has yet to see the blockhash has not refused it", async () => {
    const { outcome, tickets, signings } = await buyThrough({
      sendTransaction: ({ forward, params }) =>
        params[1].skipPreflight ? forward() : preflightFailure("BlockhashNotFound"),
    });
    expect([outcome.fill.lots, await tickets(), signings]).toEqual([1n, 1n, 1]);
  });

  test("one whose blockhash no server ever knew came too late, and is not signed again", async () => {
    const { outcome, tickets, signings } = await buyThrough({
      sendTransaction: () => preflightFailure("BlockhashNotFound"),
      getEpochInfo: ({ forward }) => blockhashExpired(forward),
    });
    expect([outcome.code, await tickets(), signings]).toEqual(["ApprovalExpired", 0n, 1]);
  });

  test.each([
    [preflightFailure("InsufficientFundsForFee"), "too little SOL"],
    [{ error: { code: -32601, message: "This key is read-only" } }, "This key is read-only"],
  ])("one that the node will not take is sent once, and its reason given", async (answer, reason) => {
    const { outcome, sends } = await buyThrough({ sendTransaction: () => answer });
    expect([outcome.message, sends]).toEqual([expect.stringContaining(reason), 1]);
  });

  test("one that fails on chain is explained, with its signature", async () => {
    const seller = await newProvider();
    const own = await newMarket(seller);
    let isFirst = true;
    const intercept = async (method, params, forward) => {
      if (method !== "sendTransaction" || !isFirst) return forward();
      isFirst = false;
      await sdk.buy(client, { market: own, owner: seller, lots: 20n, maxCash: 2_000n * DOLLAR });
      return SWALLOWED;
    };
    const action = { market: own, owner: await newWallet(), lots: 1n, maxCash: 51n * DOLLAR };
    await expect(sdk.buy(newClient({ intercept }), action)).rejects.toMatchObject({
      code: "CashAboveBound",
      signature: expect.any(String),
    });
  });

  test("the same purchase twice under one blockhash is two purchases", async () => {
    const owner = await newWallet();
    let blockhash;
    const intercept = (method, _, forward) =>
      method === "getLatestBlockhash" ? (blockhash ??= forward()) : forward();
    const action = { market, owner, lots: 1n, maxCash: 60n * DOLLAR };
    const shared = newClient({ intercept });
    await Promise.all([sdk.buy(shared, action), sdk.buy(shared, action)]);
    expect((await balancesOf(market, owner.address)).tokens).toBe(2n);
  });

  test("a read outlasts two failures, and a third is named", async () => {
    const failing = (failures) =>
      newClient({ intercept: (_, __, forward) => (failures-- > 0 ? outage() : forward()) });
    expect((await sdk.fetchMarket(failing(2), market.address)).name).toBe("Test show");
    await expect(sdk.fetchMarket(failing(3), market.address)).rejects.toMatchObject({
      code: "RpcUnavailable",
    });
  });
});
