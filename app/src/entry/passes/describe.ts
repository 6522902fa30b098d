import type { Pass } from "@lastcall/sdk";
import { count } from "../../lib/format";

/** "Pass for 4 seats, 1 admitted" */
export function describeSeats({ seats, admitted }: Pass): string {
  const taken = admitted < seats ? `, ${admitted} admitted` : `, ${seats > 1 ? "all " : ""}admitted`;
  return `Pass for ${count(seats, "seat")}${admitted > 0 ? taken : ""}`;
}
