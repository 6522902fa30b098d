// Finds how far the creation of an event has got, from the chain alone.
import type { Address } from "@solana/kit";
import { findMarketParts } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { fetchAccounts, type RawAccount } from "../read/accounts.js";
import { marketIfOpen } from "../read/market.js";
import { decodeMint, TOKEN_2022_PROGRAM_ADDRESS } from "../tokens/accounts.js";
import { type EventAddresses, findEventAddresses } from "./addresses.js";
import { isSale } from "./sale.js";

/** Starts that are closer than this are taken for one event, typed twice. */
const DISTINCT_STARTS = 3_600n;

/** An event's addresses, and what an earlier attempt to create it has left there. */
export type Resumption = EventAddresses & { isOpen: boolean; mintAccount: RawAccount | null };

/** The first addresses for this name that no other event has used. Those of a market that has closed stay used. */
export async function findResumption(
  client: Client,
  organiser: Address,
  name: string,
  start: bigint,
): Promise<Resumption> {
  for (let number = 0; ; number++) {
    const addresses = await findEventAddresses(client, organiser, name, number);
    const parts = await findMarketParts(client, addresses.market);
    const wanted = [addresses.market, parts.ladder, addresses.sale, addresses.mint];
    const [account, ladder, sale, mintAccount = null] = await fetchAccounts(client, wanted);
    const expiry = marketIfOpen(client, addresses.market, account)?.terms.expiry;
    if (expiry === undefined) {
      if (ladder?.owner !== client.programAddress) return { ...addresses, mintAccount, isOpen: false };
    } else if (expiry === start && isSale(client, sale)) {
      return { ...addresses, mintAccount, isOpen: true };
    } else if (expiry > start - DISTINCT_STARTS && expiry < start + DISTINCT_STARTS) {
      const when = new Date(Number(expiry) * 1_000).toISOString().replace(".000", "");
      throw new LastcallError(
        "EventConflict",
        `You already have the market ${addresses.market} under this name, which starts at ${when}. Choose another name, or a start an hour or more from that`,
      );
    }
  }
}

/** Whether an earlier attempt issued these tickets. Throws if it issued another number of them. */
export function wasIssued({ mint, mintAccount }: Resumption, seats: bigint): boolean {
  if (mintAccount?.owner !== TOKEN_2022_PROGRAM_ADDRESS) return false;
  const { supply } = decodeMint(mintAccount);
  if (supply === seats) return true;
  throw new LastcallError(
    "EventConflict",
    `An earlier attempt issued ${supply} tickets under this name, not ${seats}. Ask for ${supply} seats, choose another name, or name ${mint} as an existing mint`,
  );
}
