// A stranger stages spot before the provider's client reads it. Each attack also runs with a bound taken from spot,
// to show that it is the provider's own price which stops it.
import * as sdk from "@lastcall/sdk";
import { describe, expect, test } from "vitest";
import { DOLLAR, Vm } from "../support/vm.js";

const FAIR = 50n * DOLLAR;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** 400 tickets at $50, deposited by `creator`, who is the provider or the stranger. */
async function setUp({ creator = "owner", pool = "fixed", floor } = {}) {
  const vm = new Vm();
  const { client } = vm;
  const wallets = { owner: await vm.newWallet(), stranger: await vm.newWallet() };
  const { owner, stranger } = wallets;
  const deposit = { lots: 400n, cash: 400n * FAIR, floor };
  const { address } = await vm.newMarket(wallets[creator], { pool, deposit, reservePrice: 0n });
  const read = () => sdk.fetchMarket(client, address);
  const as = (wallet) => async (send, options) =>
    send(client, { market: await read(), owner: wallet, ...options });
  const [provide, attack] = [as(owner), as(stranger)];
  const position = async () => sdk.fetchPosition(client, await read(), owner.address);

  /** All that the provider has, in its wallet and in the market, with tickets at `price`. */
  async function wealth(price = FAIR) {
    const { cash = 0n, microlots = 0n, claimable = { cash: 0n, tokens: 0n } } = (await position()) ?? {};
    const tickets = vm.balanceOf(vm.token, owner.address) + claimable.tokens;
    const pooled = (microlots * price) / sdk.MICROLOTS_PER_LOT;
    return vm.balanceOf(vm.cash, owner.address) + cash + claimable.cash + tickets * price + pooled;
  }

  /** Notes the position's value now, and gives a function that says what percentage of it has since been lost. */
  async function watchLoss(price = FAIR) {
    const { cash, microlots } = await position();
    const [stake, before] = [cash + (microlots * price) / sdk.MICROLOTS_PER_LOT, await wealth(price)];
    return async () => (100n * (before - (await wealth(price)))) / stake;
  }

  /** Trades spot back to the fair price, which is where the stranger takes its gain. */
  async function restore() {
    const isLow = (await read()).spot < FAIR;
    const all = { lots: 10_000n, minLots: 1n, limit: FAIR };
    await (isLow
      ? attack(sdk.buy, { ...all, maxCash: 100_000n * DOLLAR })
      : attack(sdk.sell, { ...all, lots: 1_000n, minCash: 0n }));
  }

  async function passBoundary() {
    vm.setTime((await read()).nextBoundary);
    await sdk.crank(client, { market: await read(), payer: stranger });
  }
  return { read, provide, attack, position, wealth, watchLoss, restore, passBoundary };
}

describe("a liquidation at a staged low price, with no floor, in an invited pool", () => {
  /** The stranger sells `lots`, and then bids for everything just under the curve. */
  async function liquidate(lots, optionsAt, { rise } = {}) {
    const { read, provide, attack, watchLoss } = await setUp({ pool: "invited" });
    if (rise) await attack(sdk.buy, { lots: rise.lots, maxCash: 100_000n * DOLLAR });
    const loss = await watchLoss(rise?.to);
    await attack(sdk.sell, { lots, minCash: 0n });
    const price = ((await read()).spot * 91n) / 100n;
    await attack(sdk.placeOrder, { side: "buy", lots: 1_400n, price });
    const receipt = await provide(sdk.requestExit, { kind: "liquidate", ...optionsAt(await read()) });
    return { percentLost: await loss(), codes: codesOf(receipt) };
  }

  test("loses most of the position with a bound from spot", async () => {
    const fromSpot = (market) => ({ minSpot: sdk.defaultExitMinSpot(market, "liquidate") });
    expect((await liquidate(1_000n, fromSpot)).percentLost).toBeGreaterThan(70n);
  });

  describe.each([
    ["its entry price", {}],
    ["a named price", { price: FAIR }],
  ])("bounded by %s", (_, options) => {
    test.each([25n, 1_000n])("becomes a removal, and says so, after a sale of %i", async (lots) => {
      const { percentLost, codes } = await liquidate(lots, () => options);
      expect(codes).toEqual(["LiquidationBecomesRemoval"]);
      expect(percentLost).toBeLessThanOrEqual(0n);
    });

    test("loses under 5% at the lowest bid that it accepts", async () => {
      expect(await liquidate(2n, () => options)).toEqual({ percentLost: 4n, codes: [] });
    });
  });

  test("is held by a named price, and not by its entry price, once the true price has doubled", async () => {
    const rise = { lots: 117n, to: 2n * FAIR };
    expect((await liquidate(117n, () => ({}), { rise })).percentLost).toBeGreaterThan(30n);
    const named = await liquidate(117n, () => ({ price: rise.to }), { rise });
    expect(named.codes).toEqual(["LiquidationBecomesRemoval"]);
    expect(named.percentLost).toBeLessThanOrEqual(0n);
  });
});

