import type { ReactNode } from "react";
import { useClock } from "../hooks/clock";
import { useAction, type Work } from "../hooks/useAction";
import { askToConnect, useWallet } from "../wallet/connection";
import { Notice } from "./Notice";
import { PriorityNote } from "./PriorityNote";

const STEPS = { preparing: "Checking…", signing: "Approve in your wallet…", confirming: "Confirming…" };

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
  const { step, fee, problem, run } = useAction();
  const isConnected = useWallet() !== undefined;
  const { isError: isOffline } = useClock();
  const isBlocked = isConnected && (!work || isOffline || step !== null);
  const idle = isConnected ? label : "Connect a wallet to continue";
  return (
    <form
      className={look === "primary" ? "stack" : "inline-form"}
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (!isConnected) askToConnect();
        else if (work && !isBlocked) run(work);
      }}
    >
      {children}
      {/* Not `disabled`, which would drop the keyboard's focus. */}
      <button className={`button ${look}`} aria-disabled={isBlocked} aria-busy={step !== null}>
        {step ? STEPS[step] : idle}
      </button>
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
