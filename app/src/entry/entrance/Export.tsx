import { type GuestList, passesToCsv } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { download } from "../../lib/download";
import { dateOf } from "../../lib/time";
import { Notice } from "../../ui/Notice";
import { formatMoment } from "./describe";
import { asOf, hasLostPasses } from "./guestList";

/** The export's button, with the time as of which the file is true, and what it may lack. */
export function Export({ list, isOutOfDate }: { list: GuestList; isOutOfDate: boolean }): ReactNode {
  return (
    <>
      <div className="spread">
        <p className="note">As of {formatMoment(asOf(list))}</p>
        <button className="button inline" onClick={() => save(list)}>
          Export CSV
        </button>
      </div>
      {isOutOfDate && (
        <Notice tone="warning" title="The export would be out of date">
          It lacks whatever has happened since that time. Export again when this warning has gone.
        </Notice>
      )}
      {hasLostPasses(list) && (
        <Notice tone="warning" title="Some passes have been closed">
          They are gone from this list and from the export. The count of seats admitted still includes them.
        </Notice>
      )}
    </>
  );
}

function save(list: GuestList): void {
  download(fileNameOf(list), "text/csv", passesToCsv(list.entrance, list.passes.values(), list.doors));
}

/** "passes-4qYpdjcV-as-of-2027-01-15T080000Z.csv". Windows allows no colon. */
function fileNameOf(list: GuestList): string {
  const time = dateOf(asOf(list))
    .toISOString()
    .replace(/:|\.000/g, "");
  return `passes-${list.entrance.market.slice(0, 8)}-as-of-${time}${hasLostPasses(list) ? "-partial" : ""}.csv`;
}
