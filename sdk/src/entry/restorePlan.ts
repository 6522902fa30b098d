// Works out which door gives back which seats. A pass remembers only its last few admissions, so its older seats are
// matched with the doors whose counts exceed what all passes remember of them. The Rust client plans alike.
import type { Address } from "@solana/kit";
import { LastcallError } from "../errors.js";
import { integer, optional, parseAddress, passObject } from "../input/values.js";
import { byIssue, type Door, type Pass, standingAdmissions } from "./accounts.js";

/** All of an event's passes and doors, as `watchEntrance` gives them. */
export type PassesAndDoors = { passes: ReadonlyMap<Address, Pass>; doors: readonly Door[] };

/** One instruction, which undoes `seats` that `door` took from `pass`. */
export type Restoration = { pass: Pass; door: Door; seats: number };

export type RestorePlan = {
  steps: Restoration[];
  /** The sum of the steps' seats. */
  seats: number;
  /** Passes whose older seats either this door or another took. Only the organiser can decide on those. */
  uncertain: Pass[];
};

/** An excess can take a pass past its seats, as far as a u32 goes. */
export const SEATS_TO_RESTORE = optional(integer(1, 2 ** 32 - 1));

/** Gives back every seat that the door with this key is known to have taken, from the oldest pass on. */
export function planDoorRestoration(list: PassesAndDoors, key: Address): RestorePlan {
  key = parseAddress(key, "key");
  const door = list.doors.find((it) => it.key === key);
  if (!door) throw new LastcallError("DoorNotFound", `The key ${key} is not a door of this event`);
  const unlisted = unlistedSeats(list);
  let ownUnlisted = unlisted.get(door) ?? 0;
  const othersUnlisted = sum([...unlisted.values()]) - ownUnlisted;

  const steps: Restoration[] = [];
  const unexplained: Pass[] = [];
  for (const pass of [...list.passes.values()].sort(byIssue)) {
    const forgotten = forgottenSeats(pass);
    // Whatever the other doors cannot have taken was this one's.
    const deduced = Math.min(Math.max(forgotten - othersUnlisted, 0), ownUnlisted);
    ownUnlisted -= deduced;
    const seats = deduced + seatsOf(pass.admissions.filter((it) => it.door === door.number));
    if (seats > 0) steps.push({ pass, door, seats });
    if (forgotten > deduced) unexplained.push(pass);
  }
  return { steps, seats: seatsOf(steps), uncertain: ownUnlisted > 0 ? unexplained : [] };
}

/**
 * Gives back `seats` of a pass, or all that were taken. Its admissions are undone newest first. Older seats are
 * charged to doors that no pass accounts for, revoked ones first.
 */
export function planPassRestoration(list: PassesAndDoors, pass: Pass, seats?: number): RestorePlan {
  passObject(pass, "pass");
  const taken = takenSeats(pass);
  const wanted = SEATS_TO_RESTORE(seats, "seats") ?? taken;
  if (wanted > taken) {
    throw new LastcallError("InvalidRestoration", `seats must be at most ${taken}, which doors have taken`);
  }
  const remembered = standingAdmissions(pass)
    .reverse()
    .map((it) => [list.doors.find(({ number }) => number === it.door), it.seats] as const);
  const suspects = [...unlistedSeats(list)].sort(
    ([a], [b]) => Number(b.revoked) - Number(a.revoked) || a.number - b.number,
  );

  const charged = new Map<Door, number>();
  let left = wanted;
  for (const [door, most] of [...remembered, ...suspects]) {
    const part = Math.min(most, left);
    if (part === 0) continue;
    if (!door) break;
    charged.set(door, (charged.get(door) ?? 0) + part);
    left -= part;
  }
  if (left > 0) throw new LastcallError("DoorNotFound", "A door that took these seats has been closed");
  const steps = [...charged].map(([door, seats]) => ({ pass, door, seats }));
  return { steps, seats: wanted, uncertain: [] };
}

/** The seats admitted, with any excess. */
export function takenSeats({ admitted, excess }: Pass): number {
  return admitted + excess;
}

/** The seats taken by admissions that the pass no longer remembers. */
export function forgottenSeats(pass: Pass): number {
  return Math.max(takenSeats(pass) - seatsOf(pass.admissions), 0);
}

/** For each door, the seats that it took and that no pass remembers. */
function unlistedSeats({ passes, doors }: PassesAndDoors): Map<Door, number> {
  const listed = new Map<number, number>();
  for (const { admissions } of passes.values()) {
    for (const { door, seats } of admissions) listed.set(door, (listed.get(door) ?? 0) + seats);
  }
  // A live list can hear of a pass's change before its door's.
  return new Map(doors.map((it) => [it, Math.max(Number(it.admitted) - (listed.get(it.number) ?? 0), 0)]));
}

const sum = (counts: number[]): number => counts.reduce((total, each) => total + each, 0);
export const seatsOf = (parts: readonly { seats: number }[]): number => sum(parts.map(({ seats }) => seats));
