import * as sdk from "@lastcall/sdk";
import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Work } from "../../hooks/useAction";
import { explain } from "../../lib/explain";
import { count, shorten } from "../../lib/format";
import { formatTimeOfDay } from "../../lib/time";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { DelayNote } from "../../ui/DelayNote";
import { Notice } from "../../ui/Notice";
import { countPasses, showDoorName } from "./describe";

const SHOWN = 12;

const REASONS: Record<sdk.RefusedAdmission["reason"], string> = {
  no_pass: "its pass has been closed, or is not this event's",
  bad_seats: "its pass does not have that many seats",
  untraceable: "it may be recorded already, and this node lacks the history that would tell",
};

type Props = { serial: number; handover: sdk.Handover; list: sdk.GuestList };

/** Shows what a handover would change, and records it. */
export function RecordHandover({ serial, handover, list }: Props): ReactNode {
  const { data: plan, error } = useQuery({
    queryKey: ["handover", serial],
    queryFn: () => sdk.previewHandover(client, handover),
    gcTime: 0,
  });
  if (!plan && error) {
    const { title, text } = explain(error);
    return (
      <Notice tone="error" title={title}>
        {text}
      </Notice>
    );
  }
  if (!plan) {
    return (
      <>
        <p className="muted" role="status">
          Checking {count(handover.admissions.length, "admission")}…
        </p>
        <DelayNote />
      </>
    );
  }

  const { pending, already, refused, conflicts } = plan;
  const door = showDoorName(plan.door.name);
  const record: Work = async ({ owner: organiser, onProgress }) => {
    const { recorded } = await sdk.recordHandover(client, { organiser, handover, onProgress });
    return `Recorded ${countPeople(recorded)} who came in at ${door}`;
  };
  return (
    <>
      <Notice
        tone="info"
        title={`${door}${plan.door.revoked ? " (revoked)" : ""} let in ${countPeople(handover.admissions)}`}
      >
        {pending.length === 0
          ? "There is nothing left to record."
          : `${countPeople(pending)} can be recorded.`}
        {already.length > 0 && ` Recorded already: ${countPeople(already)}.`}
      </Notice>
      <Cautions
        title={`This makes a conflict on ${countPasses(conflicts.length)}`}
        items={conflicts}
        describe={({ pass, excess }) =>
          `${shorten(pass.holder)}: ${excess} more than its ${count(pass.seats, "seat")}`
        }
      />
      <Cautions
        title={`${countPeople(refused)} cannot be recorded`}
        items={refused}
        describe={({ pass, seats, time, reason }) => {
          const holder = list.passes.get(pass)?.holder;
          return `${seats} at ${formatTimeOfDay(time)}${holder ? `, ${shorten(holder)}` : ""}: ${REASONS[reason]}`;
        }}
      />
      {pending.length > 0 && (
        <ActionForm label={`Record ${countPeople(pending)}`} work={record}>
          <p className="note">
            Nothing proves who wrote a handover, so take it only from your own staff. It takes an approval for
            every dozen admissions or so. If it stops, press again: nothing is recorded twice.
          </p>
        </ActionForm>
      )}
    </>
  );
}

type CautionsProps<Item> = { title: string; items: Item[]; describe: (item: Item) => string };

function Cautions<Item>({ title, items, describe }: CautionsProps<Item>): ReactNode {
  if (items.length === 0) return null;
  return (
    <div className="notice warning">
      <strong>{title}</strong>
      {items.slice(0, SHOWN).map((item, place) => (
        <p key={place}>{describe(item)}</p>
      ))}
      {items.length > SHOWN && <p>And {(items.length - SHOWN).toLocaleString("en-US")} more.</p>}
    </div>
  );
}

function countPeople(admissions: { seats: number }[]): string {
  const people = admissions.reduce((sum, { seats }) => sum + seats, 0);
  return `${people.toLocaleString("en-US")} ${people === 1 ? "person" : "people"}`;
}
