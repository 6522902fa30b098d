// Two events on one mint take each other's tickets, so either can end up with more passes than it has seats.
import type { Address } from "@solana/kit";
import { type Warning, warnIf } from "../advice/warnings.js";
import type { Client } from "../client.js";
import { checked } from "../input/options.js";
import { optional, parseAddress } from "../input/values.js";
import { fetchTime } from "../read/accounts.js";
import { listEntrancesTaking } from "./accounts.js";

export type SharingQuery = {
  tokenMint: Address;
  /** The market of the event in question, whose own entrance does not count. */
  market?: Address;
  /** If given, only this organiser's events count. */
  organiser?: Address;
};

/** `TicketsShared` if another event that is not over takes these tickets. None if the node refuses to search. */
export async function fetchSharingWarnings(client: Client, query: SharingQuery): Promise<Warning[]> {
  const { tokenMint, market, organiser } = checked(query, {
    tokenMint: parseAddress,
    market: optional(parseAddress),
    organiser: optional(parseAddress),
  });
  const [now, entrances] = await Promise.all([
    fetchTime(client),
    // Some providers do not search a program's accounts, and a warning must not stop an action there.
    listEntrancesTaking(client, tokenMint).catch(() => []),
  ]);
  const others = entrances.filter((it) => it.market !== market && now < it.ends);
  const isShared = others.some((it) => !organiser || it.organiser === organiser);
  return warnIf(isShared, "TicketsShared");
}
