import { closeEntrance, type Entrance, extendEntrance, type GuestList } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import type { Work } from "../hooks/useAction";
import { formatDate, fromDateInput, toDateInput } from "../lib/time";
import { client } from "../settings";
import { ActionForm } from "../ui/ActionForm";
import { Card } from "../ui/Card";
import { Check } from "../ui/Check";
import { Field } from "../ui/Field";
import { takeBackFees } from "./fees";

export function ExtendCard({ entrance }: { entrance: Entrance }): ReactNode {
  const [text, setText] = useState(toDateInput(entrance.ends));
  const typed = fromDateInput(text);
  const extend =
    (ends: bigint): Work =>
    async ({ owner: organiser, onProgress }) => {
      await extendEntrance(client, { entrance, ends, organiser, onProgress });
      return `Passes now work until ${formatDate(ends)}`;
    };
  return (
    <details className="card">
      <summary>Keep the doors open longer</summary>
      <ActionForm label="Move the end" work={typed && typed > entrance.ends ? extend(typed) : undefined}>
        <Field
          label="When it ends"
          required
          type="datetime-local"
          hint="In your time zone. It can move later, and never back."
          value={text}
          onChange={setText}
        />
      </ActionForm>
    </details>
  );
}

export function CloseCard({ list: { entrance, doors } }: { list: GuestList }): ReactNode {
  const [isSure, setSure] = useState(false);
  const close: Work = async ({ owner: payer, onProgress }) => {
    await closeEntrance(client, { entrance, payer, onProgress });
    for (const { key } of doors) await takeBackFees(key, entrance);
    return "Everything is closed, and each deposit is back with whoever paid it";
  };
  return (
    <Card title="The event is over" className="highlight">
      <ActionForm label="Close passes and doors" work={isSure ? close : undefined}>
        <p className="muted">
          This returns every SOL deposit, and erases the list of who came. It takes an approval for each dozen
          passes. A keeper does it for you after a week.
        </p>
        <Check label="Every door has synced, and I have my export" isChecked={isSure} onChange={setSure} />
      </ActionForm>
    </Card>
  );
}
