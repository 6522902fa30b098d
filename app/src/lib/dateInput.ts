// The text of a date field. It is what `<input type="datetime-local">` holds, in the reader's time zone, and for a
// time that the clocks show twice, a word after it for which is meant: "2027-11-07T01:30 second".
import type { Reading } from "./input";
import { dateOf, DAY, formatStart } from "./time";

export const TURNS = ["first", "second"] as const;
export type Turn = (typeof TURNS)[number];

const WALL_TIME = /^[1-9]\d{3}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d{1,3})?)?$/;
const ODD_YEAR = /^(\d{5,}|0\d{3})-/;

export function splitDateInput(text: string): { wall: string; turn: Turn | undefined } {
  const [wall = "", word] = text.split(" ");
  return { wall, turn: TURNS.find((turn) => turn === word) };
}

export function joinDateInput(wall: string, turn: Turn): string {
  return `${wall} ${turn}`;
}

/** Text that `readDate` reads back as `time`, to the minute. */
export function toDateInput(time: bigint): string {
  const date = dateOf(time + offsetAt(time));
  if (Number.isNaN(date.getTime())) return "";
  const wall = date.toISOString().slice(0, 16);
  const [, second] = timesShowing(wall) ?? [];
  return second === undefined ? wall : joinDateInput(wall, time < second ? "first" : "second");
}

/** A browser holds no text for a date that is half filled or does not exist, so an empty field is refused too. */
export function readDate(text: string): Reading {
  const { wall, turn } = splitDateInput(text);
  if (ODD_YEAR.test(wall)) return { error: "That date cannot be read. Give the year in four digits" };
  const times = timesShowing(wall);
  if (!times) return { error: "That date cannot be read. Fill in every part, with a day that the month has" };
  if (times.length === 0) {
    const after = formatStart(BigInt(Math.floor(Date.parse(wall) / 1_000)));
    return { error: `The clocks change then, and skip that time. Choose another, such as ${after}` };
  }
  if (times.length === 1) return { value: times[0] };
  if (turn) return { value: times[TURNS.indexOf(turn)] };
  return { error: "The clocks change then, so that time comes twice. Choose which you mean" };
}

export function readFutureDate(text: string, now: bigint): Reading {
  const date = readDate(text);
  return date.value !== undefined && date.value <= now ? { error: "Choose a time in the future" } : date;
}

/** When the reader's clocks show `wall`: never, once or twice, in order. Undefined if it is no date. */
export function timesShowing(wall: string): bigint[] | undefined {
  const inUtc = new Date(WALL_TIME.test(wall) ? `${wall}Z` : NaN);
  // Date takes 30 February for a day in March.
  if (Number.isNaN(inUtc.getTime()) || !inUtc.toISOString().startsWith(wall)) return undefined;
  const shown = BigInt(Math.floor(inUtc.getTime() / 1_000));
  const offsets = new Set([offsetAt(shown - DAY), offsetAt(shown + DAY)]);
  return [...offsets].map((offset) => shown - offset).filter((time) => time + offsetAt(time) === shown);
}

/** The seconds by which the reader's clocks are ahead of UTC. */
function offsetAt(time: bigint): bigint {
  return BigInt(Math.round(-dateOf(time).getTimezoneOffset() * 60) || 0);
}
