// The browser's storage, which its settings may block and which may be full.

/** Undefined if the browser refuses, for whatever the app can do without. */
export function tryStorage<Result>(work: (storage: Storage) => Result): Result | undefined {
  try {
    return work(localStorage);
  } catch {
    return undefined;
  }
}

/** Names the cause and its cure, given what localStorage or IndexedDB threw. */
export function storageRefusal(cause: unknown): Error {
  const isFull = cause instanceof Error && cause.name === "QuotaExceededError";
  const message = isFull
    ? "This browser's storage for this site is full. Free some space on the device, leave private browsing, or use another browser."
    : "This browser blocks this site's storage. Allow cookies and site data in its settings, or use another browser.";
  return new Error(message, { cause });
}

/** Throws the cause unless this many more characters can be stored. */
export function checkRoom(characters: number): void {
  const key = "lastcall.room";
  try {
    localStorage.setItem(key, "0".repeat(characters));
    localStorage.removeItem(key);
  } catch (cause) {
    throw storageRefusal(cause);
  }
}

/** Asks the browser not to erase the site's storage. Many say no, and Safari's yes may not hold, so users are warned anyway. */
export function askToKeepStorage(): void {
  const ask = async (): Promise<boolean> => navigator.storage.persist();
  ask().catch(() => undefined);
}
