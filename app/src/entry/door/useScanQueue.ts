// Runs a door for as long as its page is open, on the browser's IndexedDB.
import {
  type DoorScreen,
  type DoorStatus,
  type DoorStore,
  openScanQueue,
  readDoorCode,
  returnDoorFees,
  type ScanQueue,
} from "@lastcall/sdk";
import type { KeyPairSigner } from "@solana/kit";
import { createStore, entries, setMany } from "idb-keyval";
import { useEffect, useState } from "react";
import { flushSync } from "react-dom";
import { storageRefusal } from "../../lib/storage";
import { client } from "../../settings";
import type { KeptDoor } from "./keptDoors";

export type RunningDoor =
  | { state: "opening" | "elsewhere" }
  | { state: "failed"; error: Error }
  | { state: "open"; queue: ScanQueue; screen: DoorScreen };

/** After a reload, the page before takes a moment to let go. */
const LOCK_PATIENCE_MS = 1_500;

export function useScanQueue({ key, code }: KeptDoor): RunningDoor {
  const [door, setDoor] = useState<RunningDoor>({ state: "opening" });
  useEffect(() => {
    const leaving = new AbortController();
    const { signal } = leaving;
    const waiting = setTimeout(() => setDoor({ state: "elsewhere" }), LOCK_PATIENCE_MS);
    // Two tabs would each admit the same pass while offline.
    navigator.locks
      .request(`lastcall.door.${key}`, { signal }, () => {
        clearTimeout(waiting);
        return run(code, signal, setDoor);
      })
      .catch((error: unknown) => signal.aborted || setDoor({ state: "failed", error: error as Error }));
    return () => {
      clearTimeout(waiting);
      leaving.abort();
    };
  }, [key, code]);
  return door;
}

async function run(code: string, signal: AbortSignal, show: (door: RunningDoor) => void): Promise<void> {
  // The lock can be granted just as the page leaves.
  if (signal.aborted) return;
  const left = new Promise((resolve) => signal.addEventListener("abort", resolve));
  const { entrance, key } = await readDoorCode(code);
  const returnFees = feeReturner(key);
  const onChange = (screen: DoorScreen): void => {
    // An answer's time on the screen counts from the end of this call.
    if (!signal.aborted) flushSync(() => show({ state: "open", queue, screen }));
    returnFees(screen);
  };
  const queue = await openScanQueue(client, { entrance, key, store: storeOf(key.address, signal), onChange });
  const { keeper } = queue;
  window.addEventListener("online", () => keeper.noteNetwork(true), { signal });
  window.addEventListener("offline", () => keeper.noteNetwork(false), { signal });
  if (!navigator.onLine) keeper.noteNetwork(false);
  await left;
  queue.stop();
}

function storeOf(key: string, signal: AbortSignal): DoorStore {
  const database = createStore(`lastcall.door.${key}`, "door");
  async function whileHeld<Result>(work: () => Promise<Result>): Promise<Result> {
    // Once this page has let go of the lock, the store is another's.
    signal.throwIfAborted();
    try {
      return await work();
    } catch (cause) {
      throw storageRefusal(cause);
    }
  }
  return {
    read: () => whileHeld(() => entries<string, unknown>(database)),
    write: (changed) => whileHeld(() => setMany(changed, database)),
  };
}

/** Once a door has no more to send, what it has left goes back to the organiser. It tries once for each visit. */
function feeReturner(key: KeyPairSigner): (status: DoorStatus) => void {
  let hasTried = false;
  return ({ list, connection, closure, unsent }) => {
    const isOver = closure === "over" && unsent === 0 && list && list.now >= list.entrance.ends;
    if (hasTried || !list || connection !== "online" || !(closure === "revoked" || isOver)) return;
    hasTried = true;
    // The organiser's browser may have been first.
    returnDoorFees(client, { key, organiser: list.entrance.organiser }).catch(() => undefined);
  };
}
