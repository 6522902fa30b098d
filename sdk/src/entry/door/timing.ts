// How long a door's screen stays as it is. docs/passes.md states each figure.
import { passOf, type Scan } from "./scan.js";

/** "Admit 1" is read at a glance. It is under a second, so that a queue of one scan a second can catch up. */
export const GLANCE_MS = 800;
/** Any other answer has words to read, or people to count. */
export const READING_MS = 2_000;
/** Then a green screen fades, so that it does not let the next person in. */
const GREEN_MS = 4_000;
/** Staff look away from a page that reloads. */
const RESUMED_GREEN_MS = 10_000;
/** Then staff may admit without the chain's word. */
export const CONFIRMING_MS = 4_000;
/** A question holds up scans that came before it appeared for no longer than this. */
export const QUESTION_MS = 10_000;

/** The least time for which a scan's answer stays. */
export function readingTimeOf(scan: Scan, next: Scan | undefined): number {
  const { step } = scan;
  if (step.kind !== "admitted" || step.seats > 1 || scan.isResumed) return READING_MS;
  // A scanner that reads one pass twice would otherwise turn its green to red at once.
  return next && passOf(next)?.address === step.pass.address ? READING_MS : GLANCE_MS;
}

export function greenTimeOf({ isResumed }: Scan): number {
  return isResumed ? RESUMED_GREEN_MS : GREEN_MS;
}
