import { type Door, type GuestList, type Pass, planDoorRestoration, restoreDoor } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { count } from "../../lib/format";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Check } from "../../ui/Check";
import { Notice } from "../../ui/Notice";
import { countPasses, showDoorName } from "./describe";
import { revokeAndRefund } from "./doorFees";
import { PassList } from "./PassList";
import { UnsentNote } from "./UnsentNote";

type Props = { list: GuestList; door: Door };

/** Lets the organiser undo all that one door admitted. The plan reads every pass, so it is made only when asked for. */
export function RestoreDoor({ list, door }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Restore the seats that it took</summary>
      {isOpen && <Plan list={list} door={door} />}
    </details>
  );
}

function Plan({ list, door }: Props): ReactNode {
  const [wantsRevoked, setWantsRevoked] = useState(false);
  const { entrance } = list;
  const { steps, seats, uncertain } = planDoorRestoration(list, door.key);
  const revokes = wantsRevoked && !door.revoked;
  const restore: Work = async (signing) => {
    if (revokes) await revokeAndRefund(entrance, door.key, signing);
    const { owner: organiser, onProgress } = signing;
    const restored = await restoreDoor(client, { entrance, key: door.key, organiser, onProgress });
    return `Restored ${count(restored.seats, "seat")} that ${showDoorName(door.name)} took`;
  };
  return (
    <div className="stack">
      {seats > 0 && (
        <ActionForm
          label={`${revokes ? "Revoke, and restore" : "Restore"} ${count(seats, "seat")}`}
          work={restore}
        >
          <p className="muted">
            This gives back {count(seats, "seat")} on {countPasses(steps.length)}, even to people who did come
            in at this door. It takes an approval for every 15 passes. If it stops, press again: nothing is
            restored twice.
          </p>
          {!door.revoked && (
            <>
              <Notice tone="warning" title="This door is not revoked">
                Whoever has its link can take the seats again.
              </Notice>
              <Check label="Revoke it first, for good" isChecked={wantsRevoked} onChange={setWantsRevoked} />
              {wantsRevoked && <UnsentNote />}
            </>
          )}
        </ActionForm>
      )}
      {seats === 0 && uncertain.length === 0 && <p className="note">No pass shows a seat that it took.</p>}
      {seats === 0 && uncertain.length > 0 && <Uncertain list={list} passes={uncertain} />}
      {seats > 0 && uncertain.length > 0 && (
        <p className="note">
          It may have taken more from {countPasses(uncertain.length)}, which you can decide on afterwards.
        </p>
      )}
    </div>
  );
}

function Uncertain({ list, passes }: { list: GuestList; passes: Pass[] }): ReactNode {
  return (
    <>
      <Notice tone="info" title={`Decide on ${countPasses(passes.length)}`}>
        A pass remembers only its last five admissions. This door or another took the older seats of these.
      </Notice>
      <PassList
        list={list}
        passes={passes}
        canRestore
        rest="The export marks the others: “earlier ones not listed”."
      />
    </>
  );
}
