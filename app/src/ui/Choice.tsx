import { type ReactNode, useId } from "react";

type Props<Key extends string> = {
  label: string;
  options: Partial<Record<Key, string>>;
  /** Undefined until the user has chosen. */
  value: Key | undefined;
  onChange: (value: Key) => void;
  /** `tabs` switches between forms, and hides its label. `list` has room for a note under each option. */
  look?: "tabs" | "field" | "list";
  notes?: Record<Key, string>;
};

/** Radio buttons underneath, which bring their own keyboard handling. */
export function Choice<Key extends string>({
  label,
  options,
  value,
  onChange,
  look = "field",
  notes,
}: Props<Key>): ReactNode {
  const name = useId();
  return (
    <fieldset className={`choice choice-${look}`}>
      <legend className={look === "tabs" ? "hidden" : undefined}>{label}</legend>
      <div>
        {(Object.keys(options) as Key[]).map((key) => (
          <label key={key}>
            <input
              type="radio"
              name={name}
              checked={key === value}
              aria-label={options[key]}
              aria-describedby={notes && name + key}
              onChange={() => onChange(key)}
            />
            {options[key]}
            {notes && (
              <span id={name + key} className="note">
                {notes[key]}
              </span>
            )}
          </label>
        ))}
      </div>
    </fieldset>
  );
}
