import { type ReactNode, useState } from "react";

/** A link to copy. It is drawn too, because a wallet's browser may refuse the clipboard. */
export function SecretLink({ link, label }: { link: string; label: string }): ReactNode {
  const [outcome, setOutcome] = useState<string>();
  const copy = async (): Promise<void> => navigator.clipboard.writeText(link);
  const report = (): void => {
    copy().then(
      () => setOutcome("Copied."),
      () => setOutcome("This browser will not copy it. Press and hold the link to copy it yourself."),
    );
  };
  return (
    <div className="secret-link">
      <code translate="no">{link}</code>
      <button className="button" onClick={report}>
        Copy {label}
      </button>
      <p className="note centred" role="status">
        {outcome}
      </p>
    </div>
  );
}
