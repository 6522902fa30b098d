import { MICROLOTS_PER_LOT, type Snapshot } from "@lastcall/sdk";

/** The tickets that buyers can have now: all that are offered, and the pool's whole ones short of emptying it. */
export function ticketsOnSale({ floors, asks }: Pick<Snapshot, "floors" | "asks">): bigint {
  // The curve keeps a millionth of a lot. Taking one from each floor also covers the rounding of its figure.
  const microlots = floors.reduce((sum, floor) => sum + floor.microlots - 1n, 0n);
  return asks.reduce((sum, ask) => sum + ask.lots, microlots / MICROLOTS_PER_LOT);
}
