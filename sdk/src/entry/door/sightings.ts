// A camera reads a code in every frame. This tells a phone that is still held up from a new scan.
import type { Address } from "@solana/kit";
import { readScan } from "../passCode.js";
import { passOf, type Scan } from "./scan.js";

/** A fan holds a phone up for longer than it takes to let them in, and may lower it for a moment. */
const OUT_OF_SIGHT_MS = 2_000;

export class Sightings {
  readonly #entrance: Address;
  /** When each scan's code was last in sight, or its answer last unread. */
  readonly #seenAt = new Map<Scan, number>();
  readonly #holders = new WeakMap<Pick<Scan, "text">, string[]>();

  constructor(entrance: Address) {
    this.#entrance = entrance;
  }

  note(scan: Scan): void {
    this.#seenAt.set(scan, performance.now());
  }

  /** The scan of which this frame shows more. */
  find(frame: Pick<Scan, "text">): Scan | undefined {
    for (const [scan, seenAt] of this.#seenAt) {
      // A live code may follow a screenshot of the same pass at once.
      const isGenuine = scan.step.kind === "checking" || passOf(scan) !== undefined;
      if (scan.isRead && performance.now() - seenAt >= OUT_OF_SIGHT_MS) this.#seenAt.delete(scan);
      else if (scan.text === frame.text || (isGenuine && this.nameOnePass(scan, frame))) return scan;
    }
    return undefined;
  }

  /** Whether two texts claim to be of one pass. A code renews itself, and keeps only its holder's first bytes. */
  nameOnePass(a: Pick<Scan, "text">, b: Pick<Scan, "text">): boolean {
    return this.#holdersOf(a).some((holder) => this.#holdersOf(b).includes(holder));
  }

  #holdersOf(scan: Pick<Scan, "text">): string[] {
    const holders =
      this.#holders.get(scan) ??
      readScan(scan.text, this.#entrance).flatMap((it) => ("kind" in it ? [] : [it.holder.join()]));
    this.#holders.set(scan, holders);
    return holders;
  }
}
