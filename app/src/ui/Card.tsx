import { type ReactNode, useId } from "react";

type Props = { title: string; aside?: ReactNode; className?: string; children: ReactNode };

export function Card({ title, aside, className = "", children }: Props): ReactNode {
  const id = useId();
  return (
    <section className={`card stack ${className}`} aria-labelledby={id}>
      <div className="spread">
        <h2 id={id}>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}
