import { fetchClockOffset } from "@lastcall/sdk";
import { afterEach, beforeEach, expect, test, vi } from "vitest";

vi.mock("@lastcall/sdk", () => ({ fetchClockOffset: vi.fn() }));
vi.mock("../../src/settings.ts", () => ({ client: {} }));

const [NOW, HOUR] = [1_800_000_000n, 3_600n];
const toMs = (seconds) => Number(seconds) * 1_000;

/** The clock of a page that has just loaded. */
function reload() {
  vi.resetModules();
  return import("../../src/entry/passes/clock.ts");
}

beforeEach(() => {
  const items = new Map();
  vi.stubGlobal("localStorage", {
    getItem: (key) => items.get(key),
    setItem: (...item) => items.set(...item),
  });
  vi.setSystemTime(toMs(NOW - HOUR));
  fetchClockOffset.mockReset().mockResolvedValueOnce(toMs(HOUR));
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test.each([
  ["stands still", () => Promise.resolve(undefined)],
  ["cannot be read", () => Promise.reject(new Error("No network"))],
])("a phone keeps its offset while the chain's clock %s", async (_, answer) => {
  await (await reload()).syncClock();
  fetchClockOffset.mockImplementation(answer);
  const clock = await reload();
  await clock.syncClock();
  await new Promise(setImmediate);
  expect(fetchClockOffset).toHaveBeenCalledTimes(2);
  expect([clock.chainTime(), (await reload()).chainTime()]).toEqual([NOW, NOW]);
});

test("a phone measures once a minute, and at once if its clock is put back", async () => {
  const clock = await reload();
  await clock.syncClock();
  await clock.syncClock();
  expect(fetchClockOffset).toHaveBeenCalledTimes(1);
  vi.setSystemTime(toMs(NOW - 2n * HOUR));
  fetchClockOffset.mockResolvedValueOnce(toMs(2n * HOUR));
  await clock.syncClock();
  await expect.poll(clock.chainTime).toBe(NOW);
});

test("with no storage, the offset lasts while the page is open", async () => {
  vi.stubGlobal("localStorage", null);
  const clock = await reload();
  await clock.syncClock();
  expect(clock.chainTime()).toBe(NOW);
});
