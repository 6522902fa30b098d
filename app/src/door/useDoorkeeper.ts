// Runs a door for as long as its page is open, on the browser's IndexedDB.
import {
  type Doorkeeper,
  type DoorStatus,
  type DoorStore,
  openDoor,
  readDoorCode,
  returnDoorFees,
} from "@lastcall/sdk";
import type { KeyPairSigner } from "@solana/kit";
import { createStore, entries, setMany } from "idb-keyval";
import { useEffect, useState } from "react";
import { client } from "../settings";
import type { KeptDoor } from "./codes";

export type RunningDoor =
  | { state: "opening" | "elsewhere" }
  | { state: "failed"; error: Error }
  | { state: "open"; keeper: Doorkeeper; status: DoorStatus };

/** After a reload, the page before takes a moment to let go. */
const LOCK_PATIENCE_MS = 1_500;

export function useDoorkeeper({ key, code }: KeptDoor): RunningDoor {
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
  const onChange = (status: DoorStatus): void => {
    if (!signal.aborted) show({ state: "open", keeper, status });
    returnFees(status);
  };
  const keeper = await openDoor(client, { entrance, key, store: storeOf(key.address), onChange });
  window.addEventListener("online", () => keeper.noteNetwork(true), { signal });
  window.addEventListener("offline", () => keeper.noteNetwork(false), { signal });
  if (!navigator.onLine) keeper.noteNetwork(false);
  onChange(keeper.status);
  await left;
  keeper.stop();
}

function storeOf(key: string): DoorStore {
  const database = createStore(`lastcall.door.${key}`, "door");
  return { read: () => entries<string, unknown>(database), write: (changed) => setMany(changed, database) };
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
