import { type GuestList, type Pass, passesToCsv, takenSeats } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { count, shorten } from "../lib/format";
import { formatDate } from "../lib/time";
import { Card } from "../ui/Card";
import { Fact, Facts } from "../ui/Facts";
import { Field } from "../ui/Field";
import { describeAdmissions } from "./Conflicts";
import { RestorePass } from "./RestorePass";

const SHOWN = 12;

type Props = { list: GuestList; canRestore: boolean };

export function Attendance({ list }: { list: GuestList }): ReactNode {
  const passes = [...list.passes.values()];
  const sum = (countOf: (pass: Pass) => number): number =>
    passes.reduce((total, it) => total + countOf(it), 0);
  // The passes are heard of sooner, and the entrance also counts those that have closed. A count can rise or fall, so
  // only the revisions say which of the two is newer.
  const arePassesNewer = sum(({ revision }) => Number(revision)) > list.entrance.revisions;
  const total = (field: "seats" | "admitted"): number =>
    arePassesNewer ? sum((pass) => pass[field]) : Number(list.entrance[field]);
  const [seats, admitted, restored] = [total("seats"), total("admitted"), sum((pass) => pass.restored)];
  return (
    <Card title="Who has come" className="attendance">
      <Facts layout="figures">
        <Fact label="Admitted">
          {admitted.toLocaleString("en-US")} of {seats.toLocaleString("en-US")}
        </Fact>
        <Fact label="Passes">{passes.length.toLocaleString("en-US")}</Fact>
        {restored > 0 && <Fact label="Seats restored">{restored.toLocaleString("en-US")}</Fact>}
      </Facts>
      <div className="meter" aria-hidden>
        <i style={{ width: `${(100 * admitted) / Math.max(seats, 1)}%` }} />
      </div>
      <p className="note">
        Of the seats that fans have put on passes. A door that is offline counts once it syncs.
      </p>
    </Card>
  );
}

/** The latest to be made or used come first. */
export function Passes({ list, canRestore }: Props): ReactNode {
  const [search, setSearch] = useState("");
  const found = [...list.passes.values()]
    .filter(({ holder }) => holder.startsWith(search.trim()))
    .map((pass) => ({ pass, latest: latestOf(pass) }))
    .sort((a, b) => b.latest - a.latest);
  const exporting = (
    <button className="button inline" onClick={() => download(list)}>
      Export CSV
    </button>
  );
  return (
    <Card title="Passes" aside={exporting}>
      {list.passes.size === 0 && <p className="muted">None yet. Fans get theirs under My tickets.</p>}
      {list.passes.size > SHOWN && (
        <Field
          label="Find a wallet"
          type="search"
          placeholder="The start of its address"
          value={search}
          onChange={setSearch}
        />
      )}
      <ul className="list">
        {found.slice(0, SHOWN).map(({ pass }) => (
          <PassItem key={pass.address} list={list} pass={pass} canRestore={canRestore} />
        ))}
      </ul>
      {found.length > SHOWN && <p className="note">These are the latest. The export has them all.</p>}
    </Card>
  );
}

export function PassItem({ list, pass, canRestore }: Props & { pass: Pass }): ReactNode {
  return (
    <li aria-label={`Pass of ${shorten(pass.holder)}`}>
      <div className="spread">
        <div>
          <strong>{shorten(pass.holder)}</strong>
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

/** An undone admission counts too, so that a pass keeps its place in the list when it is restored. */
function latestOf({ issued, admissions }: Pass): number {
  return Math.max(Number(issued), ...admissions.map(({ time }) => Number(time)));
}

function download({ entrance, passes, doors }: GuestList): void {
  const file = new Blob([passesToCsv(entrance, passes.values(), doors)], { type: "text/csv" });
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), {
    href,
    download: `passes-${entrance.market.slice(0, 8)}.csv`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
