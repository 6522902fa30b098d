// Sorts a handover's admissions into those to record, those that the chain has, and those that it cannot take.
import type { Address } from "@solana/kit";
import type { Client } from "../client.js";
import { fetchAccounts } from "../read/accounts.js";
import { decodeAll, type Door, type Entrance, fetchEntrance, PASS, type Pass } from "./accounts.js";
import type { OwnAdmission } from "./admit.js";
import { fetchDoor } from "./doors.js";
import { type Handover, handoverObject } from "./handoverFile.js";
import { fetchRecordedIds, type RecordedIds, rememberedIds } from "./recordedIds.js";
import { seatsOf } from "./restorePlan.js";

export type RefusedAdmission = OwnAdmission & {
  /**
   * - `no_pass`: the pass has closed, or is not this event's.
   * - `bad_seats`: the admission is of no seats, or of more than the pass has in all.
   * - `untraceable`: it may be one that the pass has forgotten, and the node lacks the history that would tell.
   */
  reason: "no_pass" | "bad_seats" | "untraceable";
};

/** Each of the handover's admissions is in one of `pending`, `already` and `refused`, the oldest first. */
export type HandoverPlan = {
  entrance: Entrance;
  door: Door;
  pending: OwnAdmission[];
  already: OwnAdmission[];
  refused: RefusedAdmission[];
  /** The passes that `pending` would take beyond their seats, each with the excess that it would gain. */
  conflicts: { pass: Pass; excess: number }[];
};

type Standing = "pending" | "already" | RefusedAdmission["reason"];

/** What `recordHandover` would do now. It signs nothing. */
export async function previewHandover(client: Client, given: Handover): Promise<HandoverPlan> {
  const handover = handoverObject(given, "handover");
  const entrance = await fetchEntrance(client, handover.entrance);
  const door = await fetchDoor(client, { entrance, key: handover.door });
  // A door sends in this order too, so what a pass has of its rows is always their first part.
  const rows = [...handover.admissions].sort((a, b) => Number(a.time - b.time) || a.id - b.id);
  const byPass = new Map<Address, OwnAdmission[]>(rows.map(({ pass }) => [pass, []]));
  for (const row of rows) byPass.get(row.pass)?.push(row);

  const plan: HandoverPlan = { entrance, door, pending: [], already: [], refused: [], conflicts: [] };
  const standings = new Map<OwnAdmission, Standing>();
  for (const pass of decodeAll(client, PASS, await fetchAccounts(client, [...byPass.keys()]))) {
    if (pass.entrance !== entrance.address) continue;
    const own = byPass.get(pass.address) ?? [];
    const judged = judge(pass, own, await idsFor(client, pass, own));
    for (const [row, standing] of judged) standings.set(row, standing);
    const excess = pass.admitted + seatsOf(own.filter((it) => judged.get(it) === "pending")) - pass.seats;
    if (excess > 0) plan.conflicts.push({ pass, excess });
  }
  for (const row of rows) {
    const standing = standings.get(row) ?? "no_pass";
    if (standing === "pending" || standing === "already") plan[standing].push(row);
    else plan.refused.push({ ...row, reason: standing });
  }
  return plan;
}

/** History costs a request for each transaction, so it is read only if the pass itself leaves a doubt. */
async function idsFor(client: Client, pass: Pass, rows: OwnAdmission[]): Promise<RecordedIds> {
  const remembered = rememberedIds(pass);
  const isInDoubt = rows.some(({ id, seats }) => !remembered.ids.has(id) && seats <= remembered.untraced);
  return isInDoubt ? fetchRecordedIds(client, pass) : remembered;
}

function judge(
  pass: Pass,
  rows: OwnAdmission[],
  { ids, untraced }: RecordedIds,
): Map<OwnAdmission, Standing> {
  const isValid = ({ seats }: OwnAdmission): boolean => seats > 0 && seats <= pass.seats;
  const latestKnown = rows.map(({ id }) => ids.has(id)).lastIndexOf(true);
  // Rows are recorded in order, so if the first cannot be among the untraced seats, neither can any other.
  const isUntraceable = latestKnown < 0 && (rows.find(isValid)?.seats ?? 0) <= untraced;
  const seen = new Set(ids);
  const standingOf = (row: OwnAdmission, place: number): Standing => {
    if (seen.has(row.id)) return "already";
    if (!isValid(row)) return "bad_seats";
    if (isUntraceable) return "untraceable";
    seen.add(row.id);
    return place < latestKnown && row.seats <= untraced ? "already" : "pending";
  };
  return new Map(rows.map((row, place) => [row, standingOf(row, place)]));
}
