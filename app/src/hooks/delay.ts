import { createStore, useStore } from "../lib/store";

export const delay = createStore<string | null>(null);

/** Why the node keeps a request waiting, as a sentence without its full stop. Null while none is late. */
export function useDelay(): string | null {
  return useStore(delay);
}
