// Keeps a form over a reload, or a visit to another page. An interrupted event depends on it: the chain remembers how
// far the event got, but only the same name and start find it.
import { useState } from "react";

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
    store((storage) => storage.setItem(KEYS[form], JSON.stringify(next)));
  };
  return [draft, keep];
}

export function forgetDraft(form: Form): void {
  store((storage) => storage.removeItem(KEYS[form]));
}

function store(change: (storage: Storage) => void): void {
  try {
    change(localStorage);
  } catch {
    // A browser may refuse storage. The form still works, and forgets on a reload.
  }
}

/** Leaves out whatever the form could not show. */
function load(form: Form, choices: Choices): object {
  const fits = ([key, value]: [string, unknown]): boolean => {
    const options = choices[key];
    return typeof value === "string" && (!options || Object.hasOwn(options, value));
  };
  try {
    const entries = Object.entries(JSON.parse(localStorage.getItem(KEYS[form]) ?? "{}") as object);
    return Object.fromEntries(entries.filter(fits));
  } catch {
    return {};
  }
}
