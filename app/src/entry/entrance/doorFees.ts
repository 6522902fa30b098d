// The SOL that doors hold for their fees.
import { type Entrance, type GuestList, readDoorCode, returnDoorFees, revokeDoor } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import type { Signing } from "../../hooks/useAction";
import { client } from "../../settings";
import { keptDoors } from "../door/keptDoors";

/** A door with less is low on fees. This pays an account's rent and a hundred admissions, at 6,960 lamports a byte. */
export const LOW_LAMPORTS = 2_000_000n;

export function isLowOnFees({ lamports }: GuestList["doors"][number]): boolean {
  return lamports < LOW_LAMPORTS;
}

export async function revokeAndRefund(
  entrance: Entrance,
  key: Address,
  { owner: organiser, onProgress }: Signing,
): Promise<void> {
  await revokeDoor(client, { entrance, key, organiser, onProgress });
  await takeBackFees(key, entrance);
}

/** Returns a door's SOL to the organiser, if this browser has its code. The door's own phone does the same, and may be first. */
export async function takeBackFees(door: Address, { organiser }: Entrance): Promise<void> {
  const code = keptDoors.get(door)?.code;
  if (!code) return;
  await returnDoorFees(client, { key: (await readDoorCode(code)).key, organiser }).catch(() => undefined);
}
