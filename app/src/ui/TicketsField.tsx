import type { ReactNode } from "react";
import { readTickets } from "../lib/input";
import { Field, type FieldProps } from "./Field";

export function TicketsField(field: Omit<FieldProps, "label"> & { label?: string }): ReactNode {
  const stepper = (step: bigint, label: string, sign: string): ReactNode => (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      onClick={() => {
        const next = (readTickets(field.value).value ?? 0n) + step;
        field.onChange(String(next > 0n ? next : 1n));
      }}
    >
      {sign}
    </button>
  );
  return (
    <Field
      label="Tickets"
      className="stepper"
      inputMode="numeric"
      required
      before={stepper(-1n, "One fewer", "−")}
      after={stepper(1n, "One more", "+")}
      {...field}
    />
  );
}
