import { safeName } from "../../lib/format";
import { dateOf } from "../../lib/time";

export function showDoorName(name: string): string {
  return safeName(name, "Unnamed door");
}

export function countPasses(passes: number): string {
  return `${passes.toLocaleString("en-US")} ${passes === 1 ? "pass" : "passes"}`;
}

/** A time to the second, since a minute at a door is dozens of people. */
export function formatMoment(time: bigint): string {
  return dateOf(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}
