import { type PassLink, readPassLink } from "@lastcall/sdk";
import { type ReactNode, useEffect, useState } from "react";
import { Blank } from "../../ui/Blank";
import { Unloaded } from "../../ui/Unloaded";
import { keepLinkedKey } from "./keptPasses";
import { MY_TICKETS, type OpenedLink, PassPage } from "./PassPage";

/** The link stays in the address bar, so that "Open in Safari", a bookmark and an old tab all still have its secret. */
export function PassFromLink({ text }: { text: string }): ReactNode {
  const [link, setLink] = useState<OpenedLink>();
  const [problem, setProblem] = useState<string>();
  useEffect(() => {
    readPassLink(text).then(
      (read) => setLink(keep(read)),
      (error: unknown) => setProblem((error as Error).message),
    );
  }, [text]);
  if (link) return <PassPage address={link.pass} link={link} />;
  if (!problem) return <Unloaded error={null} />;
  return (
    <Blank title="This link cannot be opened" action={MY_TICKETS}>
      {problem}. The pass is not affected: copy its whole link again from where you got it.
    </Blank>
  );
}

/** The link holds the key, so the pass is shown even by a browser that cannot keep it. */
function keep(link: PassLink): OpenedLink {
  try {
    keepLinkedKey(link);
    return link;
  } catch (error) {
    return { ...link, whyNotKept: (error as Error).message };
  }
}
