import type { ReactNode } from "react";

/** What revoking does to a door's unsent admissions. */
export function UnsentNote(): ReactNode {
  return (
    <p className="note">
      A revoked door cannot send the admissions that are still on its phone. They count as no-shows until its
      staff hand them over, and you record that here. If it is offline, it goes on admitting until it is back.
    </p>
  );
}
