import { LastcallError } from "@lastcall/sdk";
import { getAddressDecoder, getBase58Decoder } from "@solana/kit";
import { afterEach, expect, test, vi } from "vitest";
import { describeAdmissions } from "../../src/entry/entrance/Conflicts.tsx";
import { hasLostPasses, trackGuestList } from "../../src/entry/entrance/guestList.ts";
import { readLaterEnd } from "../../src/entry/entrance/laterEnd.ts";
import { findNamesake } from "../../src/entry/entrance/namesake.ts";
import { searchPasses } from "../../src/entry/entrance/search.ts";
import { toDateInput } from "../../src/lib/dateInput.ts";
import { shorten } from "../../src/lib/format.ts";
import { DAY } from "../../src/lib/time.ts";

const NOW = 1_800_000_000n;
const addressOf = (byte) => getAddressDecoder().decode(new Uint8Array(32).fill(byte));

afterEach(() => vi.useRealTimers());

/** `poll` lets five seconds pass, and gives a list with these times. */
function track() {
  vi.useFakeTimers();
  const tracked = { state: {} };
  const [{ onChange, onError }] = trackGuestList((state) => (tracked.state = state));
  function poll(now, asOf = now) {
    vi.advanceTimersByTime(5_000);
    onChange({ now: NOW + now, asOf: NOW + asOf }, []);
    return tracked.state.isOutOfDate;
  }
  return { tracked, poll, onError };
}

test("a list is out of date while its node is silent, stands still, or is ahead of it", () => {
  const { tracked, poll } = track();
  expect([0n, 5n, 10n, 15n, 20n].map((now) => poll(now))).not.toContain(true);
  vi.advanceTimersByTime(15_000);
  expect(tracked.state.isOutOfDate).toBe(true);
  expect([40n, 40n, 40n, 40n, 40n, 45n].map((now) => poll(now))).toEqual([
    false,
    false,
    false,
    true,
    true,
    false,
  ]);
  expect([poll(70n, 50n), poll(75n)]).toEqual([true, false]);
});

test("a list stays through a failed read, but not through its closing", () => {
  const { tracked, poll, onError } = track();
  const gone = new LastcallError("EntranceNotFound", "");
  onError(gone);
  expect(tracked.state.hasClosed).toBeUndefined();
  poll(0n);
  onError(new LastcallError("RpcUnavailable", ""));
  expect(tracked.state).toMatchObject({ list: { now: NOW }, isOutOfDate: true });
  expect([poll(0n), poll(10n)]).toEqual([true, false]);
  onError(gone);
  expect(tracked.state).toMatchObject({ list: undefined, hasClosed: true });
});

test("only after the end do missing seats mean that passes have closed", () => {
  const list = (now, seats) => ({
    now,
    entrance: { ends: NOW, seats },
    passes: new Map([[0, { seats: 2 }]]),
  });
  expect([list(NOW, 3n), list(NOW, 2n), list(NOW - 1n, 3n)].map(hasLostPasses)).toEqual([true, false, false]);
});

test.each([
  ["north GATE", "North gate"],
  [" North \u00a0 gate\t", "North gate"],
  ["North\u200b gate\u200f", "North gate"],
  ["Ｎｏｒｔｈ ｇａｔｅ", "North gate"],
  ["Entre\u0301e", "Entrée"],
  ["North gate 2", undefined],
  ["Entree", undefined],
])("the door's name %j is taken for %j", (name, namesake) => {
  expect(findNamesake(name, [{ name: "North gate" }, { name: "Entrée" }])?.name).toBe(namesake);
});

test.each([
  [-DAY, /^The end can only move later than /],
  [0n, /^The end can only move later than /],
  [60n, undefined],
  [365n * DAY, undefined],
  [365n * DAY + 60n, /^The latest that it can end is /],
])("an end moved by %s seconds", (change, error) => {
  const reading = readLaterEnd(toDateInput(NOW + change), { starts: NOW - DAY, ends: NOW });
  expect(reading).toEqual(error ? { error: expect.stringMatching(error) } : { value: NOW + change });
});

const passes = [7, 8].map((byte) => ({ holder: addressOf(byte), address: addressOf(byte + 100) }));
const [{ holder, address }] = passes;

test.each([
  ` ${holder}\n`,
  `\u200e${holder}`,
  holder.slice(0, 5).toLowerCase(),
  shorten(holder),
  `(${holder}).`,
  address,
])("%j finds its pass", (typed) => expect(searchPasses(passes, typed)).toEqual({ passes: [passes[0]] }));

test.each([
  [` ${addressOf(9)} `, "That wallet has no pass for this event"],
  ["zzz", "No wallet that begins like that has a pass for this event"],
  ["ann@example.com", "That is not a Solana address"],
  [getBase58Decoder().decode(new Uint8Array(64).fill(7)), expect.stringContaining("may be a secret key")],
])("a search for %j says why it finds nothing", (typed, message) => {
  expect(searchPasses(passes, typed)).toEqual({ passes: [], message });
});

test("a pass's doors are marked as cut if it has forgotten some", () => {
  const describe = (admitted, seats) =>
    describeAdmissions({ admitted, excess: 1, admissions: [{ door: 0, seats, time: NOW }] }, [
      { number: 0, name: "North\u200f" },
    ]);
  expect(describe(1, 2)).toMatch(/^2 at \u2068?North\u200f\u2069?, [^;]+$/);
  expect(describe(4, 2)).toMatch(/; 3 earlier, not listed$/);
  expect(describe(1, 0)).toBe("2 earlier, not listed");
});
