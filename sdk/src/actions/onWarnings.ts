// Lets a caller see an action's warnings while it can still be stopped.
import type { Warning } from "../advice/warnings.js";
import { callback, nullable } from "../input/values.js";

export type Warned = {
  /** Is awaited before anything is signed, if there are warnings. Throwing from it stops the action. */
  onWarnings?: (warnings: Warning[]) => unknown;
};

export const WARNED = { onWarnings: nullable(callback) };

export async function announceWarnings({ onWarnings }: Warned, warnings: Warning[]): Promise<void> {
  if (warnings.length > 0) await onWarnings?.(warnings);
}
