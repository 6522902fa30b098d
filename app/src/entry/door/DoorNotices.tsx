import {
  type DoorScreen,
  type GuestList,
  isLastcallError,
  MAX_WAITING_SCANS,
  standingAdmissions,
} from "@lastcall/sdk";
import type { ReactNode } from "react";
import { count } from "../../lib/format";
import { Notice } from "../../ui/Notice";
import { Conflicts } from "../entrance/Conflicts";
import { isLowOnFees } from "../entrance/doorFees";
import { labelOf } from "./words";

type Props = { screen: DoorScreen; door: GuestList["doors"][number] | undefined };

/** What staff should pass on to the organiser. */
export function DoorNotices({
  screen: { list, closure, connection, isClockStopped, problem, turnedAway, unfinished },
  door,
}: Props): ReactNode {
  const isExpected = isLastcallError(
    problem,
    "InsufficientSol",
    "DoorRevoked",
    "RpcUnavailable",
    "EntranceNotFound",
  );
  const own = [...(list?.passes.values() ?? [])].filter(
    (pass) => pass.excess > 0 && standingAdmissions(pass).some((it) => it.door === door?.number),
  );
  return (
    <>
      {turnedAway > 0 && (
        <Notice tone="error" title={`${count(turnedAway, "scan")} not taken`}>
          At most {MAX_WAITING_SCANS} can wait. Let the screen catch up, and scan those passes again.
        </Notice>
      )}
      {unfinished.length > 0 && !closure && (
        <Notice tone="warning" title="Seats were taken with no green screen">
          Scan <bdi>{unfinished.map(({ pass }) => `pass ${labelOf(pass)}`).join(", ")}</bdi> at this door
          again, and it lets them in.
        </Notice>
      )}
      {connection === "offline" && !closure && (
        <Notice
          tone="warning"
          title={isClockStopped ? "The chain's clock has stopped" : "This door goes on without a network"}
        >
          {isClockStopped && "The chain has halted, or the node is stuck, so this door works as if offline. "}
          It refuses its own repeats, but cannot know whom other doors admit.
          {isLastcallError(problem, "RpcUnavailable") && ` ${problem.message}.`}
        </Notice>
      )}
      {door && !closure && isLowOnFees(door) && (
        <Notice tone="warning" title="This door is running out of SOL for its fees">
          Ask the organiser for more. Without it, the door works as if it were offline.
        </Notice>
      )}
      {list && problem instanceof Error && !isExpected && (
        <Notice tone="error" title="Something is wrong">
          {problem.message.replace(/\.$/, "")}.
        </Notice>
      )}
      {list && <Conflicts passes={own} doors={list.doors} />}
    </>
  );
}
