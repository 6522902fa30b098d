import type { Doorkeeper } from "@lastcall/sdk";
import { type KeyboardEvent, type ReactNode, useId, useState } from "react";
import type { Scanning } from "./useScanning";

const CHARACTERS = 120;
/** Seconds for which a code that was fresh at the first key stays good. */
const TIME_TO_TYPE = 600n;

/** Also takes a scanner that acts as a keyboard. */
export function TypedCode({ keeper, scanning }: { keeper: Doorkeeper; scanning: Scanning }): ReactNode {
  const id = useId();
  const [{ text, began }, setTyped] = useState({ text: "", began: 0n });
  const type = (next: string): void => setTyped({ text: next, began: text ? began : keeper.now });

  async function check(): Promise<void> {
    const screen = await scanning.enter(text, keeper.now - began > TIME_TO_TYPE ? keeper.now : began);
    // A slip is mended, and not typed again.
    const wasSlip = screen?.kind === "mistyped" || (screen?.kind === "notAPass" && isNearlyWhole(text));
    if (screen && !wasSlip) type("");
    window.scrollTo(0, 0);
  }

  return (
    <details className="card">
      <summary>Type a code</summary>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (text) void check();
        }}
      >
        <div className="field">
          <label htmlFor={id}>The pass's code</label>
          {/* All of it shows, so that a slip can be found. */}
          <textarea
            id={id}
            rows={6}
            value={text}
            autoCapitalize="characters"
            autoComplete="off"
            autoCorrect="off"
            spellCheck={false}
            onChange={(event) => type(event.target.value)}
            onKeyDown={submitOnEnter}
          />
          <p className="note">
            {lengthOf(text)} of {CHARACTERS} characters. The fan finds it under “Show it as text”.
          </p>
        </div>
        <button className="button primary">Check the code</button>
      </form>
    </details>
  );
}

function submitOnEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
  if (event.key !== "Enter") return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}

function lengthOf(text: string): number {
  return text.replace(/[^a-z\d]/gi, "").length;
}

function isNearlyWhole(text: string): boolean {
  return lengthOf(text) !== CHARACTERS && Math.abs(lengthOf(text) - CHARACTERS) <= 10;
}
