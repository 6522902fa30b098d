// The newest confirmed slot that a client has seen, which no later answer may be older than. A false answer or a
// reset of the chain leaves a slot that no server will reach, so one that all of them refuse is given up.
import { isU64 } from "./shapes.js";

/** About seven minutes. A server calls itself unhealthy long before it is this far behind. */
const FAR_SLOTS = 1_000n;
/** Several servers may answer at one URL, so one that is far behind proves nothing. */
const FAR_REFUSALS = 5;
/** By then even a server that lags has what the client wrote. */
const MAX_REFUSED_MS = 60_000;

export class SlotFloor {
  #slot = 0n;
  #previous: bigint | undefined;
  /** Since any server last showed that it has reached the slot. */
  #refusedSince: number | undefined;
  #timesReached = 0;

  note(slot: unknown): void {
    if (!isU64(slot) || slot < this.#slot) return;
    if (slot > this.#slot && this.#slot > 0n) this.#previous = this.#slot;
    this.#slot = BigInt(slot);
    this.#refusedSince = undefined;
    this.#timesReached++;
  }

  /** The floor for one request. It does not rise between tries, or a slower server could never catch up. */
  hold(): { slot: () => bigint; refused: (serverSlot: bigint | undefined) => void } {
    let [slot, timesReached, farRefusals] = [this.#slot, this.#timesReached, 0];
    return {
      slot: () => (slot = slot < this.#slot ? slot : this.#slot),
      refused: (serverSlot = this.#previous) => {
        if (slot === 0n || slot > this.#slot) return;
        if (timesReached !== this.#timesReached) [timesReached, farRefusals] = [this.#timesReached, 0];
        farRefusals = serverSlot !== undefined && slot - serverSlot > FAR_SLOTS ? farRefusals + 1 : 0;
        this.#refusedSince ??= performance.now();
        if (farRefusals >= FAR_REFUSALS || performance.now() - this.#refusedSince >= MAX_REFUSED_MS) {
          [this.#slot, this.#previous, this.#refusedSince] = [0n, undefined, undefined];
        }
      },
    };
  }
}
