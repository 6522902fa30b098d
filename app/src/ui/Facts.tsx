import type { ReactNode } from "react";

/** Labelled values: `rows` like a receipt, `figures` large and side by side. */
export function Facts({
  layout = "rows",
  children,
}: {
  layout?: "rows" | "figures";
  children: ReactNode;
}): ReactNode {
  return <dl className={layout}>{children}</dl>;
}

type FactProps = { label: string; note?: ReactNode; className?: string; children: ReactNode };

export function Fact({ label, note, className, children }: FactProps): ReactNode {
  return (
    <div className={className}>
      <dt>{label}</dt>
      <dd>{children}</dd>
      {note && <dd className="note">{note}</dd>}
    </div>
  );
}
