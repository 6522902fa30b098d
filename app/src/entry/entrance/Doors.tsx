import * as sdk from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { type ReactNode, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { wholeLink } from "../../hooks/useRoute";
import { formatSol, shorten } from "../../lib/format";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { AddressText } from "../../ui/AddressText";
import { Card } from "../../ui/Card";
import { Check } from "../../ui/Check";
import { QrCode } from "../../ui/QrCode";
import { fragmentOf, keptDoors } from "../door/keptDoors";
import { AppointDoor } from "./AppointDoor";
import { showDoorName } from "./describe";
import { isLowOnFees, revokeAndRefund } from "./doorFees";
import { findNamesake } from "./namesake";
import { RestoreDoor } from "./RestoreDoor";
import { UnsentNote } from "./UnsentNote";

type Door = sdk.GuestList["doors"][number];

export function Doors({ list, isOrganiser }: { list: sdk.GuestList; isOrganiser: boolean }): ReactNode {
  const { entrance, doors, now } = list;
  const isOver = now >= entrance.ends;
  const canManage = isOrganiser && !isOver;
  const [newest, setNewest] = useState<Address>();
  return (
    <Card title="Doors">
      {doors.length === 0 && (
        <p className="muted">{isOver ? "None." : "None yet. Each phone that scans passes is a door."}</p>
      )}
      {doors.length > 0 && (
        <ul className="list">
          {doors.map((door) => (
            <li key={door.address} aria-label={showDoorName(door.name)}>
              <div className="spread">
                <div>
                  <strong>
                    <bdi>{showDoorName(door.name)}</bdi>
                  </strong>
                  <p className="note">
                    {door.admitted.toLocaleString("en-US")} admitted · {formatSol(door.lamports)} for fees
                  </p>
                  {findNamesake(door.name, doors) !== door && (
                    <p className="note">
                      An earlier door has this name too. This one's key is {shorten(door.key)}.
                    </p>
                  )}
                </div>
                {door.revoked && <span className="badge error">Revoked</span>}
                {!door.revoked && canManage && isLowOnFees(door) && (
                  <span className="badge warning">Low on fees</span>
                )}
              </div>
              {canManage && !door.revoked && (
                <>
                  <DoorLink door={door} isNew={door.key === newest} />
                  <Manage entrance={entrance} door={door} />
                </>
              )}
              {isOrganiser && door.admitted > 0n && <RestoreDoor list={list} door={door} />}
            </li>
          ))}
        </ul>
      )}
      {canManage && <AppointDoor list={list} onAppointing={setNewest} />}
    </Card>
  );
}

/** A door's link is a secret, so it shows only when asked for. */
function DoorLink({ door, isNew }: { door: Door; isNew: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(isNew);
  const kept = keptDoors.get(door.key);
  if (!kept)
    return <p className="note">This browser does not have its link. The one that appointed it may.</p>;
  const link = wholeLink(fragmentOf(kept));
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Link for its phone</summary>
      {isOpen && (
        <div className="stack">
          <QrCode text={link} label="The door's link" />
          <AddressText address={link} label="the door's link" />
          <p className="note">
            Open it on one phone only. Whoever has it can mark any pass as admitted, even days early and from
            anywhere, and spend the door's SOL. If it leaks, revoke the door and restore the seats that it
            took.
          </p>
          <p className="note">
            Save it somewhere else too: Safari erases a site's storage after seven days unused, and the door's
            SOL needs its link.
          </p>
        </div>
      )}
    </details>
  );
}

function Manage({ entrance, door: { key, name } }: { entrance: sdk.Entrance; door: Door }): ReactNode {
  const [isSure, setSure] = useState(false);
  const fund: Work = async ({ owner: payer, onProgress }) => {
    await sdk.fundDoor(client, { entrance, key, payer, onProgress });
    return `${showDoorName(name)} has ${formatSol(sdk.DEFAULT_DOOR_FEES)} more`;
  };
  const revoke: Work = async (signing) => {
    await revokeAndRefund(entrance, key, signing);
    return `${showDoorName(name)} is revoked`;
  };
  return (
    <details>
      <summary>Fund or revoke</summary>
      <div className="stack">
        <ActionForm label={`Add ${formatSol(sdk.DEFAULT_DOOR_FEES)}`} look="inline" work={fund}>
          <p className="note">
            What it does not spend comes back from its phone, or from the device that appointed it.
          </p>
        </ActionForm>
        <UnsentNote />
        <ActionForm label="Revoke" look="inline" work={isSure ? revoke : undefined}>
          <Check label="Stop it for good" isChecked={isSure} onChange={setSure} />
        </ActionForm>
      </div>
    </details>
  );
}
