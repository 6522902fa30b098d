// Gives up on an answer that has stopped or crawls, and waits for a large one that keeps coming.
import { BadAnswer, LEAST_BYTES_A_SECOND, MAX_ANSWER_MS, MAX_SILENCE_MS } from "./limits.js";

/** `onBytes` hears how much of the answer has come so far. */
export type Watched = { signal: AbortSignal; onBytes: (total: number) => void };

/** Rejects in time even if `request` ignores its signal. */
export async function patiently<Result>(request: (watched: Watched) => Promise<Result>): Promise<Result> {
  const [controller, start] = [new AbortController(), performance.now()];
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await new Promise<Result>((resolve, reject) => {
      function giveUp(reason: BadAnswer): void {
        reject(reason);
        controller.abort(reason);
      }
      function onBytes(total: number): void {
        const allowedMs = Math.min(MAX_SILENCE_MS + (total * 1_000) / LEAST_BYTES_A_SECOND, MAX_ANSWER_MS);
        const leftMs = allowedMs - (performance.now() - start);
        clearTimeout(timer);
        timer = setTimeout(
          () => giveUp(total > 0 && leftMs < MAX_SILENCE_MS ? tooSlow(total, allowedMs) : silent()),
          Math.min(leftMs, MAX_SILENCE_MS),
        );
      }
      onBytes(0);
      request({ signal: controller.signal, onBytes }).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
  }
}

function silent(): BadAnswer {
  return new BadAnswer("silent", `did not answer for ${MAX_SILENCE_MS / 1_000} s`);
}

function tooSlow(bytes: number, milliseconds: number): BadAnswer {
  const seconds = Math.round(milliseconds / 1_000);
  return new BadAnswer("slow", `answered too slowly: ${bytes} bytes in ${seconds} s, and no end`);
}
