// Finds passes by what an organiser types or pastes.
import { findAddressInText, type Pass } from "@lastcall/sdk";
import { readAddress } from "../../lib/input";

/** `message` says why nothing was found. */
export type Found = { passes: Pass[]; message?: string };

const PART_OF_ADDRESS = /^[1-9A-HJ-NP-Za-km-z]{1,43}$/;

/** Takes a wallet's or a pass's address, the start of a wallet's, or a wallet's as the page shortens it. */
export function searchPasses(passes: Pass[], typed: string): Found {
  const text = findAddressInText(typed) ?? typed.replace(/[\s\p{Cf}]/gu, "");
  if (text === "") return { passes };
  const { value: address, error } = readAddress(text);
  // A phone's keyboard changes the case of a first letter.
  const [start = "", end = ""] = text.toLowerCase().split(/…|\.{3}/);
  const isMeant = (holder: string): boolean => holder.startsWith(start) && holder.endsWith(end);
  const found = passes.filter((pass) => pass.address === address || isMeant(pass.holder.toLowerCase()));
  if (found.length > 0) return { passes: found };
  if (address) return { passes: [], message: "That wallet has no pass for this event" };
  const isPart = PART_OF_ADDRESS.test(text.replace(/…|\.{3}/, ""));
  return {
    passes: [],
    message: isPart ? "No wallet that begins like that has a pass for this event" : error,
  };
}
