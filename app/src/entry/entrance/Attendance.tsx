import type { GuestList, Pass } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { Card } from "../../ui/Card";
import { Fact, Facts } from "../../ui/Facts";
import { hasLostPasses } from "./guestList";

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
        <Fact label={hasLostPasses(list) ? "Passes still open" : "Passes"}>
          {passes.length.toLocaleString("en-US")}
        </Fact>
        {restored > 0 && <Fact label="Seats restored">{restored.toLocaleString("en-US")}</Fact>}
      </Facts>
      <div className="meter" aria-hidden>
        <i style={{ width: `${(100 * admitted) / Math.max(seats, 1)}%` }} />
      </div>
      <p className="note">
        Of the seats that fans have put on passes. A door that is offline counts once it syncs, or once its
        handover is recorded.
      </p>
    </Card>
  );
}
