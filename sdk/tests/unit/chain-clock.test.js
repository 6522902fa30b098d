import { expect, onTestFinished, test, vi } from "vitest";
import { ChainClock } from "../../src/entry/clock.js";

test("a node that stopped just before a reading does not set a door's clock back", () => {
  vi.useFakeTimers({ now: 0 });
  onTestFinished(vi.useRealTimers);
  const clock = new ChainClock();
  clock.hear(1_000n);
  vi.advanceTimersByTime(5_000);
  clock.hear(1_003n);
  expect([clock.isRunning, clock.nowMs]).toEqual([true, 1_005_000]);
});
