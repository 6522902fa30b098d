import type { ReactNode } from "react";

export function FrozenBadge({ isFrozen }: { isFrozen: boolean }): ReactNode {
  return <span className={`badge ${isFrozen ? "info" : "success"}`}>{isFrozen ? "Frozen" : "Active"}</span>;
}
