// An event's passes for a spreadsheet. The CLI writes the same file.
import { asText, dateOf, toCsv } from "../csv.js";
import { byIssue, type Door, doorNameOf, type Entrance, type Pass, standingAdmissions } from "./accounts.js";
import { forgottenSeats } from "./restorePlan.js";

const HEADER = "event,pass,holder,seats,admitted,excess,issued,last_admitted,doors,restored";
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
    ];
  });
  return toCsv(HEADER, rows);
}

/** A pass that was stored by an earlier version has no such count. */
function restoredOf({ restored = 0 }: Partial<Pass>): number {
  return restored;
}
