// What a pass and a door ask of the phone.
import { useEffect, useState } from "react";

/** Has the browser keep the app's files. True once the page would open with no network. */
export function useOfflineCopy(): boolean {
  const [isKept, setKept] = useState(false);
  useEffect(() => {
    // The development server has no fixed list of files.
    if (!import.meta.env.PROD || !("serviceWorker" in navigator)) return;
    // With no network it fails, and the worker from before goes on.
    navigator.serviceWorker.register("./offline.js").catch(() => undefined);
    void navigator.serviceWorker.ready.then(() => setKept(true));
  }, []);
  return isKept;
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
