import type { DoorScreen, ScanQueue } from "@lastcall/sdk";
import { type KeyboardEvent, type ReactNode, useEffect, useId, useRef, useState } from "react";

const CHARACTERS = 120;

/** `began` is the door's time at the first key. `number` is that of its scan, once it has been entered. */
type Typed = { text: string; began: bigint; number?: number };

export function TypedCode({ queue, screen }: { queue: ScanQueue; screen: DoorScreen }): ReactNode {
  const id = useId();
  const field = useRef<HTMLTextAreaElement>(null);
  const [typed, setTyped] = useState<Typed>({ text: "", began: 0n });
  // A slip is mended, and not typed again.
  const isSlip = screen.scan?.step.kind === "mistyped" && screen.scan.number === typed.number;
  const text = typed.number === undefined || isSlip ? typed.text : "";
  const type = (next: string): void => setTyped({ text: next, began: text ? typed.began : queue.keeper.now });
  // A scanner that pastes its code then replaces the slip, and is not joined to it.
  useEffect(() => {
    if (isSlip && document.activeElement === field.current) field.current?.select();
  }, [isSlip]);

  function check(): void {
    setTyped({ ...typed, number: queue.enter(text, { typedFrom: typed.began }) });
    window.scrollTo(0, 0);
  }

  return (
    <details className="card">
      <summary>Type a code</summary>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (text) check();
        }}
      >
        <div className="field">
          <label htmlFor={id}>The pass's code</label>
          {/* All of it shows, so that a slip can be found. */}
          <textarea
            id={id}
            ref={field}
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
