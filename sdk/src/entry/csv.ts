// An event's passes for a spreadsheet. The CLI writes the same file.
import { byIssue, type Door, doorNameOf, type Entrance, type Pass, standingAdmissions } from "./accounts.js";
import { forgottenSeats } from "./restorePlan.js";

/** The byte-order mark makes Excel read UTF-8. */
const HEADER = "\uFEFFevent,pass,holder,seats,admitted,excess,issued,last_admitted,doors,restored";
/** What a spreadsheet reads as a value though it begins with a letter, if a date or nothing follows. */
const VALUE = /^(true|false|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(\s*$|.*\d)/is;

/** Ends the `doors` cell of a pass that has forgotten some of its admissions. */
const CUT = "earlier ones not listed";

/** A row for each pass, the oldest first. */
export function passesToCsv(entrance: Entrance, passes: Iterable<Pass>, doors: readonly Door[]): string {
  const rows = [...passes].sort(byIssue).map((pass) => {
    const { address, holder, seats, admitted, excess, issued } = pass;
    const admissions = standingAdmissions(pass);
    const last = admissions
      .map(({ time }) => dateOf(time))
      .sort()
      .at(-1);
    const names = admissions.map((admission) => doorNameOf(admission, doors));
    if (forgottenSeats(pass) > 0) names.push(CUT);
    return [
      asText(entrance.name),
      address,
      holder,
      seats,
      admitted,
      excess,
      dateOf(issued),
      last,
      asText(names.join(" / ")),
      restoredOf(pass),
    ].join();
  });
  return [HEADER, ...rows, ""].join("\r\n");
}

/** A pass that was stored by an earlier version has no such count. */
function restoredOf({ restored = 0 }: Partial<Pass>): number {
  return restored;
}

function dateOf(time: bigint): string {
  return new Date(Number(time) * 1_000).toISOString().replace(".000", "");
}

/**
 * An apostrophe goes before whatever could be run or converted, and after a semicolon, at which some locales split
 * a line whatever its quotes.
 */
function asText(given: string): string {
  const text = given.replace(/\p{Cc}/gu, "\uFFFD");
  const isPlain = /^(\p{Alphabetic}|$)/u.test(text) && !VALUE.test(text);
  return `"${isPlain ? "" : "'"}${text.replaceAll(";", ";'").replaceAll('"', '""')}"`;
}
