// Seeded random nights at two or three doors. support/nights/checks.js has what must hold after every step.
import { expect, test } from "vitest";
import { playNight } from "../support/nights/night.js";

const given = process.env.LASTCALL_SEEDS;
const [first, end] = (given ?? "0..12").split("..").map(Number);
const seeds = Array.from({ length: end - first }, (_, index) => first + index);
const reached = new Set();

test.for(seeds)("a random night, from seed %i", (seed) => playNight(seed, reached));

test.skipIf(given)("the nights met every situation", () => {
  expect([...reached]).toEqual(
    expect.arrayContaining([
      ...["confirmed", "unconfirmed", "admitted resumed", "interrupted resumed", "skipped", "revoked"],
      ...["alreadyAdmitted", "alreadyAdmitted unchecked", "forged", "forged unchecked", "stale", "notAPass"],
      ...["clock stopped", "handover after a revocation", "handover with no SOL"],
    ]),
  );
});