describe("a deposit of 100 tickets at a staged high price", () => {
  async function stage(lots) {
    const scene = await setUp({ creator: "stranger" });
    await scene.attack(sdk.buy, { lots, maxCash: 100_000n * DOLLAR });
    return { ...scene, before: await scene.wealth() };
  }

  test("with no price goes through with a warning, and loses more than the tickets are worth", async () => {
    const { provide, wealth, restore, before } = await stage(250n);
    const receipt = await provide(sdk.deposit, { lots: 100n, maxCash: 100_000n * DOLLAR });
    expect(codesOf(receipt)).toEqual(["FarFromEntryPrice"]);
    await restore();
    expect(before - (await wealth())).toBeGreaterThan(100n * FAIR);
  });

  test.each([10n, 250n])("with a price is refused, after a purchase of %i", async (lots) => {
    const { provide, wealth, before } = await stage(lots);
    await expect(provide(sdk.deposit, { lots: 100n, price: FAIR })).rejects.toMatchObject({
      code: "SpotFarFromPrice",
      message: expect.stringContaining("more than 5% above your price of 50."),
    });
    expect(await wealth()).toBe(before);
  });

  test("with a price loses under 0.1% at the highest spot that it accepts", async () => {
    const { provide, wealth, restore, before } = await stage(9n);
    expect(codesOf(await provide(sdk.deposit, { lots: 100n, price: FAIR }))).toEqual([]);
    await restore();
    expect(before - (await wealth())).toBeLessThan((100n * FAIR) / 1_000n);
  });
});

describe("a frozen provider's lowering of a floor of 45, at a staged low price", () => {
  /** The stranger provides 60 tickets, which is enough that spot does not look doubtful. */
  async function lower(lots, optionsAt) {
    const { read, provide, attack, position, watchLoss, restore, passBoundary } = await setUp({
      floor: 45n * DOLLAR,
    });
    await attack(sdk.deposit, { lots: 60n, price: FAIR });
    const loss = await watchLoss();
    await attack(sdk.sell, { lots, minCash: 0n });
    expect((await position()).isFrozen).toBe(true);
    const receipt = await provide(sdk.setFloor, { floor: 0n, ...optionsAt(await read()) });
    await passBoundary();
    const { floor } = await position();
    await restore();
    return { percentLost: await loss(), floor, codes: codesOf(receipt) };
  }

  test("loses over a fifth of the position with a bound from spot", async () => {
    const { percentLost } = await lower(200n, ({ spot }) => ({ minSpot: (spot * 8n) / 10n }));
    expect(percentLost).toBeGreaterThan(20n);
  });

  describe.each([
    ["its old floor", {}, 32n],
    ["a named price", { price: FAIR }, 28n],
  ])("bounded by %s", (_, options, mostThatThaws) => {
    test.each([mostThatThaws + 1n, 200n])("waits, and says so, after a sale of %i", async (lots) => {
      expect(await lower(lots, () => options)).toEqual({
        percentLost: 0n,
        floor: 45n * DOLLAR,
        codes: ["FloorWaitsForSpot"],
      });
    });

    test("loses under 2% at the lowest spot at which it thaws", async () => {
      const { percentLost, ...rest } = await lower(mostThatThaws, () => options);
      expect(rest).toEqual({ floor: 0n, codes: [] });
      expect(percentLost).toBeLessThan(2n);
    });
  });
});
