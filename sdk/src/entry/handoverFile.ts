// A handover's text. It holds no secret, and the Rust client reads the same format.
import type { Address } from "@solana/kit";
import { isLastcallError, LastcallError } from "../errors.js";
import { listOf, shaped } from "../input/options.js";
import { duration, integer, isObject, parseAddress, type Rule, text } from "../input/values.js";
import type { OwnAdmission } from "./admit.js";

/** `door` is the address of the door's key. */
export type Handover = { entrance: Address; door: Address; admissions: OwnAdmission[] };

export const MAX_HANDOVER_BYTES = 2_000_000;
export const MAX_HANDOVER_ADMISSIONS = 10_000;

const FORMAT = 1;
const u32 = integer(0, 2 ** 32 - 1);
const writtenTime = integer(0, Number.MAX_SAFE_INTEGER);

function handoverWith(timeRule: Rule<bigint>): Rule<Handover> {
  const rows = listOf(shaped<OwnAdmission>({ pass: parseAddress, id: u32, seats: u32, time: timeRule }));
  const admissions: Rule = (value, name) => {
    if (!Array.isArray(value) || value.length <= MAX_HANDOVER_ADMISSIONS) return rows(value, name);
    throw new LastcallError("InvalidOption", `${name} must have at most ${MAX_HANDOVER_ADMISSIONS} rows`);
  };
  return shaped<Handover>({ entrance: parseAddress, door: parseAddress, admissions });
}

export const handoverObject = handoverWith(duration);
const writtenHandover = handoverWith((value, name) => BigInt(writtenTime(value, name)));

export function writeHandover(handover: Handover): string {
  const { entrance, door, admissions } = handoverObject(handover, "handover");
  const rows = admissions.map(({ pass, id, seats, time }) => ({ pass, id, seats, time: Number(time) }));
  return JSON.stringify({ format: FORMAT, entrance, door, admissions: rows });
}

/** Throws `NotAHandover`. The error never repeats the text, which may be a door's link pasted by mistake. */
export function readHandover(written: string): Handover {
  const { format, ...fields } = parse(text(written, "text"));
  if (typeof format !== "number") throw notAHandover("It names no format");
  if (format !== FORMAT) throw notAHandover(`Its format is ${format}, and this version reads ${FORMAT}`);
  try {
    const { entrance, door, admissions } = writtenHandover(fields, "");
    const rows = admissions.map(({ pass, id, seats, time }) => ({ pass, id, seats, time }));
    return { entrance, door, admissions: rows };
  } catch (error) {
    throw isLastcallError(error) ? notAHandover(`Its ${error.message.slice(0, 200)}`) : error;
  }
}

function parse(written: string): Record<string, unknown> {
  // No character takes less than a byte, so a huge text is refused before it is encoded.
  if (written.length > MAX_HANDOVER_BYTES || new TextEncoder().encode(written).length > MAX_HANDOVER_BYTES) {
    throw notAHandover(`It is over ${MAX_HANDOVER_BYTES.toLocaleString("en-US")} bytes long`);
  }
  // A byte-order mark counts as white space here.
  const json = written.trim();
  if (json === "") throw notAHandover("It is empty");
  try {
    const parsed: unknown = JSON.parse(json);
    return isObject(parsed) ? parsed : {};
  } catch {
    throw notAHandover(
      json.includes('"format"') ? "Part of it was lost or changed" : "It is some other text",
    );
  }
}

function notAHandover(reason: string): LastcallError {
  return new LastcallError("NotAHandover", `That is not a door's handover. ${reason}`);
}
