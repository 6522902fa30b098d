import { type InputHTMLAttributes, type ReactNode, use, useId } from "react";
import { WasRefused } from "./refusals";

type Props = Omit<InputHTMLAttributes<HTMLInputElement>, "onChange"> & {
  label: string;
  value: string;
  onChange: (text: string) => void;
  error?: string;
  hint?: ReactNode;
  /** Drawn inside the box, at either end. */
  before?: ReactNode;
  after?: ReactNode;
};

/** What a form gives each of its fields. */
export type FieldState = Pick<FieldProps, "value" | "onChange" | "error">;

export function Field({
  label,
  onChange,
  error: given,
  hint,
  before,
  after,
  className = "",
  ...input
}: Props): ReactNode {
  const id = useId();
  const isMissing = use(WasRefused) && input.required && input.value.trim() === "";
  const error = given ?? (isMissing ? "Fill this in" : undefined);
  return (
    <div className={`field ${className}`}>
      <label htmlFor={id}>{label}</label>
      <div className="box">
        {before}
        <input
          id={id}
          autoComplete="off"
          spellCheck={false}
          aria-invalid={error !== undefined}
          aria-describedby={`${id}-note`}
          onChange={(event) => onChange(event.target.value)}
          {...input}
        />
        {after}
      </div>
      <p id={`${id}-note`} className={error ? "note refusal" : "note"} aria-live="polite">
        {error ?? hint}
      </p>
    </div>
  );
}

export type FieldProps = Pick<
  Props,
  "label" | "value" | "onChange" | "error" | "hint" | "placeholder" | "required"
>;

/** A number with its unit. It is a text field, since browsers quietly misread what is typed into a numeric one. */
export function AmountField({ unit, ...field }: FieldProps & { unit: string }): ReactNode {
  const mark = <span className="unit">{unit}</span>;
  const isPrefix = unit.length === 1 && unit !== "%";
  return <Field inputMode="decimal" {...(isPrefix ? { before: mark } : { after: mark })} {...field} />;
}
