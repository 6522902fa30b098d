import { type ReactNode, useId } from "react";

type Props<Key extends string> = {
  label: string;
  options: Record<Key, string>;
  value: Key;
  onChange: (value: Key) => void;
  /** `tabs` switches between forms, and hides its label. */
  look?: "tabs" | "field";
};

/** Radio buttons underneath, which bring their own keyboard handling. */
export function Choice<Key extends string>({
  label,
  options,
  value,
  onChange,
  look = "field",
}: Props<Key>): ReactNode {
  const name = useId();
  return (
    <fieldset className={`choice choice-${look}`}>
      <legend className={look === "tabs" ? "hidden" : undefined}>{label}</legend>
      <div>
        {(Object.keys(options) as Key[]).map((key) => (
          <label key={key}>
            <input type="radio" name={name} checked={key === value} onChange={() => onChange(key)} />
            {options[key]}
          </label>
        ))}
      </div>
    </fieldset>
  );
}
