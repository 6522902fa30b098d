// Whether a list of passes has missed a change. An entrance holds the sum of its passes' revisions.
import type { Address } from "@solana/kit";
import type { Entrance, Pass } from "./accounts.js";

/**
 * One reading of the entrance, against the passes as they were known before it was asked for. A change that came
 * after the reading must not count, since it would make up for one that was missed.
 */
export class Audit {
  /** Undefined until the node has answered. */
  reading: { entrance: Entrance; now: bigint; slot: bigint } | undefined;
  readonly #before: ReadonlyMap<Address, Pass>;
  readonly #notified: { pass: Pass; slot: bigint }[] = [];

  constructor(
    readonly number: number,
    before: ReadonlyMap<Address, Pass>,
  ) {
    this.#before = before;
  }

  /** A notification can arrive after the reading that already counts it. */
  hear(pass: Pass, slot: bigint): void {
    this.#notified.push({ pass, slot });
  }

  get isPassed(): boolean {
    if (!this.reading) return false;
    const { entrance, now, slot } = this.reading;
    // Passes close after the end, and take their revisions with them.
    if (now >= entrance.ends && this.#before.size > entrance.passes) return false;
    const revisions = new Map<Address, bigint>();
    let sum = 0n;
    for (const { revision } of this.#before.values()) sum += revision;
    for (const { pass } of this.#notified.filter((it) => it.slot <= slot)) {
      const counted = revisions.get(pass.address) ?? this.#before.get(pass.address)?.revision ?? 0n;
      if (pass.revision <= counted) continue;
      sum += pass.revision - counted;
      revisions.set(pass.address, pass.revision);
    }
    return sum >= entrance.revisions;
  }
}
