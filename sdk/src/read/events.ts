// What the programs log, decoded.
import { containsBytes, type Decoder, type ReadonlyUint8Array } from "@solana/kit";
import { EVENTS, type Stamp } from "../generated/index.js";
import { tryDecoding } from "./decoding.js";

type Catalogue = Record<string, { discriminator: ReadonlyUint8Array; getDecoder: () => Decoder<unknown> }>;

export type EventOf<Events extends Catalogue> = {
  [Name in keyof Events]: { name: Name; data: ReturnType<ReturnType<Events[Name]["getDecoder"]>["decode"]> };
}[keyof Events];

/** An instruction's own event, which has a number. The exchange's other events add detail behind one of these. */
export type Stamped = Extract<EventOf<typeof EVENTS>, { data: { stamp: Stamp } }>;

/** Null if the event is from a later version of the program, or a node has garbled it. */
export function decodeEvent<Events extends Catalogue>(
  events: Events,
  bytes: ReadonlyUint8Array,
): EventOf<Events> | null {
  for (const [name, { discriminator, getDecoder }] of Object.entries(events)) {
    if (!containsBytes(bytes, discriminator, 0)) continue;
    const data = tryDecoding(bytes, getDecoder(), discriminator);
    return data === null ? null : ({ name, data } as EventOf<Events>);
  }
  return null;
}

export function isStamped(event: EventOf<typeof EVENTS>): event is Stamped {
  return "stamp" in event.data;
}

export function decodeStamped(bytes: ReadonlyUint8Array): Stamped | null {
  const event = decodeEvent(EVENTS, bytes);
  return event && isStamped(event) ? event : null;
}
