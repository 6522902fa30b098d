// The names of markets, events and doors: which ones are accepted, and how a stranger's is shown and compared.
import { LastcallError } from "../errors.js";
import { MAX_DOOR_NAME_BYTES } from "../generated/box-office/index.js";
import { REFUSALS } from "../generated/index.js";
import { type Rule, text } from "./values.js";

/** The most that a market's or an event's name can take, in UTF-8. */
export const MAX_NAME_BYTES = 64;
/** Splitting text into characters is slow, so a longer name's excess is given as "at least". */
const MAX_COUNTED = 1_000;

/** Symbols and letters that are drawn as a gap, though Unicode calls them neither spaces nor ignorable. */
const GAP = /[\s\u0085\u2800\u303f\ufffc\u{13441}\u{13442}\u{1d159}]+/gu;
const IGNORABLE = /[\p{Default_Ignorable_Code_Point}\p{Cf}]/gu;
/** A mark alone is no letter: most need one to sit on. */
const SOMETHING_TO_SEE = /[^ \p{M}\p{Cc}]/u;
/** Control codes, and the right-to-left override, whose usual purpose is to make a name read as another. */
const DISGUISE = /[\p{Cc}\u202e]/gu;
/** Codes that open or close a run of one direction. A name could leave one open, or close the page's own. */
const DIRECTION_RUN = /[\u202a-\u202d\u2066-\u2069]/gu;

/** Why `name` cannot be given to something whose name holds `maxBytes`, or undefined if it can. */
export function nameFault(name: string, maxBytes: number = MAX_NAME_BYTES): string | undefined {
  if (isBlank(text(name, "name"))) return "That name has nothing to see. Use a letter, a digit or a symbol";
  if (name.includes("\0")) return "That name has a NUL character in it";
  const excess = countExcess(name.slice(0, MAX_COUNTED), maxBytes);
  if (excess === 0) return undefined;
  const bound = name.length > MAX_COUNTED ? "at least " : "";
  return `That name is too long by ${bound}${excess} character${excess === 1 ? "" : "s"}`;
}

/**
 * A name from the chain, made fit to show: on one line, and with no code that outlasts it. Direction marks, joiners
 * and emoji stay. It is empty if there is nothing to see.
 */
export function shownName(name: string): string {
  if (isBlank(text(name, "name"))) return "";
  return name.replace(DIRECTION_RUN, "").replace(GAP, " ").replace(DISGUISE, "\uFFFD").trim();
}

/** What names have in common if they differ only in case, width, spacing or invisible characters. */
export function foldName(name: string): string {
  return withoutUnseen(text(name, "name")).normalize("NFKC").toLowerCase();
}

export const marketName: Rule<string> = (value, option) => {
  const fault = nameFault(text(value, option));
  if (!fault) return value as string;
  // The error keeps the number that the program gives such a name, which callers may test.
  const [number] = Object.entries(REFUSALS).find(([, { name }]) => name === "InvalidName") ?? [];
  throw new LastcallError("InvalidName", withLimit(fault, MAX_NAME_BYTES), { number: Number(number) });
};

export const doorName: Rule<string> = (value, option) => {
  const fault = nameFault(text(value, option), MAX_DOOR_NAME_BYTES);
  if (fault) throw new LastcallError("InvalidDoorName", withLimit(fault, MAX_DOOR_NAME_BYTES));
  return value as string;
};

/** A form shows the fault alone. A program's author needs the limit too. */
function withLimit(fault: string, maxBytes: number): string {
  return `${fault}. A name must be 1 to ${maxBytes} bytes long, in UTF-8`;
}

function withoutUnseen(name: string): string {
  return name.replace(IGNORABLE, "").replace(GAP, " ").trim();
}

function isBlank(name: string): boolean {
  return !SOMETHING_TO_SEE.test(withoutUnseen(name));
}

/** How many characters must go from the end. A family emoji, or a letter with its accents, is one. */
function countExcess(name: string, maxBytes: number): number {
  const encoder = new TextEncoder();
  let bytes = 0;
  return charactersOf(name).filter((character) => (bytes += encoder.encode(character).length) > maxBytes)
    .length;
}

function charactersOf(name: string): string[] {
  // Firefox has a segmenter only from version 125.
  if (typeof Intl.Segmenter !== "function") return Array.from(name);
  return Array.from(new Intl.Segmenter().segment(name), ({ segment }) => segment);
}
