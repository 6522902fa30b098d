// The SDK's arithmetic, layouts and default terms, against those of the Rust code.
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import { resolveTerms } from "../../src/actions/terms.ts";
import * as layout from "../../src/layout.ts";
import { bitsOf, ceiling, dividedBy, snapped, times, truncated } from "../../src/numbers.ts";
import { FULL_CRANK } from "../../src/send/crank.ts";
import { readVectors } from "./vectors.js";

const { limits, products, roundings, slippages } = readVectors("numbers");
const { offsets, sizes, terms, events, doorFees } = readVectors("programs");

test("products and quotients keep the engine's bits", () => {
  for (const [rates, bits] of products) {
    const [left, right, product, quotient] = rates.map(([digits, shift]) => ({ digits, shift }));
    expect([truncated(times(left, right)), truncated(dividedBy(left, right))]).toEqual([product, quotient]);
    expect(bitsOf(product)).toBe(bits);
  }
  expect(products).not.toEqual([]);
});

test("an amount snaps to a whole number from exactly as far as in the engine", () => {
  expect(roundings.map(([bits]) => [bits, snapped(bits), ceiling(bits)])).toEqual(roundings);
});

test("slippage rounds as the engine's does", () => {
  const bounded = ([cash, bps]) => [cash, bps, sdk.addSlippage(cash, bps), sdk.subtractSlippage(cash, bps)];
  expect(slippages.map(bounded)).toEqual(slippages);
});

test("offsets, sizes and limits are those of the Rust types", () => {
  expect(offsets).toMatchObject(
    JSON.parse(JSON.stringify(layout.OFFSETS, (_, it) => (typeof it === "bigint" ? Number(it) : it))),
  );
  expect([offsets.market.version, offsets.table.version]).toEqual([
    layout.VERSION_OFFSET,
    layout.VERSION_OFFSET,
  ]);
  // One subscription hears of an entrance's passes and of its doors.
  expect(offsets.door.entrance).toBe(offsets.pass.entrance);
  expect(sizes).toMatchObject({
    entrance: Number(layout.ENTRANCE_SIZE),
    rank: layout.RANK_BYTES,
    name: sdk.MAX_NAME_BYTES,
  });
  expect(limits).toMatchObject([{ clearingWindow: layout.CLEARING_WINDOW, crankBudget: FULL_CRANK.budget }]);
});

test("a market's default terms are the Rust client's", () => {
  const named = { retrieval: 0n, reservePrice: 0n };
  expect(resolveTerms(named, 0).terms).toEqual({ ...terms, ...named, lotSize: 1n });
});

test.each(events)("so are those of an event at $list", (event) => {
  const { lowest, highest } = sdk.defaultLimits(event.list);
  const times = { retrieval: -sdk.DEFAULT_SALES_CLOSE, ends: sdk.DEFAULT_EVENT_LENGTH };
  expect({
    list: event.list,
    lowest,
    highest,
    reservePrice: sdk.defaultReservePrice(lowest),
    ...times,
  }).toEqual(event);
  expect(sdk.DEFAULT_DOOR_FEES).toBe(doorFees);
});
