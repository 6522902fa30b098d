// Takes a keyboard scanner's codes wherever the focus is, and keeps its keys out of the page.
import { KeyboardScanner, type ScanQueue } from "@lastcall/sdk";
import { useEffect } from "react";

type Field = HTMLInputElement | HTMLTextAreaElement;

export function useKeyboardScanner(queue: ScanQueue): void {
  useEffect(() => {
    const leaving = new AbortController();
    const enter = (text: string): void => {
      queue.enter(text);
      window.scrollTo(0, 0);
    };
    const scanner = new KeyboardScanner(enter);
    /** What the focused field held before the keys that may be a scan. */
    let before: { field: Field; value: string } | undefined;

    function press(event: KeyboardEvent): void {
      // AltGr, which some layouts need for a character, shows as Control and Alt together.
      if (event.repeat || event.metaKey || event.ctrlKey !== event.altKey) return;
      const field = fieldOf(event);
      if (scanner.isIdle) before = field && { field, value: field.value };
      if (!scanner.press(event, field !== undefined)) return;
      event.preventDefault();
      event.stopPropagation();
      if (before) putBack(before.field, before.value);
      before = undefined;
    }

    function paste(event: ClipboardEvent): void {
      const text = event.clipboardData?.getData("text");
      if (text && !fieldOf(event)) enter(text);
    }

    window.addEventListener("keydown", press, { capture: true, signal: leaving.signal });
    window.addEventListener("paste", paste, { signal: leaving.signal });
    return () => {
      leaving.abort();
      scanner.stop();
    };
  }, [queue]);
}

function fieldOf({ target }: Event): Field | undefined {
  return target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement ? target : undefined;
}

/** React hears of an edit made so, and not of one to `value`. */
function putBack(field: Field, value: string): void {
  field.setRangeText(value, 0, field.value.length, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}
