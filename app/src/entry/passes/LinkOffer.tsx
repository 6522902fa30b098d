import { createPassLink, type PassLink } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { wholeLink } from "../../hooks/useRoute";
import { QrCode } from "../../ui/QrCode";
import { SecretLink } from "../../ui/SecretLink";

/** The link that carries a pass to another browser. It is a secret, so it is made only when asked for. */
export function LinkOffer({ pass, secret }: Omit<PassLink, "key">): ReactNode {
  const [link, setLink] = useState<string>();

  async function reveal(): Promise<void> {
    const made = wholeLink(await createPassLink({ pass, secret }));
    // A browser's own "Open in Safari" hands over the address bar, and nothing else.
    history.replaceState(null, "", made);
    setLink(made);
  }

  return (
    <div className="keep">
      <button
        className="button"
        aria-expanded={!!link}
        onClick={() => (link ? setLink(undefined) : void reveal())}
      >
        {link ? "Hide the link" : "Get this pass's link"}
      </button>
      {link && (
        <>
          <p>
            <strong>This link is a secret.</strong> Whoever has it can use your seats, so do not post it, or
            share this page.
          </p>
          <p>
            Paste it into Safari or Chrome, or choose "Open in browser" from this browser's menu. Open it once
            with a network, before the night. You need no wallet there.
          </p>
          <SecretLink link={link} label="the link" />
          <div className="keep for-computers">
            <p className="centred">Or scan this with your phone. It is not the code for the door.</p>
            <QrCode text={link} label="Your pass's link" />
          </div>
        </>
      )}
    </div>
  );
}
