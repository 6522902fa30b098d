// Keeps a form over a reload, or a visit to another page. An interrupted event depends on it: the chain remembers how
// far the event got, but only the same name and start find it.
import { useState } from "react";
import { tryStorage } from "../lib/storage";

const KEYS = { event: "lastcall.eventDraft", market: "lastcall.marketDraft" };

type Form = keyof typeof KEYS;
/** For each field that is a choice, an object whose keys are its options. */
type Choices = Partial<Record<string, object>>;

export function useKeptDraft<Draft extends Record<string, string>>(
  form: Form,
  first: () => Draft,
  choices: Choices,
): [Draft, (draft: Draft) => void] {
  const [draft, setDraft] = useState<Draft>(() => ({ ...first(), ...load(form, choices) }));
  const keep = (next: Draft): void => {
    setDraft(next);
    tryStorage((storage) => storage.setItem(KEYS[form], JSON.stringify(next)));
  };
  return [draft, keep];
}

export function forgetDraft(form: Form): void {
  tryStorage((storage) => storage.removeItem(KEYS[form]));
}

/** Leaves out whatever the form could not show. */
function load(form: Form, choices: Choices): object {
  const fits = ([key, value]: [string, unknown]): boolean => {
    const options = choices[key];
    return typeof value === "string" && (!options || Object.hasOwn(options, value));
  };
  const entries = tryStorage((storage) =>
    Object.entries(JSON.parse(storage.getItem(KEYS[form]) ?? "{}") as object),
  );
  return Object.fromEntries(entries?.filter(fits) ?? []);
}
