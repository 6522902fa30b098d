import { type Entrance, type Pass, restorePass, takenSeats } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { count, shorten } from "../../lib/format";
import { aboveZero, readAmount } from "../../lib/input";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Field } from "../../ui/Field";

/** Lets the organiser undo a pass's admissions. */
export function RestorePass({ entrance, pass }: { entrance: Entrance; pass: Pass }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const taken = takenSeats(pass);
  if (taken === 0) return null;
  const text = typed ?? String(taken);
  const { value, error } = readAmount(text, 0, (it) => aboveZero(it) || (it > taken && `At most ${taken}`));
  const restore =
    (seats: number): Work =>
    async ({ owner: organiser, onProgress }) => {
      await restorePass(client, { entrance, pass, seats, organiser, onProgress });
      setTyped(undefined);
      return `Restored ${count(seats, "seat")} to the pass of ${shorten(pass.holder)}`;
    };
  return (
    <details>
      <summary>Restore seats</summary>
      <div className="stack">
        {(taken > 1 || typed !== undefined) && (
          <Field
            label="Seats to restore"
            inputMode="numeric"
            value={text}
            onChange={setTyped}
            error={error}
          />
        )}
        <ActionForm label="Restore" look="inline" work={value ? restore(Number(value)) : undefined}>
          <p className="note">
            The latest admissions are undone first, and those seats count as unused again.
            {pass.excess > 0 && ` The conflict takes up the first ${count(pass.excess, "seat")}.`}
          </p>
        </ActionForm>
      </div>
    </details>
  );
}
