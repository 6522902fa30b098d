import {
  type Doorkeeper,
  type DoorStatus,
  isLastcallError,
  MAX_HANDOVER_ADMISSIONS,
  writeHandover,
} from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { download } from "../../lib/download";
import { count } from "../../lib/format";
import { Notice } from "../../ui/Notice";

/** Gives the organiser the admissions that this door has not sent. */
export function HandOver({ keeper, status }: { keeper: Doorkeeper; status: DoorStatus }): ReactNode {
  const { closure, unsent, problem } = status;
  const [copying, setCopying] = useState<string>();
  const admissions = count(unsent, "admission");
  if (isLastcallError(problem, "EntranceNotFound")) {
    return (
      <Notice tone="warning" title={`${admissions} came too late`}>
        The event's list has been erased, so nobody can record {unsent === 1 ? "it" : "them"}.
      </Notice>
    );
  }
  const text = (): string => {
    const { handover } = keeper;
    return writeHandover({ ...handover, admissions: handover.admissions.slice(0, MAX_HANDOVER_ADMISSIONS) });
  };
  const save = (): void =>
    download(`admissions-${keeper.handover.door.slice(0, 8)}.json`, "application/json", text());
  const copy = (): void =>
    void navigator.clipboard.writeText(text()).then(
      () => setCopying("Copied. Send it to the organiser."),
      () => setCopying("This browser will not copy it. Save the file instead."),
    );
  const isStuck = closure === "revoked" || isLastcallError(problem, "InsufficientSol");
  return (
    <>
      {isStuck && (
        <Notice tone="error" title={`${admissions} cannot be sent`}>
          Hand {unsent === 1 ? "it" : "them"} to the organiser, or other doors will take those passes again.
        </Notice>
      )}
      <details className="card" open={isStuck || closure === "over"}>
        <summary>Hand {admissions} to the organiser</summary>
        <div className="stack">
          <p className="note">
            The organiser records the file or its text under At the door. It holds no secret, and nothing
            counts twice if this door sends it too.
          </p>
          <button className="button primary" onClick={save}>
            Save the file
          </button>
          <button className="button" onClick={copy}>
            Copy it as text
          </button>
          {copying && (
            <p className="note" role="status">
              {copying}
            </p>
          )}
        </div>
      </details>
    </>
  );
}
