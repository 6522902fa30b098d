// Keeps the form over a reload. The chain remembers how far an event got, but only the same name and start find it.
import { useState } from "react";
import type { EventDraft } from "./eventDraft";

const KEY = "lastcall.eventDraft";

export function useKeptDraft(first: () => EventDraft): [EventDraft, (draft: EventDraft) => void] {
  const [draft, setDraft] = useState(() => ({ ...first(), ...load() }));
  const keep = (next: EventDraft): void => {
    setDraft(next);
    store((storage) => storage.setItem(KEY, JSON.stringify(next)));
  };
  return [draft, keep];
}

export function forgetDraft(): void {
  store((storage) => storage.removeItem(KEY));
}

function store(change: (storage: Storage) => void): void {
  try {
    change(localStorage);
  } catch {
    // A browser may refuse storage. The form still works, and forgets on a reload.
  }
}

function load(): Partial<EventDraft> {
  try {
    const entries = Object.entries(JSON.parse(localStorage.getItem(KEY) ?? "{}") as object);
    return Object.fromEntries(entries.filter(([, value]) => typeof value === "string"));
  } catch {
    return {};
  }
}
