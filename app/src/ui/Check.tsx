import type { ReactNode } from "react";

type Props = { label: string; isChecked: boolean; onChange: (isChecked: boolean) => void };

export function Check({ label, isChecked, onChange }: Props): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={isChecked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
