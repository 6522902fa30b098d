// What the door's screen says for each answer. A headline must be read at arm's length.
import type { Pass, ScanStep } from "@lastcall/sdk";
import { count, safeName } from "../../lib/format";
import { formatTimeLeft, formatTimeOfDay } from "../../lib/time";

export type Words = { tone: "go" | "stop" | "retry" | "wait"; headline: string; detail: string };

const say = (tone: Words["tone"], headline: string, detail: string): Words => ({ tone, headline, detail });

export const READY = say("wait", "Ready", "Hold a pass in front of the camera, or scan it.");
export const DAMAGED_LINK = say(
  "stop",
  "Damaged link",
  "No event has this door. Part of the link may have been lost, or the event is over. Ask the organiser for it again.",
);

const TRY_ONLINE = "send them to a door that is online.";

/** The fan's screen and the organiser's list show the same characters. */
export function labelOf({ holder }: Pass): string {
  return holder.slice(0, 4);
}

export function wordsFor(screen: ScanStep, now: bigint): Words {
  switch (screen.kind) {
    case "checking":
      return say("wait", "Checking…", "");
    case "confirming":
      return say("wait", "Checking…", "The code is good. Wait while other doors are ruled out.");
    case "valid":
      return say("wait", "How many?", `${screen.seatsLeft} of ${count(screen.pass.seats, "seat")} left`);
    case "admitted": {
      const more = screen.seatsLeft > 0 && `${screen.seatsLeft} more can come later.`;
      const detail = [more, !screen.isConfirmed && "Not checked with other doors."].filter(Boolean).join(" ");
      return say("go", `Admit ${screen.seats}`, detail);
    }
    case "alreadyAdmitted": {
      const { last, pass } = screen;
      const when =
        last &&
        `at ${formatTimeOfDay(last.time)}, ${formatTimeLeft(now - last.time)} ago, by ${safeName(last.door, "a door")}`;
      const who = pass.seats > 1 ? `The last of ${pass.seats} came in` : "Came in";
      const came = when ? `${who} ${when}.` : "";
      return screen.isUnchecked
        ? say("retry", "Already admitted", `${came} If they have added a seat since, ${TRY_ONLINE}`)
        : say("stop", "Already admitted", came);
    }
    case "stale":
      return screen.age > 0n
        ? say(
            "retry",
            "Stale code",
            `It is ${formatTimeLeft(screen.age)} old, and may be a screenshot. Ask for the live pass.`,
          )
        : say("retry", "Stale code", "Its time is wrong. Ask them to open their pass once with a network.");
    case "forged":
      if (screen.isUnchecked) {
        return say(
          "retry",
          "Cannot check",
          `This door knows another key. The pass may have moved, so ${TRY_ONLINE}`,
        );
      }
      return say(
        "stop",
        "Forged code",
        "The pass's key did not sign it. If the pass has moved, only the new phone works.",
      );
    case "otherEvent":
      return say("stop", "Another event", "This pass is not for here.");
    case "notAPass":
      if (screen.hint) {
        return say(
          "retry",
          "Wrong keyboard layout",
          "Set this device and its scanner to US English, and scan again.",
        );
      }
      return say("stop", "Not a pass", "A ticket becomes one under My tickets.");
    case "mistyped":
      return say(
        "retry",
        "Mistyped",
        "A character is wrong, missing or extra. Scan again, or check the text against their screen.",
      );
    case "notListed":
      return say("retry", "Not on the list", `It may be newer than this door's list, so ${TRY_ONLINE}`);
    case "revoked":
      return say("stop", "Door revoked", "The organiser has stopped this door. It can admit nobody.");
    case "notAppointed":
      return say("stop", "Door not appointed", "Its link may be damaged. Ask the organiser for it again.");
    case "over":
      return say("stop", "Event over", "This door has closed.");
    case "notLoaded":
      return say("wait", "Loading…", "A door needs a network once, to load the passes.");
    case "skipped":
      return say("retry", "Nobody admitted", "The question was not answered. Scan this pass again.");
    case "interrupted":
      return say("retry", "Not finished", "The door closed before it could answer. Scan this pass again.");
    case "failed":
      return say("stop", "Nobody admitted", `${screen.message.replace(/\.$/, "")}. Scan again.`);
  }
}
