// Records a handover's admissions under the name of the door that made them.
import { atBoxOffice, type Client } from "../client.js";
import { getRecordHandoverInstruction } from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import type { Receipt } from "../send/deliver.js";
import { send } from "../send/execute.js";
import type { OwnAdmission } from "./admit.js";
import { ORGANISING, type Organising } from "./entrance.js";
import { type Handover, handoverObject } from "./handoverFile.js";
import { type HandoverPlan, previewHandover } from "./handoverPlan.js";
import { fullTransactions } from "./packing.js";

/** Each of the handover's admissions is in one of the three lists. With nothing to record, there is no receipt. */
export type RecordedHandover = Pick<HandoverPlan, "already" | "refused"> & {
  recorded: OwnAdmission[];
  receipts: Receipt[];
};

/** Works for a revoked door, and after the end. After an error, call it again: nothing is recorded twice. */
export async function recordHandover(
  client: Client,
  options: Organising & { handover: Handover },
): Promise<RecordedHandover> {
  const { organiser, handover, onProgress } = checked(options, { ...ORGANISING, handover: handoverObject });
  const { entrance, door, pending, already, refused } = await previewHandover(client, handover);
  const accounts = { organiser, entrance: entrance.address, door: door.address };
  const records = pending.map((it) =>
    getRecordHandoverInstruction({ ...accounts, ...it }, atBoxOffice(client)),
  );
  const receipts: Receipt[] = [];
  for (const [start, end] of fullTransactions(client, organiser, records)) {
    receipts.push(await send(client, { payer: organiser, onProgress }, records.slice(start, end)));
  }
  return { recorded: pending, already, refused, receipts };
}
