import { addSlippage, formatAmount, parseAmount, subtractSlippage } from "@lastcall/sdk";
import { expect, test } from "vitest";

test.each([
  ["5", 6, 5_000_000n],
  ["5,00", 6, 5_000_000n],
  ["5,5", 6, 5_500_000n],
  [" 12.50 ", 2, 1_250n],
  [".5", 6, 500_000n],
  ["5.", 6, 5_000_000n],
  ["0,125", 6, 125_000n],
  ["1.2340", 6, 1_234_000n],
  ["1,000.50", 2, 100_050n],
  ["1.000,50", 2, 100_050n],
  ["1,000,000", 0, 1_000_000n],
  ["1 000", 0, 1_000n],
  ["1\u202f000,5", 1, 10_005n],
  ["3", 0, 3n],
  ["3.0", 0, 3n],
  ["9007199254.740993", 6, 2n ** 53n + 1n],
  ["18446744073709551615", 0, 2n ** 64n - 1n],
])("%j with %i decimals is read as meant", (text, decimals, atoms) => {
  expect(parseAmount(text, decimals)).toBe(atoms);
});

test.each([
  ["1,000", 6, "can be read in two ways. Write 1000 or 1"],
  ["1.000", 0, "Write 1000 or 1"],
  ["1,234", 6, "Write 1234 or 1.2340"],
  ["12,500", 6, "Write 12500 or 12.5"],
  ["1.5", 0, "whole number"],
  ["0.0000001", 6, "at most 6 decimal places"],
  ["", 6, "Enter an amount"],
  ["-1", 6, "negative"],
  ["18446744073709551616", 0, "too large"],
  ...["1e3", "0x10", ".", "1,00,0", "1,000,00", "1.2.3", "12 34", "$5", "٣"].map((text) => [
    text,
    6,
    "digits only",
  ]),
])("%j with %i decimals is refused with the reason", (text, decimals, reason) => {
  expect(() => parseAmount(text, decimals)).toThrow(reason);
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
