import { readFileSync } from "node:fs";
import { KeyboardScanner } from "@lastcall/sdk";
import { afterEach, beforeEach, expect, test, vi } from "vitest";

const { code } = JSON.parse(readFileSync(new URL("../../../tests/inputs/passes.json", import.meta.url)));

let scans, scanner;
beforeEach(() => {
  vi.useFakeTimers();
  scans = [];
  scanner = new KeyboardScanner((text) => scans.push(text));
});
afterEach(() => vi.useRealTimers());

/** Whether the last key was taken from the page. */
function type(keys, { gapMs = 5, isInField = false } = {}) {
  return [...keys]
    .map(
      (key) => (
        vi.advanceTimersByTime(gapMs),
        scanner.press({ key, code: "", timeStamp: Date.now() }, isInField)
      ),
    )
    .at(-1);
}

test.each([
  ["Enter", ["Enter"]],
  ["Tab", ["Tab"]],
  ["CR and LF", ["Enter", "Enter"]],
  ["nothing", []],
])("a scan that ends in %s is one scan, in a field or out of it", (_, ending) => {
  for (const isInField of [true, false]) {
    expect(type([...[...code].flatMap((it) => ["Shift", it]), ...ending], { isInField })).toBe(true);
    vi.advanceTimersByTime(1_000);
  }
  expect(scans).toEqual([code, code]);
});

test("a bad read that breaks off is a scan of its own", () => {
  type(code.slice(0, 30));
  vi.advanceTimersByTime(500);
  type([...code, "Enter", ..."X7", "Enter"]);
  expect(scans).toEqual([code.slice(0, 30), code, "X7"]);
});

test("a person's keys are left to the page, and a slow scanner's are taken outside a field", () => {
  expect(type([...code, "Enter"], { gapMs: 90, isInField: true })).toBe(false);
  expect([" ", "Enter", "Tab"].map((key) => type([key], { gapMs: 500 }))).toEqual([false, false, false]);
  expect(type([...code, "Enter"], { gapMs: 90 })).toBe(true);
  expect(scans).toEqual([code]);
});

test("a scanner that never stops fills no memory", () => {
  type([..."A".repeat(5_000), "Enter"]);
  expect(scans.map(({ length }) => length)).toEqual([1_001]);
});
