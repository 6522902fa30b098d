// The time that a pass's code carries, which must be the chain's whatever the phone's clock says.
import { fetchClockOffset } from "@lastcall/sdk";
import { storedValues } from "../../lib/storedValues";
import { client } from "../../settings";

/** A measurement takes several requests, and a crowd shares one node. */
const MEASURE_EVERY_MS = 60_000;

/** The chain's time less the phone's, in milliseconds. */
const stored = storedValues<number>("clock");
/** The offset as this page last measured it, for a browser that refuses storage. */
let measured: number | undefined;
let latest: { began: number; done: Promise<void> } | undefined;

/** The chain's time. It holds on a phone whose clock is wrong, unless that was changed since `syncClock`. */
export function chainTime(): bigint {
  return BigInt(Math.round((Date.now() + (knownOffset() ?? 0)) / 1_000));
}

/** Measures the offset, which takes a second or more. It resolves at once if one is stored, and never rejects. */
export async function syncClock(): Promise<void> {
  // The difference is negative if the phone's clock has been put back.
  if (!latest || Math.abs(Date.now() - latest.began) > MEASURE_EVERY_MS)
    latest = { began: Date.now(), done: measure() };
  if (knownOffset() === undefined) await latest.done;
}

function knownOffset(): number | undefined {
  return measured ?? stored.get("offset");
}

async function measure(): Promise<void> {
  try {
    const offset = await fetchClockOffset(client);
    // A chain's clock that stands still says nothing about the time, so the old offset stays.
    if (offset === undefined) return;
    measured = offset;
    stored.trySet("offset", offset);
  } catch {
    // The next call tries again, and the read that goes with this one reports the network's fault.
    latest = undefined;
  }
}
