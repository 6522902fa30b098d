// Finds the admissions that a pass has recorded. It remembers only its last few, so older ones come from its history.
import { containsBytes, type Signature } from "@solana/kit";
import { atBoxOffice, type Client } from "../client.js";
import { ADMISSIONS_KEPT, EVENTS } from "../generated/box-office/index.js";
import { loggedBy } from "../read/logs.js";
import { fetchOutcome } from "../read/transactions.js";
import type { Admission, Pass } from "./accounts.js";
import { seatsOf, takenSeats } from "./restorePlan.js";

/** `untraced` is the most seats that can belong to admissions whose ids are not among these. */
export type RecordedIds = { ids: ReadonlySet<number>; untraced: number };

/** Anyone can name a pass in a transaction, so its history can be of any length. */
const TRANSACTIONS_READ = 100;

export function rememberedIds(pass: Pass): RecordedIds {
  const known = idsAmong(pass, pass.admissions);
  return pass.admissions.length < ADMISSIONS_KEPT ? { ...known, untraced: 0 } : known;
}

/** A node that keeps no history leaves only what the pass remembers. */
export async function fetchRecordedIds(client: Client, pass: Pass): Promise<RecordedIds> {
  const logged = await fetchLoggedAdmissions(client, pass).catch(() => []);
  // A log has an admission's seats as they were before any were restored, so it takes the remembered one's place.
  const byId = new Map([...pass.admissions, ...logged].map((it) => [it.id, it]));
  return idsAmong(pass, [...byId.values()]);
}

function idsAmong(pass: Pass, admissions: Admission[]): RecordedIds {
  const untraced = Math.max(takenSeats(pass) + pass.restored - seatsOf(admissions), 0);
  return { ids: new Set(admissions.map(({ id }) => id)), untraced };
}

async function fetchLoggedAdmissions(client: Client, pass: Pass): Promise<Admission[]> {
  const listed = await client.rpc.getSignaturesForAddress(pass.address, { limit: TRANSACTIONS_READ }).send();
  const landed = listed.filter(({ err }) => !err);
  return (await Promise.all(landed.map(({ signature }) => admissionsIn(client, signature, pass)))).flat();
}

async function admissionsIn(client: Client, signature: Signature, pass: Pass): Promise<Admission[]> {
  const { discriminator, getDecoder } = EVENTS.Admitted;
  const logs = (await fetchOutcome(client, signature))?.logs ?? [];
  return loggedBy(atBoxOffice(client).programAddress, logs)
    .filter((bytes) => containsBytes(bytes, discriminator, 0))
    .map((bytes) => getDecoder().decode(bytes, discriminator.length))
    .filter(({ entrance, holder }) => entrance === pass.entrance && holder === pass.holder)
    .map(({ admission }) => admission);
}
