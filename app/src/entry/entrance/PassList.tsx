import { type GuestList, type Pass, takenSeats } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { count, shorten } from "../../lib/format";
import { formatDate } from "../../lib/time";
import { describeAdmissions } from "./Conflicts";
import { RestorePass } from "./RestorePass";

const SHOWN = 12;

type Props = { list: GuestList; canRestore: boolean };

/** The first few of `passes`, which can be thousands. `rest` says where the others are. */
export function PassList({ passes, rest, ...shared }: Props & { passes: Pass[]; rest: string }): ReactNode {
  if (passes.length === 0) return null;
  return (
    <>
      <ul className="list">
        {passes.slice(0, SHOWN).map((pass) => (
          <PassItem key={pass.address} pass={pass} {...shared} />
        ))}
      </ul>
      {passes.length > SHOWN && <p className="note">{rest}</p>}
    </>
  );
}

function PassItem({ list, pass, canRestore }: Props & { pass: Pass }): ReactNode {
  return (
    <li aria-label={`Pass of ${shorten(pass.holder)}`}>
      <div className="spread">
        <div>
          <strong>
            <bdi>{shorten(pass.holder)}</bdi>
          </strong>
          <p className="note">
            {describeAdmissions(pass, list.doors) || `Made ${formatDate(pass.issued)}`}
            {pass.restored > 0 && ` · ${count(pass.restored, "seat")} restored`}
          </p>
        </div>
        <span className={`badge ${pass.excess > 0 ? "error" : pass.admitted > 0 ? "success" : "plain"}`}>
          {takenSeats(pass)} of {pass.seats} in
        </span>
      </div>
      {canRestore && <RestorePass entrance={list.entrance} pass={pass} />}
    </li>
  );
}
