import { closeEntrance, type GuestList } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Card } from "../../ui/Card";
import { Check } from "../../ui/Check";
import { takeBackFees } from "./doorFees";

export function CloseCard({ list, isOutOfDate }: { list: GuestList; isOutOfDate: boolean }): ReactNode {
  const { entrance, doors } = list;
  const [isSure, setSure] = useState(false);
  const close: Work = async ({ owner: payer, onProgress }) => {
    await closeEntrance(client, { entrance, payer, onProgress });
    for (const { key } of doors) await takeBackFees(key, entrance);
    return "Everything is closed, and each deposit is back with whoever paid it";
  };
  return (
    <Card title="The event is over" className="highlight">
      <p className="muted">
        Have each door sync, or record its handover, and then export the list. From now on anyone can close
        it, and a keeper may after a week.
      </p>
      <ActionForm label="Close passes and doors" work={isSure && !isOutOfDate ? close : undefined}>
        <p className="muted">
          Closing returns the deposits, and erases the list of who came. Admissions that are still on a door's
          phone can then never be recorded. It takes an approval for each dozen passes.
        </p>
        <p className="note">
          A door's unspent SOL comes back from its phone, or from the device that appointed it.
        </p>
        <Check
          label="Every door has synced or handed over, and I have my export"
          isChecked={isSure}
          onChange={setSure}
        />
        {isOutOfDate && (
          <p className="note refusal">
            This waits until the page is up to date, so that your export can be too.
          </p>
        )}
      </ActionForm>
    </Card>
  );
}
