// From a code to what the door's screen says.
import type { Answer, Doorkeeper, Pass } from "@lastcall/sdk";
import { useRef, useState } from "react";

export type Screen =
  { kind: "ready" } | { kind: "confirming"; seats: number } | { kind: "failed"; message: string } | Answer;

export type Scanning = {
  screen: Screen;
  /** Goes up with each screen, so that two like answers in a row can be told apart. */
  turn: number;
  /** For every frame that shows a code. */
  see: (text: string) => void;
  /** `began` is when typing did. */
  enter: (text: string, began: bigint) => Promise<Screen | undefined>;
  admit: (pass: Pass, seats: number) => void;
  clear: () => void;
};

/** A fan holds a phone up for longer than it takes to let them in. */
const OUT_OF_SIGHT_MS = 2_000;
/** These characters name the pass, and stay as its code renews. */
const NAMING_CHARACTERS = 9;
const OF_A_GOOD_CODE: Screen["kind"][] = ["valid", "alreadyAdmitted"];

export function useScanning(keeper: Doorkeeper): Scanning {
  const [{ screen, turn }, setShown] = useState<Pick<Scanning, "screen" | "turn">>({
    screen: { kind: "ready" },
    turn: 0,
  });
  const isBusy = useRef(false);
  const inSight = useRef({ start: "", at: -Infinity });

  const show = (next: Screen): void => setShown((last) => ({ screen: next, turn: last.turn + 1 }));

  async function settle(work: () => Promise<Answer>): Promise<Screen> {
    isBusy.current = true;
    const next = await work().catch((error: unknown): Screen => ({
      kind: "failed",
      message: (error as Error).message,
    }));
    // A question stays until it is answered, whoever else holds up a phone.
    isBusy.current = next.kind === "valid";
    show(next);
    return next;
  }

  function confirm(pass: Pass, seats: number): Promise<Answer> {
    if (keeper.status.connection !== "offline") show({ kind: "confirming", seats });
    return keeper.admit({ pass, seats });
  }

  const answer = (judge: () => Promise<Answer>): Promise<Screen> =>
    settle(async () => {
      const found = await judge();
      return found.kind === "valid" && found.pass.seats === 1 ? confirm(found.pass, 1) : found;
    });

  return {
    screen,
    turn,
    see(text) {
      const [last, at] = [inSight.current, performance.now()];
      if (text.startsWith(last.start) && at - last.at < OUT_OF_SIGHT_MS) last.at = at;
      else if (!isBusy.current) {
        const sighting = (inSight.current = { start: text, at });
        void answer(async () => {
          const found = await keeper.scan(text);
          if (OF_A_GOOD_CODE.includes(found.kind)) sighting.start = text.slice(0, NAMING_CHARACTERS);
          return found;
        });
      }
    },
    async enter(text, began) {
      if (isBusy.current) return undefined;
      return answer(async () => {
        const found = await keeper.scan(text);
        return found.kind === "stale" ? keeper.scan(text, { at: began }) : found;
      });
    },
    admit: (pass, seats) => void settle(() => confirm(pass, seats)),
    clear() {
      isBusy.current = false;
      show({ kind: "ready" });
    },
  };
}
