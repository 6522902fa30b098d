// Seeded rounds, and what every parser must keep to. `./run fuzz` sets the seed and the length; CI's are fixed.
import { createHash } from "node:crypto";
import { inspect } from "node:util";
import { isLastcallError } from "@lastcall/sdk";
import { getAddressDecoder } from "@solana/kit";
import { expect, test } from "vitest";

const FIRST_SEED = BigInt(process.env.LASTCALL_FUZZ_SEED ?? 1);
const OPERATIONS = Number(process.env.LASTCALL_FUZZ_OPERATIONS ?? 40_000);
/** A round here costs about as much as this many of the engine's steps. */
const OPERATIONS_PER_ROUND = 1_000;
const MAX_MESSAGE = 600;
const MAX_REPORTED = 5;

export class Random {
  #seed;
  #draws = 0;

  constructor(seed) {
    this.#seed = seed;
  }

  bytes(length) {
    return createHash("shake256", { outputLength: length }).update(`${this.#seed} ${this.#draws++}`).digest();
  }

  below(end) {
    return this.bytes(6).readUIntLE(0, 6) % end;
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** Of any number of bits up to 64, so that small ones come as often as large. */
  u64() {
    return this.bytes(8).readBigUInt64LE() >> BigInt(this.below(64));
  }

  address() {
    return getAddressDecoder().decode(this.bytes(32));
  }
}

/** Without the form of a stack, which Vitest would print again for each fault. */
function summaryOf(error) {
  const places = error.stack?.match(/[\w.]+:\d+(?=:\d+\)?$)/gm) ?? [];
  return `${String(error).slice(0, MAX_MESSAGE)} (${places.slice(0, 4).join(", ")})`;
}

/** Runs `round(random)` for each seed. It goes on past a failure, and ends with the command that repeats each. */
export function fuzz(name, round) {
  const count = Math.ceil(OPERATIONS / OPERATIONS_PER_ROUND);
  test(`${name}: ${count} rounds from seed ${FIRST_SEED}`, { timeout: 60_000 + count * 1_000 }, async () => {
    const faults = [];
    for (let seed = FIRST_SEED; seed < FIRST_SEED + BigInt(count) && faults.length < MAX_REPORTED; seed++) {
      try {
        await round(new Random(seed));
      } catch (error) {
        faults.push(`${summaryOf(error)}\nRepeat it: ./run fuzz --sdk --seed ${seed} --operations 1`);
      }
    }
    if (faults.length > 0) throw new Error(faults.join("\n\n"));
  });
}

/** What `parse` gives, or undefined if it refuses as it should: with one short line of ours, and no secret. */
export async function valueOrRefusal(parse, { secret, isOurs = isLastcallError } = {}) {
  try {
    return await parse();
  } catch (error) {
    if (!isOurs(error)) throw error;
    expect(error.message.length).toBeLessThan(MAX_MESSAGE);
    expect(error.message).not.toMatch(/\p{Cc}/u);
    const printed = secret ? inspect(error, { depth: 9 }) : "";
    for (const part of secret?.match(/.{12}/g) ?? []) expect(printed).not.toContain(part);
    return undefined;
  }
}
