import type { ReactNode } from "react";
import { useDelay } from "../hooks/delay";

/** Goes beside anything that waits for the node, and says why once that has taken a few seconds. */
export function DelayNote(): ReactNode {
  const delay = useDelay();
  return delay && <p className="note centred">{`${delay}…`}</p>;
}
