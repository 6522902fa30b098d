// The doors whose secret codes this browser has: those that it has been, and those that it appointed.
import { type DoorCode, findDoorCode, readDoorCode } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { del, set } from "idb-keyval";
import { LINKS } from "../../hooks/useRoute";
import { askToKeepStorage, storageRefusal } from "../../lib/storage";
import { storedValues } from "../../lib/storedValues";

/** A kept door has a `label` once this browser has worked as it. An earlier release may have stored a whole link as its `code`. */
export type KeptDoor = { key: Address; code: string; label?: string };

export const keptDoors = storedValues<KeptDoor>("door");

/** Keeps a door's code, and throws the cause if the browser cannot. */
export async function keepDoorCode(text: string): Promise<DoorCode> {
  const door = await readDoorCode(text);
  const key = door.key.address;
  if (!keptDoors.get(key)) keptDoors.set(key, { key, code: findDoorCode(text) });
  askToKeepStorage();
  return door;
}

/** Keeps a door's code, and throws the cause if this browser could not keep its admissions. */
export async function becomeDoor(text: string): Promise<KeptDoor> {
  const key = (await keepDoorCode(text)).key.address;
  // A door that has worked here may have admissions to send, so it opens even if the storage is now full.
  if (!keptDoors.get(key)?.label) await checkDatabase();
  return { key, code: text };
}

/** The end of a door's secret link. */
export function fragmentOf({ code }: KeptDoor): string {
  return LINKS.door(findDoorCode(code));
}

async function checkDatabase(): Promise<void> {
  const key = "lastcall.room";
  try {
    await set(key, true);
    await del(key);
  } catch (cause) {
    throw storageRefusal(cause);
  }
}
