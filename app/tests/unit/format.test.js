import { expect, test } from "vitest";
import { curveSeries } from "../../src/exchange/charts/series.ts";
import { formatCash, safeName } from "../../src/lib/format.ts";
import { readAddress, readAmount, toInput } from "../../src/lib/input.ts";
import { formatTimeLeft } from "../../src/lib/time.ts";
import { priceOfVote, voteForPrice } from "../../src/exchange/provider/votes.ts";

const dollars = { mint: "dollars", decimals: 6 };

test.each([
  [50_656_566n, "nearest", "$50.66"],
  [50_650_001n, "up", "$50.66"],
  [50_659_999n, "down", "$50.65"],
  [1_234n, "nearest", "$0.00123"],
  [1n, "nearest", "$0.000001"],
  [0n, "up", "$0.00"],
  [2n ** 53n + 1n, "exact", "$9,007,199,254.740993"],
])("%s atoms, rounded %s, read %s", (atoms, rounding, text) => {
  expect(formatCash(dollars, atoms, rounding)).toBe(text);
});

test("only the operator's currency gets a symbol, and 0 decimals means none", () => {
  expect(formatCash({ mint: "AbCd0000WxYz", decimals: 0 }, 1_500n)).toBe("1,500 AbCd…WxYz");
});

test("a prefilled amount is never one that the form would refuse", () => {
  expect(readAmount(toInput(1_234_000n, 6), 6)).toEqual({ value: 1_234_000n });
});

test("a name in a sentence is set apart if it could turn the figures after it", () => {
  expect(["Gate 1", "שער", "Gate\u200f", "\u200b"].map((name) => safeName(name))).toEqual([
    "Gate 1",
    "\u2068שער\u2069",
    "\u2068Gate\u200f\u2069",
    "Unnamed market",
  ]);
});

test("an address field takes a pasted link, and still warns of a secret key", () => {
  const address = "So11111111111111111111111111111111111111112";
  expect(readAddress(`(https://tickets.example/#/market/${address}&fbclid=Ab1).`).value).toBe(address);
  expect(readAddress(address.repeat(2)).error).toContain("secret key");
});

test("time left shows its two largest units", () => {
  expect([-5n, 59n, 60n, 3_661n, 604_799n].map(formatTimeLeft)).toEqual([
    "0s",
    "59s",
    "1m 0s",
    "1h 1m",
    "6d 23h",
  ]);
});

test("a vote for a higher price is a lower exponent", () => {
  const curve = { c: 1_000_000_000n, spot: 50_000_000n };
  expect(voteForPrice(curve, 62_500_000n)).toBe(800_000_000n);
  expect(priceOfVote(curve, 800_000_000n)).toBe(62_500_000n);
});

test("the drawn curve holds a frozen level still below its floor", () => {
  const market = { cash: dollars, c: 1_000_000_000n, spot: 16_000_000n };
  const floors = [
    { price: 0n, microlots: 100_000_000n, isFrozen: false },
    { price: 25_000_000n, microlots: 80_000_000n, isFrozen: true },
  ];
  const points = curveSeries({ market, floors }, 4, 100);
  expect(points.at(0)).toEqual({ price: 4, active: 200, frozen: 80 });
  expect(points.at(-1)).toEqual({ price: 100, active: expect.closeTo(80), frozen: 0 });
});
