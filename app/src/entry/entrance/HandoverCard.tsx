import { type GuestList, type Handover, MAX_HANDOVER_BYTES, readHandover } from "@lastcall/sdk";
import { type ReactNode, useId, useRef, useState } from "react";
import { explain } from "../../lib/explain";
import { Notice } from "../../ui/Notice";
import { RecordHandover } from "./RecordHandover";

/** `serial` tells one reading from the next, which a handover's megabyte of rows would do slowly. */
type Given = { serial: number; handover?: Handover; error?: string };

let readings = 0;

/** Takes the admissions that a door could not send, as a file or as pasted text. */
export function HandoverCard({ list }: { list: GuestList }): ReactNode {
  const id = useId();
  const chooser = useRef<HTMLInputElement>(null);
  const [pasted, setPasted] = useState("");
  const [given, setGiven] = useState<Given>();

  async function take(read: () => Promise<string> | string): Promise<void> {
    const serial = ++readings;
    try {
      const handover = readHandover(await read());
      if (handover.entrance !== list.entrance.address)
        throw new Error("That handover is from another event's door");
      setGiven({ serial, handover });
    } catch (error) {
      setGiven({ serial, error: explain(error).text });
    }
  }

  function choose(file: File | undefined): void {
    setPasted("");
    setGiven(undefined);
    // One byte past the limit is enough to have a video refused.
    if (file) void take(() => file.slice(0, MAX_HANDOVER_BYTES + 1).text());
  }

  function paste(text: string): void {
    if (chooser.current) chooser.current.value = "";
    setPasted(text);
    setGiven(undefined);
    if (text.trim() !== "") void take(() => text);
  }

  return (
    <details className="card handover">
      <summary>Record a door's handover</summary>
      <div className="stack">
        <p className="muted">
          A door that is revoked or has no SOL cannot send its admissions. Its staff can hand them over from
          its page, and you record them here, until the passes are closed.
        </p>
        <div className="field">
          <label htmlFor={`${id}-file`}>The handover's file</label>
          <input
            id={`${id}-file`}
            ref={chooser}
            type="file"
            onChange={(event) => choose(event.target.files?.[0])}
          />
        </div>
        <div className="field">
          <label htmlFor={`${id}-text`}>Or paste its text</label>
          <textarea
            id={`${id}-text`}
            rows={2}
            translate="no"
            spellCheck={false}
            value={pasted}
            onChange={(event) => paste(event.target.value)}
          />
        </div>
        {given?.error && (
          <Notice tone="error" title="That cannot be recorded">
            {given.error}.
          </Notice>
        )}
        {given?.handover && (
          <RecordHandover key={given.serial} serial={given.serial} handover={given.handover} list={list} />
        )}
      </div>
    </details>
  );
}
