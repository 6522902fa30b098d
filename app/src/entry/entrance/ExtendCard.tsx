import { type Entrance, extendEntrance } from "@lastcall/sdk";
import { type ReactNode, use, useState } from "react";
import type { Work } from "../../hooks/useAction";
import { toDateInput } from "../../lib/dateInput";
import { formatDate } from "../../lib/time";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { DateField } from "../../ui/DateField";
import type { FieldState } from "../../ui/Field";
import { WasRefused } from "../../ui/refusals";
import { readLaterEnd } from "./laterEnd";

export function ExtendCard({ entrance }: { entrance: Entrance }): ReactNode {
  const current = toDateInput(entrance.ends);
  const [text, setText] = useState(current);
  const { value: ends, error } = readLaterEnd(text, entrance);
  const extend =
    (ends: bigint): Work =>
    async ({ owner: organiser, onProgress }) => {
      await extendEntrance(client, { entrance, ends, organiser, onProgress });
      return `Passes now work until ${formatDate(ends)}`;
    };
  return (
    <details className="card">
      <summary>Keep the doors open longer</summary>
      <ActionForm label="Move the end" work={ends ? extend(ends) : undefined}>
        <EndField value={text} onChange={setText} error={error} isUnchanged={text === current} />
      </ActionForm>
    </details>
  );
}

type EndProps = FieldState & { isUnchanged: boolean };

/** The field begins with the present end, which is no fault until the button is pressed. */
function EndField({ error, isUnchanged, ...field }: EndProps): ReactNode {
  const wasRefused = use(WasRefused);
  return (
    <DateField
      label="When it ends"
      hint="In your time zone. It can move later until it has passed, and never back."
      error={isUnchanged && !wasRefused ? undefined : error}
      {...field}
    />
  );
}
