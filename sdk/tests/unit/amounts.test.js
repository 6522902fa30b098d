import { addSlippage, formatAmount, parseAddress, parseAmount, subtractSlippage } from "@lastcall/sdk";
import { expect, test } from "vitest";
import table from "../../../tests/inputs/amounts.json";

const WORDING = {
  ambiguous: "can be read in two ways",
  "not whole": "whole number",
  "too precise": "at most 6 decimal places",
  "too large": "too large",
  negative: "negative",
  empty: "Enter an amount",
  "mixed scripts": "one script",
  misgrouped: "digits only",
  "not a number": "digits only",
};

// The CLI's tests read the same table. A row `is` atoms or a reason, or has one each for `cli` and `sdk`.
test.each(table)("$typed with $decimals decimals is read as meant, or refused with the reason", (row) => {
  const expected = row.sdk ?? row.is;
  const read = () => parseAmount(row.typed, row.decimals);
  if (expected in WORDING) expect(read).toThrow(WORDING[expected]);
  else expect(read()).toBe(BigInt(expected));
});

test("an amount is read as Intl writes it, in every numbering system that has decimal digits", () => {
  const written = Intl.supportedValuesOf("numberingSystem")
    .map((numberingSystem) => new Intl.NumberFormat("en", { numberingSystem }).format("1234567890.25"))
    .filter((text) => /\p{Nd}/u.test(text));
  expect(written.length).toBeGreaterThan(60);
  for (const text of written) expect(parseAmount(text, 2), text).toBe(123_456_789_025n);
});

test.each(["9", "۹", "0", " ", "\u200e"])("a million of %j are refused in a few words", (character) => {
  const typed = `1${character.repeat(1_000_000)}1`;
  expect(() => parseAmount(typed, 6)).toThrow(/^That amount is too long$/);
  expect(() => parseAddress(typed)).toThrow(/^That is not an address$/);
});

test.each([
  ["1,000", 6, "Write 1000 or 1"],
  ["1.000", 0, "Write 1000 or 1"],
  ["1,234", 6, "Write 1234 or 1.2340"],
  ["12,500", 6, "Write 12500 or 12.5"],
])("%j with %i decimals gets both its readings", (text, decimals, readings) => {
  expect(() => parseAmount(text, decimals)).toThrow(readings);
});

test.each([
  ["decimals must be a whole number", () => parseAmount("1.5")],
  ["decimals must be a whole number", () => formatAmount(15n)],
  ["must be a string", () => parseAmount(1.5, 6)],
  ["atoms must be a bigint", () => formatAmount(15, 6)],
  ["cash must be a bigint", () => addSlippage(100)],
  ["bps must be a bigint", () => addSlippage(100n, -1n)],
  ["at most 10000", () => subtractSlippage(100n, 20_000n)],
])("a wrong argument from plain JavaScript is named: %s", (reason, call) => {
  expect(call).toThrow(reason);
});

test("amounts are written exactly, with or without decimals", () => {
  expect(formatAmount(2n ** 53n + 1n, 6)).toBe("9007199254.740993");
  expect(formatAmount(100n, 0)).toBe("100");
  expect(formatAmount(0n, 0)).toBe("0");
  expect(formatAmount(-1_050n, 3)).toBe("-1.05");
});

test("a slippage bound never allows more than its percentage", () => {
  expect([addSlippage(199n), subtractSlippage(199n)]).toEqual([200n, 198n]);
  expect([addSlippage(10_000n, 5n), subtractSlippage(10_000n, 5n)]).toEqual([10_005n, 9_995n]);
});
