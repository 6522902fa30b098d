// What a door's list says of the door itself, and of a pass.
import type { Address } from "@solana/kit";
import { doorNameOf, type Pass, standingAdmissions } from "./accounts.js";
import type { OwnAdmission } from "./admit.js";
import type { Answer, Closure } from "./answers.js";
import type { GuestList } from "./watch.js";

export type Standing = Answer & { kind: "valid" | "alreadyAdmitted" };

export function closureOf(list: GuestList | undefined, door: Address, now: bigint): Closure | undefined {
  if (!list) return "notLoaded";
  const own = list.doors.find(({ address }) => address === door);
  if (own?.revoked) return "revoked";
  if (now >= list.entrance.ends) return "over";
  return own ? undefined : "notAppointed";
}

/** What is left of a pass, after the admissions that `door` has yet to send. */
export function standingOf(
  list: GuestList | undefined,
  door: Address,
  pass: Pass,
  unsent: OwnAdmission[],
): Standing {
  const seatsLeft = unsent.reduce((left, { seats }) => left - seats, pass.seats - pass.admitted);
  if (seatsLeft > 0) return { kind: "valid", pass, seatsLeft };
  const doors = list?.doors ?? [];
  const number = doors.find(({ address }) => address === door)?.number ?? 0;
  const last = [...standingAdmissions(pass), ...unsent.map((it) => ({ ...it, door: number }))]
    .sort((a, b) => Number(a.time - b.time))
    .at(-1);
  return {
    kind: "alreadyAdmitted",
    pass,
    last: last && { time: last.time, seats: last.seats, door: doorNameOf(last, doors) },
  };
}
