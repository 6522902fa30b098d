import { type Entrance, LONGEST_EVENT } from "@lastcall/sdk";
import { readDate } from "../../lib/dateInput";
import type { Reading } from "../../lib/input";
import { formatDate } from "../../lib/time";

/** A new end for an event, as it was typed. */
export function readLaterEnd(text: string, { starts, ends }: Pick<Entrance, "starts" | "ends">): Reading {
  const date = readDate(text);
  if (date.value === undefined) return date;
  if (date.value <= ends) {
    return {
      error: `The end can only move later than ${formatDate(ends)}. To stop admitting sooner, revoke the doors`,
    };
  }
  const latest = starts + BigInt(LONGEST_EVENT);
  return date.value > latest ? { error: `The latest that it can end is ${formatDate(latest)}` } : date;
}
