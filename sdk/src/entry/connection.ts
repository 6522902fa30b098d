// When a door may call itself online.
import { type ChainClock, SLACK_MS } from "./clock.js";
import { DEFAULT_POLL_INTERVAL_MS, type GuestList } from "./watch.js";

/** `connecting` is also a door that reaches its node, and whose list has yet to catch up. */
export type ConnectionState = "connecting" | "online" | "offline";

/** A door that is online has heard of every change older than this. One that polls more rarely is later by as much. */
export const HEARD_WITHIN_MS = 10_000;
/** A node that is silent for this long counts as no node. */
const SILENCE_MS = 4_000;

export class Connection {
  readonly #clock: ChainClock;
  readonly #onChange: () => void;
  /** How far a list may be behind the door's reckoning of the chain's time. */
  readonly #maxAgeMs: number;
  #isReachable: boolean | undefined;
  #silence: ReturnType<typeof setTimeout> | undefined;
  #expiry: ReturnType<typeof setTimeout> | undefined;

  /** `onChange` hears of what changes by the passing of time alone. */
  constructor(clock: ChainClock, pollIntervalMs: number | undefined, onChange: () => void) {
    this.#clock = clock;
    this.#onChange = onChange;
    this.#maxAgeMs =
      HEARD_WITHIN_MS - SLACK_MS + Math.max(0, (pollIntervalMs ?? 0) - DEFAULT_POLL_INTERVAL_MS);
  }

  /** The node answers, but its chain has halted or it is stuck. */
  get isClockStopped(): boolean {
    return this.#isReachable === true && this.#clock.stillForMs > this.#maxAgeMs;
  }

  stateWith(list: GuestList | undefined): ConnectionState {
    if (this.#isReachable === false || this.isClockStopped) return "offline";
    return this.#isReachable && this.#freshForMs(list) > 0 ? "online" : "connecting";
  }

  noteQuestion(): void {
    this.#silence ??= setTimeout(() => this.noteLoss(), SILENCE_MS);
  }

  noteAnswer(now: bigint): void {
    this.#endSilence();
    this.#isReachable = true;
    this.#clock.hear(now);
    if (this.isClockStopped) this.#clock.distrustGuess();
  }

  noteLoss(): void {
    this.#endSilence();
    this.#isReachable = false;
    this.#onChange();
  }

  noteList(list: GuestList): void {
    clearTimeout(this.#expiry);
    const freshForMs = this.#freshForMs(list);
    if (freshForMs > 0) this.#expiry = setTimeout(this.#onChange, Math.min(freshForMs + 1, 2 ** 31 - 1));
  }

  stop(): void {
    this.#endSilence();
    clearTimeout(this.#expiry);
  }

  #freshForMs(list: GuestList | undefined): number {
    return list?.asOf === undefined ? 0 : Number(list.asOf) * 1_000 + this.#maxAgeMs - this.#clock.nowMs;
  }

  #endSilence(): void {
    clearTimeout(this.#silence);
    this.#silence = undefined;
  }
}
