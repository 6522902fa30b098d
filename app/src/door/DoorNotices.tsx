import { type DoorStatus, type GuestList, isLastcallError, standingAdmissions } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { count } from "../lib/format";
import { Notice } from "../ui/Notice";
import { Conflicts } from "../entrance/Conflicts";
import { isLowOnFees } from "../entrance/fees";

type Props = { status: DoorStatus; door: GuestList["doors"][number] | undefined };

/** What staff should pass on to the organiser. */
export function DoorNotices({
  status: { list, closure, connection, unsent, problem },
  door,
}: Props): ReactNode {
  const isExpected = isLastcallError(problem, "InsufficientSol", "DoorRevoked", "RpcUnavailable");
  const own = [...(list?.passes.values() ?? [])].filter(
    (pass) => pass.excess > 0 && standingAdmissions(pass).some((it) => it.door === door?.number),
  );
  return (
    <>
      {connection === "offline" && !closure && (
        <Notice tone="warning" title="This door goes on without a network">
          It refuses its own repeats, but cannot know whom other doors admit.
        </Notice>
      )}
      {closure === "revoked" && unsent > 0 && (
        <Notice tone="error" title={`${count(unsent, "admission")} cannot be sent`}>
          Tell the organiser: other doors will take those passes again.
        </Notice>
      )}
      {door && !closure && isLowOnFees(door) && (
        <Notice tone="warning" title="This door is running out of SOL for its fees">
          Ask the organiser for more. Without it, the door works as if it were offline.
        </Notice>
      )}
      {problem instanceof Error && !isExpected && (
        <Notice tone="error" title="Something is wrong">
          {problem.message}.
        </Notice>
      )}
      {list && <Conflicts passes={own} doors={list.doors} />}
    </>
  );
}
