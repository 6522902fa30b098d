import type { ReactNode } from "react";
import { useClock } from "../hooks/clock";
import { Notice } from "./Notice";

export function ConnectionNotice(): ReactNode {
  const { error, data } = useClock();
  if (!error || data === undefined) return null;
  return (
    <Notice tone="error" title="Connection lost">
      {error.message}. The prices below may be out of date. Your money and tickets are not affected.
      Reconnecting…
    </Notice>
  );
}
