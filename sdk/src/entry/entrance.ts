// Opens an entrance, extends it, and closes it with all that it has.
import type { Address, Instruction, TransactionSigner } from "@solana/kit";
import { checkBoxOffice } from "../actions/boxOffice.js";
import { announceWarnings, WARNED, type Warned } from "../actions/onWarnings.js";
import { PROGRESS } from "../actions/optionRules.js";
import type { Warning } from "../advice/warnings.js";
import { atBoxOffice, type Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as boxOffice from "../generated/box-office/index.js";
import { checked } from "../input/options.js";
import { entranceObject, marketObject, optional, signer, time } from "../input/values.js";
import { fetchAccounts, fetchTime, inBatches } from "../read/accounts.js";
import type { Market } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import { type OnProgress, send, type Sender } from "../send/execute.js";
import { decodeAll, ENTRANCE, type Entrance, listDoors, listPasses } from "./accounts.js";
import { findEntranceAddress } from "./addresses.js";
import { fetchSharingWarnings } from "./sharing.js";

/** Seconds from an event's start to its end, unless its organiser names one. */
export const DEFAULT_EVENT_LENGTH = 86_400n;
/** Each pass brings two addresses of its own. */
const CLOSINGS_AT_ONCE = 12;

export type Organising = { organiser: TransactionSigner; onProgress?: OnProgress };

export const ORGANISING = { ...PROGRESS, organiser: signer };

/** Offers passes for a market that `organiser` created. `createEvent` does this itself. */
export async function openEntrance(
  client: Client,
  options: Organising & Warned & { market: Market; ends?: bigint },
): Promise<Receipt & { address: Address; warnings: Warning[] }> {
  const action = checked(options, { ...ORGANISING, ...WARNED, market: marketObject, ends: optional(time) });
  const { organiser, market, onProgress } = action;
  const ends = resolveEnd(market.terms.expiry, action.ends);
  await checkBoxOffice(client);
  const address = await findEntranceAddress(client, market.address);
  if (decodeAll(client, ENTRANCE, await fetchAccounts(client, [address])).length > 0) {
    throw new LastcallError("EntranceExists", `That market has an entrance already, at ${address}`);
  }
  const warnings = await fetchSharingWarnings(client, { tokenMint: market.token.mint });
  await announceWarnings(action, warnings);
  const opening = await entranceInstruction(client, organiser, market.address, ends);
  return { ...(await send(client, { payer: organiser, onProgress }, [opening])), address, warnings };
}

export function resolveEnd(starts: bigint, ends = starts + DEFAULT_EVENT_LENGTH): bigint {
  if (ends > starts && ends - starts <= boxOffice.LONGEST_EVENT) return ends;
  throw new LastcallError("InvalidEnd", "ends must be after the event's start, and within 366 days of it");
}

export async function entranceInstruction(
  client: Client,
  organiser: TransactionSigner,
  market: Address,
  ends: bigint,
): Promise<Instruction> {
  const entrance = await findEntranceAddress(client, market);
  return boxOffice.getOpenEntranceInstruction({ organiser, entrance, market, ends }, atBoxOffice(client));
}

/** For an event that runs longer or is postponed. */
export async function extendEntrance(
  client: Client,
  options: Organising & { entrance: Entrance; ends: bigint },
): Promise<Receipt> {
  const action = checked(options, { ...ORGANISING, entrance: entranceObject, ends: time });
  const input = { ...action, entrance: action.entrance.address };
  const extension = boxOffice.getExtendEntranceInstruction(input, atBoxOffice(client));
  return send(client, { payer: action.organiser, onProgress: action.onProgress }, [extension]);
}

/**
 * Closes every pass and door of an event that is over, and then its entrance. Each rent goes to whoever paid it.
 * Open to anyone; after an error, call it again.
 */
export async function closeEntrance(
  client: Client,
  options: Sender & { entrance: Entrance },
): Promise<Receipt[]> {
  const { entrance: event, ...sender } = checked(options, {
    ...PROGRESS,
    payer: signer,
    entrance: entranceObject,
  });
  const { address: entrance, organiser } = event;
  if ((await fetchTime(client)) < event.ends) {
    throw new LastcallError(
      "EventNotOver",
      "The event is not over, so its passes and doors cannot close yet",
    );
  }
  const program = atBoxOffice(client);
  const [passes, doors] = await Promise.all([listPasses(client, entrance), listDoors(client, entrance)]);
  const closings = [
    ...passes.map(({ address: pass, payer }) =>
      boxOffice.getClosePassInstruction({ entrance, pass, payer }, program),
    ),
    ...doors.map(({ address: door }) =>
      boxOffice.getCloseDoorInstruction({ entrance, door, organiser }, program),
    ),
    boxOffice.getCloseEntranceInstruction({ entrance, organiser }, program),
  ];
  const receipts: Receipt[] = [];
  for (const batch of inBatches(closings, CLOSINGS_AT_ONCE)) {
    receipts.push(await send(client, { payer: sender.payer, onProgress: sender.onProgress }, batch));
  }
  return receipts;
}
