// The SDK's figures and default bounds for a pool, against the engine's for the same bytes.
import * as sdk from "@lastcall/sdk";
import { describe, expect, test } from "vitest";
import { isSpotNear, isSpotUnder } from "../../src/advice/defaults.ts";
import { distance, positionIn, readVectors, snapshotOf } from "./vectors.js";

const U64_MAX = 2n ** 64n - 1n;
const cases = await Promise.all(
  readVectors("pools").cases.map(async (given) => ({ given, ...(await snapshotOf(given)) })),
);

describe.each(cases)("life $given.seed", ({ given, market, floors }) => {
  test("the market and its floors", () => {
    const { pool, spot, nextBoundary } = given;
    expect(market).toMatchObject({ pool, nextBoundary });
    // The engine's whole numbers stop at the largest, and a bigint does not.
    expect(market.spot > U64_MAX ? U64_MAX : market.spot).toBe(spot);
    expect(floors.map(({ price, isFrozen }) => [price, isFrozen])).toEqual(
      given.floors.map((floor) => floor.slice(0, 2)),
    );
    // The engine keeps 64 bits of each factor and of their product, and the SDK keeps all.
    for (const [index, [, , cash, microlots]] of given.floors.entries()) {
      expect(distance(floors[index].cash, cash)).toBeLessThanOrEqual(cash >> 58n);
      expect(floors[index].microlots).toBe(microlots);
    }
  });

  test("the bounds on spot", () => {
    const [byDefault, exact] = given.spotBounds.map(
      (bounds) => bounds && { least: bounds[1], most: bounds[2] },
    );
    expect([sdk.defaultSpotBounds(market), sdk.defaultSpotBounds(market, 0n)]).toEqual([byDefault, exact]);
    const compared = given.prices.map(([price]) => [
      price,
      !isSpotUnder(market, price),
      isSpotNear(market, price),
    ]);
    expect(compared).toEqual(given.prices);
  });

  test("deposits", () => {
    for (const { lots, price, cash, atSpot, atPrice } of given.deposits) {
      expect(sdk.depositCash(market, lots)).toBe(cash);
      expect(sdk.defaultMinCash(market, { lots, maxCash: atSpot[1] })).toBe(atSpot[0]);
      expect(sdk.defaultDepositBounds(market, { lots, price })).toMatchObject({
        minCash: atPrice[0],
        maxCash: atPrice[1],
      });
      if (cash !== null && cash < U64_MAX)
        expect(distance(sdk.estimateDeposit(market, lots), cash)).toBeLessThanOrEqual(1n + (cash >> 62n));
    }
  });

  test.each(given.providers)("provider %#", (provider) => {
    const { price, entryPrice, isSpotDoubtful, floorMinSpots, exitMinSpots, exits } = provider;
    const position = positionIn(market, provider);
    const floor = (to, options) => sdk.defaultFloorMinSpot(market, position, to, options);
    const sale = (options) => sdk.defaultExitMinSpot(market, "liquidate", { position, ...options });
    expect({
      entryPrice: position.entryPrice,
      isSpotDoubtful: sdk.isSpotDoubtful(market, position),
      floorMinSpots: [floor(0n), floor(0n, { price }), floor(position.floor, { price })],
      exitMinSpots: [sale(), sale({ price })],
      exits: exits.map(([portion]) => [portion, sdk.exitPortion(market, position, portion) === sdk.BILLION]),
    }).toEqual({ entryPrice, isSpotDoubtful, floorMinSpots, exitMinSpots, exits });
  });
});
