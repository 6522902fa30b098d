import {
  type Door,
  doorNameOf,
  forgottenSeats,
  type Pass,
  standingAdmissions,
  takenSeats,
} from "@lastcall/sdk";
import type { ReactNode } from "react";
import { count, shorten } from "../../lib/format";
import { formatTimeOfDay } from "../../lib/time";
import { Card } from "../../ui/Card";
import { showDoorName } from "./describe";

const SHOWN = 20;

/** "2 at North gate, 7:04 PM; 1 at South gate, 7:30 PM", with a mark if the pass has forgotten any. */
export function describeAdmissions(pass: Pass, doors: Door[]): string {
  const listed = standingAdmissions(pass)
    .sort((a, b) => Number(a.time - b.time))
    .map((it) => `${it.seats} at ${showDoorName(doorNameOf(it, doors))}, ${formatTimeOfDay(it.time)}`);
  const forgotten = forgottenSeats(pass);
  return [...listed, ...(forgotten > 0 ? [`${forgotten} earlier, not listed`] : [])].join("; ");
}

/** Passes on which more people came in than they have seats. */
export function Conflicts({ passes, doors }: { passes: Pass[]; doors: Door[] }): ReactNode {
  if (passes.length === 0) return null;
  return (
    <Card
      title="Conflicts"
      className="conflicts"
      aside={<span className="badge error">{passes.length}</span>}
    >
      <p className="note">
        Two doors let these in, while one was offline. Or a door's link has leaked, and the organiser can
        restore the seats.
      </p>
      <ul className="list">
        {passes.slice(0, SHOWN).map((pass) => (
          <li key={pass.address}>
            <strong>
              {takenSeats(pass)} came in on {count(pass.seats, "seat")}
            </strong>{" "}
            <span className="muted">
              · <bdi>{shorten(pass.holder)}</bdi>
            </span>
            <p className="note">{describeAdmissions(pass, doors)}</p>
          </li>
        ))}
      </ul>
      {passes.length > SHOWN && <p className="note">The organiser's export has the rest.</p>}
    </Card>
  );
}
