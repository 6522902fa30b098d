import { type ReactNode, useState } from "react";
import { wholeLink } from "../../hooks/useRoute";
import { SecretLink } from "../../ui/SecretLink";
import { ErasureWarning } from "../ErasureWarning";
import { fragmentOf, type KeptDoor } from "./keptDoors";

/** Warns that the browser may forget this door, and gives staff the link that brings it back. */
export function KeepDoor({ kept, starts }: { kept: KeptDoor; starts: bigint | undefined }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <div className="keep">
      <ErasureWarning what="door" starts={starts} />
      <details onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary>Keep this door's link</summary>
        {isOpen && (
          <div className="keep">
            <p className="note">
              It is a secret, here and in the address bar: whoever has it can mark any pass as admitted. Use
              it in one browser at a time. It does not carry admissions that are yet to be sent.
            </p>
            <SecretLink link={wholeLink(fragmentOf(kept))} label="the door's link" />
          </div>
        )}
      </details>
    </div>
  );
}
