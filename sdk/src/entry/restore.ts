// Gives seats back to passes, after a door has marked them as admitted by mistake or through a leaked link.
import type { Address, Instruction } from "@solana/kit";
import { atBoxOffice, type Client } from "../client.js";
import { isLastcallError, LastcallError } from "../errors.js";
import { getRestoreSeatsInstruction } from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import { entranceObject, parseAddress, passObject } from "../input/values.js";
import type { Receipt } from "../send/deliver.js";
import { send } from "../send/execute.js";
import { type Entrance, fetchPass, listDoors, listPasses, type Pass } from "./accounts.js";
import { ORGANISING, type Organising } from "./entrance.js";
import { fullTransactions } from "./packing.js";
import {
  forgottenSeats,
  type PassesAndDoors,
  planDoorRestoration,
  planPassRestoration,
  type Restoration,
  type RestorePlan,
  SEATS_TO_RESTORE,
  seatsOf,
} from "./restorePlan.js";

/** `seats` is how many this call gave back. With nothing to give back, there is no receipt. */
export type Restored = Pick<RestorePlan, "seats" | "uncertain"> & { receipts: Receipt[] };

type Restoring = Organising & { entrance: Entrance };

const RESTORING = { ...ORGANISING, entrance: entranceObject };
/** A door in service can change passes as fast as they are read. */
const MAX_PLANS = 3;

/** What `restoreDoor` would do now. It signs nothing. */
export async function previewDoorRestoration(
  client: Client,
  options: { entrance: Entrance; key: Address },
): Promise<RestorePlan> {
  const { entrance, key } = checked(options, { entrance: entranceObject, key: parseAddress });
  return planDoorRestoration(
    await withDoors(client, entrance, await listPasses(client, entrance.address)),
    key,
  );
}

/**
 * Gives back all the seats that a door is known to have taken, even from people who did come in. Revoke the door
 * first, or it can take them again. After an error, call it again: nothing is restored twice.
 */
export async function restoreDoor(client: Client, options: Restoring & { key: Address }): Promise<Restored> {
  const action = checked(options, { ...RESTORING, key: parseAddress });
  const restored: Restored = { seats: 0, uncertain: [], receipts: [] };
  for (let plans = 1; ; plans++) {
    const { steps, uncertain } = await previewDoorRestoration(client, action);
    try {
      await carryOut(client, action, steps, restored);
      return { ...restored, uncertain };
    } catch (error) {
      if (!isLastcallError(error, "PassChanged") || plans === MAX_PLANS) throw error;
    }
  }
}

/**
 * Gives back `seats` of a pass, or all that doors took. It throws `PassChanged` unless the pass is still as given, so
 * a repeated call cannot undo a later admission.
 */
export async function restorePass(
  client: Client,
  options: Restoring & { pass: Pass; seats?: number },
): Promise<Restored> {
  const action = checked(options, { ...RESTORING, pass: passObject, seats: SEATS_TO_RESTORE });
  const { entrance, pass: seen, seats } = action;
  const pass = await fetchPass(client, entrance.address, seen.holder);
  if (pass?.address !== seen.address) {
    throw new LastcallError("PassNotFound", `This event has no pass at ${seen.address}`);
  }
  if (pass.revision !== seen.revision) {
    throw new LastcallError("PassChanged", "The pass has changed since it was read, so nothing was restored");
  }
  // The other passes, which can be megabytes, are needed only to find the doors that this one has forgotten.
  const passes = forgottenSeats(pass) > 0 ? await listPasses(client, entrance.address) : [pass];
  const { steps } = planPassRestoration(await withDoors(client, entrance, passes), pass, seats);
  const restored: Restored = { seats: 0, uncertain: [], receipts: [] };
  await carryOut(client, action, steps, restored);
  return restored;
}

/** Doors are read after passes, so that an admission in between makes a door's plan more cautious, and not less. */
async function withDoors(client: Client, entrance: Entrance, passes: Pass[]): Promise<PassesAndDoors> {
  const doors = await listDoors(client, entrance.address);
  return { passes: new Map(passes.map((pass) => [pass.address, pass])), doors };
}

/** Sends as many steps at once as fit, and adds each transaction that lands to `restored`. */
async function carryOut(
  client: Client,
  action: Restoring,
  steps: Restoration[],
  restored: Restored,
): Promise<void> {
  const { organiser: payer, onProgress } = action;
  const instructions = instructionsFor(client, action, steps);
  for (const [start, end] of fullTransactions(client, payer, instructions)) {
    restored.receipts.push(await send(client, { payer, onProgress }, instructions.slice(start, end)));
    restored.seats += seatsOf(steps.slice(start, end));
  }
}

function instructionsFor(
  client: Client,
  { organiser, entrance }: Restoring,
  steps: Restoration[],
): Instruction[] {
  const revisions = new Map<Address, bigint>();
  return steps.map(({ pass, door, seats }) => {
    // Each instruction raises its pass's revision by one.
    const revision = revisions.get(pass.address) ?? pass.revision;
    revisions.set(pass.address, revision + 1n);
    const accounts = { organiser, entrance: entrance.address, door: door.address, pass: pass.address };
    return getRestoreSeatsInstruction({ ...accounts, seats, revision }, atBoxOffice(client));
  });
}
