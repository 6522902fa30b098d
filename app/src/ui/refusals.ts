// What a form does when its button is pressed too early.
import { createContext } from "react";

/** Whether the form around a field was submitted while incomplete. Until then an empty field is no fault. */
export const WasRefused = createContext(false);

/** Takes the user to the first marked field, which may be out of sight or folded away. */
export function focusFirstFault(form: HTMLFormElement): void {
  const input = form.querySelector<HTMLElement>('[aria-invalid="true"]');
  input?.closest("details")?.setAttribute("open", "");
  input?.focus({ preventScroll: true });
  input?.scrollIntoView({ block: "center" });
}
