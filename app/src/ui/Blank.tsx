import type { ReactNode } from "react";
import { LINKS } from "../hooks/useRoute";

type Props = { title: string; children: ReactNode; action?: ReactNode };

const BACK = (
  <a className="button" href={LINKS.markets}>
    See all markets
  </a>
);

/** A whole page with one thing to say. */
export function Blank({ title, children, action = BACK }: Props): ReactNode {
  return (
    <section className="card blank">
      <title>{`${title} · Lastcall`}</title>
      <h1>{title}</h1>
      <p className="muted">{children}</p>
      {action}
    </section>
  );
}
