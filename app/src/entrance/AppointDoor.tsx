import {
  appointDoor,
  createDoorCode,
  DEFAULT_DOOR_FEES,
  type Entrance,
  MAX_DOOR_NAME_BYTES,
} from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { type ReactNode, useState } from "react";
import { keepDoorCode } from "../door/codes";
import type { Work } from "../hooks/useAction";
import { readAmount, readName, toInput } from "../lib/input";
import { client } from "../settings";
import { ActionForm } from "../ui/ActionForm";
import { AmountField, Field } from "../ui/Field";
import { formatSol, LOW_LAMPORTS, SOL } from "./fees";

type Props = { entrance: Entrance; onAppointing: (key: Address) => void };

export function AppointDoor({ entrance, onAppointing }: Props): ReactNode {
  const [nameText, setName] = useState("");
  const [feesText, setFees] = useState(toInput(DEFAULT_DOOR_FEES, SOL.decimals));
  const name = readName(nameText, MAX_DOOR_NAME_BYTES);
  const fees = readAmount(
    feesText,
    SOL.decimals,
    (it) => it < LOW_LAMPORTS && `At least ${formatSol(LOW_LAMPORTS)}`,
  );
  const appoint =
    (door: { name: string; lamports: bigint }): Work =>
    async ({ owner: organiser, onProgress }) => {
      // Kept before its key is paid anything.
      const key = (await keepDoorCode(createDoorCode(entrance.address))).key.address;
      onAppointing(key);
      await appointDoor(client, { ...door, entrance, key, organiser, onProgress });
      setName("");
      return `${door.name} is a door`;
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
        <p className="note">0.01 SOL pays for 900 to 1,800 scans. Staff need no wallet.</p>
      </ActionForm>
    </div>
  );
}
