import { type ReactNode, useEffect, useState } from "react";
import { askToKeepStorage } from "../lib/storage";
import { Notice } from "../ui/Notice";

/** A day short of Safari's seven, since an event goes on after it starts. */
const SAFE_MS = 6 * 86_400_000;

type Props = { what: "pass" | "door"; starts: bigint | undefined };

/** Asks the browser to keep the site's storage, and says that it may not: loudly, if the event is a week away. */
export function ErasureWarning({ what, starts }: Props): ReactNode {
  const [now] = useState(Date.now);
  useEffect(askToKeepStorage, []);
  const advice = `Safari erases a site's storage after seven days unused. Keep this ${what}'s link, which brings it back, and open it with a network on the day.`;
  const isFar = starts !== undefined && Number(starts) * 1_000 - now > SAFE_MS;
  if (!isFar) return <p className="note">{advice}</p>;
  return (
    <Notice tone="warning" title={`This browser may forget the ${what} before the event`}>
      {advice}
    </Notice>
  );
}
