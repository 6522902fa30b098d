import type { ReactNode } from "react";
import { joinDateInput, splitDateInput, timesShowing } from "../lib/dateInput";
import { formatZonedTime } from "../lib/time";
import { Choice } from "./Choice";
import { Field, type FieldProps } from "./Field";

/** A date and a time, whose text `readDate` reads. If the clocks show that time twice, it asks which is meant. */
export function DateField({ value, ...field }: Omit<FieldProps, "placeholder" | "required">): ReactNode {
  const { wall, turn } = splitDateInput(value);
  const [first, second] = timesShowing(wall) ?? [];
  return (
    <>
      <Field type="datetime-local" value={wall} {...field} />
      {first !== undefined && second !== undefined && (
        <Choice
          label="The clocks go back that night"
          options={{ first: `First ${formatZonedTime(first)}`, second: `Second ${formatZonedTime(second)}` }}
          value={turn}
          onChange={(chosen) => field.onChange(joinDateInput(wall, chosen))}
        />
      )}
    </>
  );
}
