import type { Market, MarketFacts, Terms } from "@lastcall/sdk";
import type { Units } from "../../lib/format";

/** As much of a market as it takes to name and date it. A `Market` is one, and so is what is left of a closed one. */
export type Outline = Units &
  Pick<Market, "address" | "name" | "creator"> & { terms: Pick<Terms, "retrieval" | "expiry"> };

export function outlineOf(facts: MarketFacts): Outline {
  const { address, name, creator, lotSize, retrieval, expiry } = facts;
  return {
    ...{ address, name, creator },
    cash: { mint: facts.cashMint, decimals: facts.cashDecimals },
    token: { mint: facts.tokenMint, decimals: facts.tokenDecimals },
    terms: { lotSize, retrieval, expiry },
  };
}
