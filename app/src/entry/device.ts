// What a pass and a door ask of the phone.
import { useEffect, useState } from "react";

/** Whether the page would open with no network. `unavailable` is the browser's doing, so another may do better. */
export type OfflineState = "unsaved" | "saved" | "unavailable";

/** Asks the browser to keep the app's files, and says whether it has. */
export function useOfflineState(): OfflineState {
  const [state, setState] = useState<OfflineState>("unsaved");
  useEffect(() => {
    // The development server has no fixed list of files.
    if (!import.meta.env.PROD) return;
    saveOfflineCopy().then(
      (isSaved) => setState(isSaved ? "saved" : "unavailable"),
      // A wallet's browser on iOS has no service worker, and one that blocks storage refuses it.
      () => setState("unavailable"),
    );
  }, []);
  return state;
}

async function saveOfflineCopy(): Promise<boolean> {
  const workers = navigator.serviceWorker;
  const registering = workers.register("./offline.js");
  // With no network that may fail or hang, and the worker from before goes on.
  registering.catch(() => undefined);
  if ((await workers.getRegistration("./"))?.active) return true;
  const { installing } = await registering;
  return new Promise((resolve) => {
    // An installation fails if the storage is full, or the network goes.
    installing?.addEventListener("statechange", () => installing.state === "redundant" && resolve(false));
    void workers.ready.then(() => resolve(true));
  });
}

/** Keeps the screen on, where the browser allows it. */
export function useWakeLock(): void {
  useEffect(() => {
    if (!("wakeLock" in navigator)) return undefined;
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    // A hidden page loses its lock.
    const request = (): void => {
      if (!document.hidden) lock = navigator.wakeLock.request().catch(() => undefined);
    };
    request();
    document.addEventListener("visibilitychange", request);
    return () => {
      document.removeEventListener("visibilitychange", request);
      void lock?.then((held) => held?.release());
    };
  }, []);
}

/** `read`'s value, read again every `milliseconds` and whenever the page comes back into view. */
export function useTicking<Value>(read: () => Value, milliseconds: number): Value {
  const [value, setValue] = useState(read);
  useEffect(() => {
    const tick = (): void => setValue(read);
    const timer = setInterval(tick, milliseconds);
    document.addEventListener("visibilitychange", tick);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", tick);
    };
  }, [read, milliseconds]);
  return value;
}
