import type { Warning } from "@lastcall/sdk";

/**
 * An action's `onWarnings`, which stops it at a warning that the page has yet to show. Every query is read again
 * after an action, so the page then shows that one too.
 */
export function stopUnlessShown(shown: readonly Warning[] = []): (found: Warning[]) => void {
  return (found) => {
    if (found.every(({ code }) => shown.some((it) => it.code === code))) return;
    throw new Error(
      "There is a new warning above, so nothing was signed. Read it, and press again to go on.",
    );
  };
}
