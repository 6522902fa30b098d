// Reads a link as it arrives from a chat, an email or a post: with tracking text, punctuation or line breaks.
import { type Address, isAddress } from "@solana/kit";
import { text } from "../input/values.js";

/** Only this many characters of a text are read. */
const MAX_LINK_LENGTH = 10_000;

/** The app's route begins at the last `#/`, and another site's path begins after its host. */
const BEFORE_PATH = [/^.*#(?=\/)/s, /^.*?:\/\/[^/]*/s];
const TRACKING = /[?&#].*/s;
const WORD = /[\p{L}\p{N}/]+/gu;

/**
 * The segments of a link's path, such as `["market", ADDRESS]`, or of a bare code or address. A break in the text may
 * be a wrapped line or the link's end, so there are two readings: across every break, and up to the first.
 */
export function readLinkPaths(link: string): [across: string[], upToBreak: string[]] {
  // A link that has passed through a redirect is encoded twice.
  const plain = decodePercents(decodePercents(text(link, "link").slice(0, MAX_LINK_LENGTH)));
  const before = BEFORE_PATH.find((pattern) => pattern.test(plain)) ?? "";
  const words = plain.replace(before, "").replace(TRACKING, "").match(WORD) ?? [];
  return [segmentsOf(words.join("")), segmentsOf(words[0] ?? "")];
}

/** The one address in a link, or between punctuation. Money may follow it, so a break inside it is never mended. */
export function findAddressInText(typed: string): Address | undefined {
  const [across, upToBreak] = readLinkPaths(typed);
  const [address, ...others] = across.filter((segment) => isAddress(segment));
  return others.length === 0 && across.join() === upToBreak.join() ? address : undefined;
}

/** The last segment of each reading, which is where a door's link and a pass's have their codes. */
export function codesInLink(link: string): string[] {
  return readLinkPaths(link).flatMap((segments) => segments.slice(-1));
}

function segmentsOf(path: string): string[] {
  return path.split("/").filter(Boolean);
}

/** Unlike `decodeURIComponent`, this takes a stray `%` and a character that was cut in two. */
function decodePercents(encoded: string): string {
  return encoded.replace(/(%[\da-f]{2})+/gi, (run) => {
    const pairs = run.slice(1).split("%");
    return new TextDecoder().decode(Uint8Array.from(pairs, (pair) => parseInt(pair, 16)));
  });
}
