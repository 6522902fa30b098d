// What the door's screen says for each answer. A headline must be read at arm's length.
import { count, safeName } from "../lib/format";
import { formatTimeLeft, formatTimeOfDay } from "../lib/time";
import type { Screen } from "./useScanning";

export type Words = { tone: "go" | "stop" | "retry" | "wait"; headline: string; detail: string };

const say = (tone: Words["tone"], headline: string, detail: string): Words => ({ tone, headline, detail });

export function wordsFor(screen: Screen, now: bigint): Words {
  switch (screen.kind) {
    case "ready":
      return say("wait", "Ready", "Hold a pass in front of the camera.");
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
        `at ${formatTimeOfDay(last.time)}, ${formatTimeLeft(now - last.time)} ago, by ${safeName(last.door)}`;
      const who = pass.seats > 1 ? `The last of ${pass.seats} came in` : "Came in";
      return say("stop", "Already admitted", when ? `${who} ${when}.` : "");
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
      return say(
        "stop",
        "Forged code",
        "The pass's key did not sign it. If the pass has moved, only the new phone works.",
      );
    case "otherEvent":
      return say("stop", "Another event", "This pass is not for here.");
    case "notAPass":
      return say("stop", "Not a pass", "A ticket becomes one under My tickets.");
    case "mistyped":
      return say("retry", "Mistyped", "A character is wrong. Check the text against their screen.");
    case "notListed":
      return say(
        "retry",
        "Not on the list",
        "It may be newer than this door's list. Send them to a door that is online.",
      );
    case "revoked":
      return say("stop", "Door revoked", "The organiser has stopped this door. It can admit nobody.");
    case "notAppointed":
      return say("stop", "Door not appointed", "Ask the organiser for a new link.");
    case "over":
      return say("stop", "Event over", "This door has closed.");
    case "notLoaded":
      return say("wait", "Loading…", "A door needs a network once, to load the passes.");
    case "failed":
      return say("stop", "Nobody admitted", `${screen.message}. Try again.`);
  }
}
