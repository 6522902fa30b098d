// The doors whose secret codes this browser has: those that it has been, and those that it appointed.
import { type DoorCode, readDoorCode } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { shelf } from "../lib/kept";

/** It has a `label` once it has been a door here. */
export type KeptDoor = { key: Address; code: string; label?: string };

export const keptDoors = shelf<KeptDoor>("door");

export async function keepDoorCode(code: string): Promise<DoorCode> {
  const door = await readDoorCode(code);
  const key = door.key.address;
  keptDoors.set(key, { ...keptDoors.get(key), key, code });
  return door;
}
