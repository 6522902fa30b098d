import { readFileSync } from "node:fs";
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { findEventAddresses } from "../../src/sales/addresses.ts";

const shared = JSON.parse(readFileSync(new URL("../../../tests/inputs/sale.json", import.meta.url)));

test.each(shared.prices)("$unsold of $seats seats at $list, in period $period", (given) => {
  const terms = Object.fromEntries(
    ["seats", "list", "lowest", "highest"].map((key) => [key, BigInt(given[key])]),
  );
  const rungs = sdk.rungsOf(terms, given.period, BigInt(given.unsold));
  expect(rungs.map(({ lots, price }) => [String(lots), String(price)])).toEqual(given.rungs);
});

test.each(shared.addresses)("the addresses of $name, number $number", async (given) => {
  const client = sdk.createClient({ url: "http://127.0.0.1", programAddress: given.exchange });
  const found = await findEventAddresses(client, given.organiser, given.name, given.number);
  expect(found).toMatchObject({ seed: given.seed, mint: given.mint, id: BigInt(given.market_id) });
});

test("defaults round up, and stop at the largest amount", () => {
  expect(sdk.defaultLimits(51n)).toEqual({ lowest: 31n, highest: 153n });
  expect(sdk.defaultLimits(2n ** 63n).highest).toBe(2n ** 64n - 1n);
  expect([1n, 30n, 31n].map(sdk.defaultReservePrice)).toEqual([1n, 15n, 16n]);
});

test("the plan falls from all the seats, and is rounded up", () => {
  const plan = (period) => sdk.plannedStock({ seats: 400n, list: 50n }, period);
  expect([0, 1, 15, 29].map(plan)).toEqual([400n, 390n, 240n, 91n]);
  expect(() => plan(30)).toThrow("period must be a whole number from 0 to 29");
});

test("each period begins at the second that periodStart gives", () => {
  const span = { opened: 1_000n, retrieval: 1_101n };
  for (let period = 1; period < sdk.PERIODS; period++) {
    const start = sdk.periodStart(span, period);
    expect([sdk.periodAt(span, start - 1n), sdk.periodAt(span, start)]).toEqual([period - 1, period]);
  }
  expect(sdk.periodStart(span, sdk.PERIODS)).toBe(span.retrieval);
  expect([0n, 5_000n].map((now) => sdk.periodAt(span, now))).toEqual([0, 29]);
});
