// A stranger with one ticket in the pool crashes spot around an honest provider's action. Each attack also runs
// without the default bound, to show that it is the bound which stops it.
import * as sdk from "@lastcall/sdk";
import { describe, expect, test } from "vitest";
import * as chain from "../support/chain.js";
import { signingAfter } from "../support/signers.js";

const { balancesOf, client, DOLLAR, newMarket, newProvider, untilChainTime } = chain;
const START = { cash: 100_000n * DOLLAR, tokens: 1_000n };

const crash = (market, owner, lots = 59n) => sdk.sell(client, { market, owner, lots, minCash: 0n });
const buyBack = (market, owner) =>
  sdk.buy(client, { market, owner, lots: 1_000n, minLots: 1n, limit: 45n * DOLLAR, maxCash: START.cash });
const ticketsOf = async (market, { address }) =>
  (await sdk.fetchPosition(client, market, address)).microlots / sdk.MICROLOTS_PER_LOT;

/** 400 tickets at $50 with a floor of $45, beside the stranger's one. */
async function besideStranger(terms) {
  const [owner, stranger] = await Promise.all([newProvider(), newProvider()]);
  const market = await newMarket(owner, { lots: 400n, floor: 45n * DOLLAR, ...terms });
  await sdk.deposit(client, { market, owner: stranger, lots: 1n, maxCash: 51n * DOLLAR });
  return { market, owner, stranger };
}

describe.concurrent("a crash around a lowering of the floor", () => {
  async function lowerIntoCrash(bound) {
    const { market, owner, stranger } = await besideStranger({ epoch: 4n });
    const signer = signingAfter(owner, () => crash(market, stranger));
    await sdk.setFloor(client, { market, owner: signer, floor: 0n, ...bound });
    await untilChainTime((await sdk.fetchMarket(client, market.address)).nextBoundary);
    await buyBack(market, stranger);
    return {
      tickets: await ticketsOf(market, owner),
      ...(await sdk.fetchPosition(client, market, owner.address)),
    };
  }

  test("leaves the provider at its old floor, with its tickets", async () => {
    // It froze with 400 · √(50/45), and the last ticket bought back thaws it at $45.
    expect(await lowerIntoCrash({})).toMatchObject({
      tickets: 420n,
      floor: 45n * DOLLAR,
      nextFloor: { floor: 0n, minSpot: 45n * DOLLAR },
    });
  });

  test("takes nearly all of them if the provider gives up the bound", async () => {
    expect((await lowerIntoCrash({ minSpot: 0n })).tickets).toBeLessThan(15n);
  });

  // The larger sale leaves the pool with many tickets, and still next to no cash.
  test.each([59, 500])(
    "of %i tickets, if it comes first, makes a lowering wait and a liquidation a removal",
    async (lots) => {
      const { market, owner, stranger } = await besideStranger();
      await crash(market, stranger, BigInt(lots));
      const lowering = await sdk.setFloor(client, { market, owner, floor: 0n });
      const exit = await sdk.requestExit(client, { market, owner, kind: "liquidate" });
      expect([...lowering.warnings, ...exit.warnings]).toMatchObject([
        { code: "FloorWaitsForSpot" },
        { code: "LiquidationBecomesRemoval" },
      ]);
      expect(await sdk.fetchPosition(client, market, owner.address)).toMatchObject({
        nextFloor: { floor: 0n, minSpot: 36n * DOLLAR },
        exit: { kind: "liquidate", minSpot: 45n * DOLLAR },
      });
      const unbounded = { market, owner: owner.address, kind: "liquidate", minSpot: 0n };
      expect((await sdk.previewRequest(client, unbounded)).warnings).toMatchObject([
        { code: "DoubtfulLiquidation" },
      ]);
    },
  );
});

describe.concurrent("a crash around a deposit", () => {
  async function setUp(lots = 1n) {
    const [owner, stranger] = await Promise.all([newProvider(), newProvider()]);
    const market = await newMarket(stranger, { lots });
    const deposit = (change) =>
      sdk.deposit(client, { market, owner, lots: 100n, maxCash: 5_050n * DOLLAR, ...change });
    const isRefused = async (change) => {
      await expect(deposit(change)).rejects.toMatchObject({ code: "CashBelowBound" });
      expect(await balancesOf(market, owner.address)).toEqual(START);
    };
    return { market, owner, stranger, deposit, isRefused };
  }

  test("gets it refused, if it comes while the deposit is being signed", async () => {
    const { market, owner, stranger, isRefused } = await setUp();
    await isRefused({ owner: signingAfter(owner, () => crash(market, stranger)) });
  });

  test("gets it refused, if it comes after the caller read the market", async () => {
    const { market, stranger, isRefused } = await setUp();
    await crash(market, stranger);
    await isRefused({ minCash: 0n });
  });

  test("gets a first deposit refused, if the stranger's own goes in ahead", async () => {
    const { market, owner, stranger, isRefused } = await setUp(0n);
    const pin = () => sdk.deposit(client, { market, owner: stranger, lots: 1n, maxCash: DOLLAR / 100n });
    await isRefused({ owner: signingAfter(owner, pin) });
  });

  test("takes nearly all of its tickets if the provider gives up the bound", async () => {
    const { market, owner, stranger, deposit } = await setUp();
    await deposit({ owner: signingAfter(owner, () => crash(market, stranger)), minCash: 1n });
    await buyBack(market, stranger);
    expect(await ticketsOf(market, owner)).toBeLessThan(3n);
  });
});
