// The chain's time on a phone, whose own clock may be an hour wrong. A chain's clock stands still in a halt, and on a
// stuck node, so a reading counts only if the clock has kept pace since the one before.
import type { Client } from "../client.js";
import { fetchTime } from "../read/accounts.js";
import { sleep } from "../transport/sleep.js";

/** The chain counts whole seconds, and an answer takes a while to come. */
export const SLACK_MS = 2_000;
const READING_GAP_MS = 1_000;
const READINGS_OF_A_STILL_CLOCK = 4;

/** `at` is by `Date.now()`, which goes on while a phone sleeps. */
type Reading = { time: bigint; at: number };

/** `clockOffsetMs` is the chain's time less the device's. It is a guess until the chain's clock is seen to run. */
export type ClockSetting = { clockOffsetMs: number; isClockGuessed?: boolean };

export class ChainClock {
  setting: ClockSetting | undefined;
  /** Whether the last reading kept pace. */
  isRunning = false;
  #last: Reading | undefined;
  #movedAt = 0;

  constructor(saved?: ClockSetting) {
    this.setting = saved && { clockOffsetMs: saved.clockOffsetMs, isClockGuessed: saved.isClockGuessed };
  }

  /** In the chain's Unix milliseconds. */
  get nowMs(): number {
    return Date.now() + (this.setting?.clockOffsetMs ?? 0);
  }

  /** For how long the readings have been the same. */
  get stillForMs(): number {
    return this.#last ? this.#last.at - this.#movedAt : 0;
  }

  /** Whether the last reading was new but late. The next then tells a wrong setting from a clock that has stopped. */
  get isInDoubt(): boolean {
    return !!this.#last && this.stillForMs === 0 && this.nowMs - Number(this.#last.time) * 1_000 > SLACK_MS;
  }

  hear(time: bigint): void {
    const [last, at] = [this.#last, Date.now()];
    const clockOffsetMs = Number(time) * 1_000 - at;
    this.#last = { time, at };
    if (time !== last?.time) this.#movedAt = at;
    this.isRunning =
      !!last && time > last.time && Number(time - last.time) * 1_000 >= at - last.at - SLACK_MS;
    // The newest reading may be from a node that has just stopped. The one before it was taken while the clock ran.
    if (this.isRunning && last) this.setting = { clockOffsetMs: Number(last.time) * 1_000 - last.at };
    this.setting ??= { clockOffsetMs, isClockGuessed: true };
    // No halt makes a clock early.
    this.setting.clockOffsetMs = Math.max(this.setting.clockOffsetMs, clockOffsetMs);
  }

  /** A guess from a stopped clock is late by as long as that has stood, so the device's own time is a better one. */
  distrustGuess(): void {
    if (this.setting?.isClockGuessed) this.setting.clockOffsetMs = Math.max(this.setting.clockOffsetMs, 0);
  }
}

/** The milliseconds to add to `Date.now()` for the chain's time. Undefined if the chain's clock is standing still. */
export async function fetchClockOffset(client: Client): Promise<number | undefined> {
  const clock = new ChainClock();
  for (let readings = 0; readings < READINGS_OF_A_STILL_CLOCK; readings++) {
    if (readings > 0) await sleep(READING_GAP_MS);
    clock.hear(await fetchTime(client));
    if (clock.isRunning) return clock.setting?.clockOffsetMs;
  }
  return undefined;
}
