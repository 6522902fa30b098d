// A door's two transactions.
import type { Address, TransactionSigner } from "@solana/kit";
import { atBoxOffice, type Client } from "../client.js";
import { getAdmitInstruction, getRecordAdmissionInstruction } from "../generated/box-office/index.js";
import { least } from "../numbers.js";
import type { Receipt } from "../send/deliver.js";
import { send } from "../send/execute.js";
import { SIGNATURE_FEE } from "../send/fees.js";
import type { Pass } from "./accounts.js";

/** An admission, as the door that made it remembers it. */
export type OwnAdmission = { id: number; pass: Address; seats: number; time: bigint };

export type DoorAccounts = { doorKey: TransactionSigner; entrance: Address; door: Address };

export const RECORDS_AT_ONCE = 12;
/** A queue is waiting. */
const CONFIRM_INTERVAL_MS = 250;
/** A notification brings the news. At a scan a second, more looks would use up a public node's limit. */
const NOTIFIED_INTERVAL_MS = 1_500;

export function newAdmissionId(): number {
  const [id = 0] = crypto.getRandomValues(new Uint32Array(1));
  return id;
}

/**
 * Refused with `AdmittedMeanwhile` if the count is no longer the one in `seen`. `isNotified` says that the caller
 * hears of changes to the pass as they happen.
 */
export function sendAdmission(
  client: Client,
  accounts: DoorAccounts,
  admission: OwnAdmission,
  seen: Pass,
  isNotified: boolean,
): Promise<Receipt> {
  const input = { ...accounts, ...admission, seen: seen.admitted };
  const sender = { ...atDoor(client), ...(isNotified && { confirmIntervalMs: NOTIFIED_INTERVAL_MS }) };
  return send(sender, { payer: accounts.doorKey }, [getAdmitInstruction(input, atBoxOffice(client))]);
}

/** For people who were let in with no network. */
export function sendRecords(
  client: Client,
  accounts: DoorAccounts,
  admissions: OwnAdmission[],
): Promise<Receipt> {
  const records = admissions.map((it) =>
    getRecordAdmissionInstruction({ ...accounts, ...it }, atBoxOffice(client)),
  );
  return send(atDoor(client), { payer: accounts.doorKey }, records);
}

/** An estimated priority fee at most doubles the cost, so that a door's funds last the night. */
function atDoor(client: Client): Client {
  return {
    ...client,
    priorityCap: least(client.priorityCap ?? 0n, SIGNATURE_FEE),
    confirmIntervalMs: Math.min(client.confirmIntervalMs, CONFIRM_INTERVAL_MS),
  };
}
