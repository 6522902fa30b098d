import { type ReactNode, useState } from "react";
import { flushSync } from "react-dom";
import { useClock } from "../hooks/clock";
import { STEPS } from "../hooks/underWay";
import { useAction, type Work } from "../hooks/useAction";
import { askToConnect, useWallet } from "../wallet/connection";
import { DelayNote } from "./DelayNote";
import { Notice } from "./Notice";
import { PriorityNote } from "./PriorityNote";
import { focusFirstFault, WasRefused } from "./refusals";

type Props = {
  /** The button's text. */
  label: string;
  /** Left out while the form is incomplete. */
  work: Work | undefined;
  /** `inline` is a small button beside the content. */
  look?: "primary" | "inline";
  footnote?: ReactNode;
  children?: ReactNode;
};

/** A form that ends in a transaction: its button, its progress, and what went wrong. */
export function ActionForm({ label, work, look = "primary", footnote, children }: Props): ReactNode {
  const { underWay, mustWait, problem, run } = useAction();
  const fee = underWay?.fee;
  const [wasRefused, setRefused] = useState(false);
  const isConnected = useWallet() !== undefined;
  const { isError: isOffline } = useClock();
  const isBlocked = isConnected && (!work || isOffline || mustWait);
  const idle = isConnected ? label : "Connect a wallet to continue";

  function submit(form: HTMLFormElement): void {
    if (!isConnected) {
      askToConnect();
    } else if (!work) {
      // The fields must be marked before the first of them can be found.
      flushSync(() => setRefused(true));
      focusFirstFault(form);
    } else if (!isBlocked) {
      setRefused(false);
      run(work, label);
    }
  }

  return (
    <form
      className={look === "primary" ? "stack" : "inline-form"}
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        submit(event.currentTarget);
      }}
    >
      <WasRefused value={wasRefused}>{children}</WasRefused>
      {/* Not `disabled`, which would drop the keyboard's focus. */}
      <button className={`button ${look}`} aria-disabled={isBlocked} aria-busy={underWay !== undefined}>
        {underWay ? STEPS[underWay.step] : idle}
      </button>
      {underWay && <DelayNote />}
      {problem && (
        <Notice tone="error" title={problem.title}>
          {problem.text}
        </Notice>
      )}
      {(fee ?? (look === "primary" && isConnected)) && <PriorityNote fee={fee} />}
      {footnote && <p className="note centred">{footnote}</p>}
    </form>
  );
}
