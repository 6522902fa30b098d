import { type Door, foldName } from "@lastcall/sdk";

/** The first door whose name a reader would take for `name`. A revoked door counts, since the export names it too. */
export function findNamesake(name: string, doors: readonly Door[]): Door | undefined {
  const folded = foldName(name);
  return doors.find((door) => foldName(door.name) === folded);
}
