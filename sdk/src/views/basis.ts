// What an action's default bounds are taken from. It is read once: a retry would follow a price just moved.
import type { Address } from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { fetchTime } from "../read/accounts.js";
import { fetchMarket, isCrankDue, type Market, marketOf } from "../read/market.js";
import { fetchPosition, type Position } from "./positions.js";
import { view } from "./view.js";

export type Basis = {
  /** The market as the action will find it, behind any crank that is due. */
  current: Market;
  /** The market that the caller passed, if it has changed since. Otherwise `current`. */
  seen: Market;
  /** The position of `owner`, if one was named. */
  position: Position | null;
};

/** Reads the basis, and throws `CrankDue` if more is due than one crank can do. */
export async function fetchBasis(client: Client, market: Market, owner?: Address): Promise<Basis> {
  const [stored, now] = await Promise.all([fetchMarket(client, market.address), fetchTime(client)]);
  // The program refuses the action by then, so an auction is not worth running for it.
  if (now >= stored.terms.retrieval) return { current: stored, seen: market, position: null };
  const [current, position] = await Promise.all([
    isCrankDue(stored, now) ? afterCrank(client, stored) : stored,
    owner ? fetchPosition(client, stored, owner) : null,
  ]);
  return { current, seen: stored.sequence === market.sequence ? current : market, position };
}

async function afterCrank(client: Client, market: Market): Promise<Market> {
  const { returned, accounts } = await view(client, market, [], [market.address]);
  if (returned?.[0]) throw new LastcallError("CrankDue", "More is due in this market than one crank can do");
  return marketOf(client, market.address, accounts[0]);
}
