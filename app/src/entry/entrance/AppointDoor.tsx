import {
  ADMISSION_FEE,
  appointDoor,
  createDoorCode,
  DEFAULT_DOOR_FEES,
  type Door,
  type GuestList,
  listDoors,
  MAX_DOOR_NAME_BYTES,
} from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { type ReactNode, useState } from "react";
import { useDeposit, useRent } from "../../hooks/rent";
import type { Work } from "../../hooks/useAction";
import { formatSol, SOL } from "../../lib/format";
import { readAmount, type Reading, readName, toInput } from "../../lib/input";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { AmountField, Field } from "../../ui/Field";
import { keepDoorCode } from "../door/keptDoors";
import { showDoorName } from "./describe";
import { LOW_LAMPORTS } from "./doorFees";
import { findNamesake } from "./namesake";

type Props = { list: GuestList; onAppointing: (key: Address) => void };

export function AppointDoor({ list: { entrance, doors }, onAppointing }: Props): ReactNode {
  const [nameText, setName] = useState("");
  const [feesText, setFees] = useState(toInput(DEFAULT_DOOR_FEES, SOL.decimals));
  // The list shows a new door before its transaction is known to have landed.
  const [underWay, setUnderWay] = useState<Address>();
  const name = readDoorName(
    nameText,
    doors.filter(({ key }) => key !== underWay),
  );
  const fees = readAmount(
    feesText,
    SOL.decimals,
    (it) => it < LOW_LAMPORTS && `At least ${formatSol(LOW_LAMPORTS)}`,
  );
  const appoint =
    (door: { name: string; lamports: bigint }): Work =>
    async ({ owner: organiser, onProgress }) => {
      // The page's list can lack a door that was appointed a moment ago, or from another device.
      const { error } = readDoorName(door.name, await listDoors(client, entrance.address));
      if (error) throw new Error(`${error}.`);
      // The link is the only way to the door's SOL, so a browser that cannot store it stops here.
      const key = (await keepDoorCode(createDoorCode(entrance.address))).key.address;
      onAppointing(key);
      setUnderWay(key);
      try {
        await appointDoor(client, { ...door, entrance, key, organiser, onProgress });
        setName("");
      } finally {
        setUnderWay(undefined);
      }
      return `${showDoorName(door.name)} is a door`;
    };
  return (
    <div className="part">
      <ActionForm
        label="Appoint a door"
        work={name.value && fees.value ? appoint({ name: name.value, lamports: fees.value }) : undefined}
      >
        <div className="fields">
          <Field
            label="Door's name"
            required
            placeholder="North gate"
            value={nameText}
            onChange={setName}
            error={name.error}
          />
          <AmountField
            label="For its fees"
            required
            unit="SOL"
            value={feesText}
            onChange={setFees}
            error={fees.error}
          />
        </div>
        <Costs lamports={fees.value ?? DEFAULT_DOOR_FEES} />
      </ActionForm>
    </div>
  );
}

function readDoorName(text: string, doors: Door[]): Reading<string> {
  const name = readName(text, MAX_DOOR_NAME_BYTES);
  const namesake = name.value && findNamesake(name.value, doors);
  if (!namesake) return name;
  const door = namesake.revoked ? "A revoked door" : "Another door";
  return {
    error: `${door} is called ${showDoorName(namesake.name)}. Choose a name that the export can tell apart`,
  };
}

/** A door's key must keep an account's rent, and an estimated priority fee at most doubles what a scan costs. */
function Costs({ lamports }: { lamports: bigint }): ReactNode {
  const [kept, deposit] = [useRent("wallet"), useDeposit("door")];
  const scans = (fee: bigint): string => ((lamports - (kept ?? 0n)) / fee).toLocaleString("en-US");
  return (
    <p className="note">
      {kept !== undefined &&
        lamports > kept &&
        `${formatSol(lamports)} pays for ${scans(2n * ADMISSION_FEE)} to ${scans(ADMISSION_FEE)} scans. `}
      A door also takes {deposit}. Staff need no wallet.
    </p>
  );
}
