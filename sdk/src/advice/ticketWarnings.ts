// What a mint's authorities can still do to people who hold its tickets.
import { isSome } from "@solana/kit";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { mintObject } from "../input/values.js";
import { fetchAccounts } from "../read/accounts.js";
import type { Mint } from "../read/balances.js";
import { decodeMint } from "../tokens/accounts.js";
import { type Warning, warnIf } from "./warnings.js";

/**
 * `TicketsCanBeMinted` and `TicketsCanBeFrozen`, for a buyer of `market.token`. An authority that has been given up
 * never returns, so an old answer misses no warning.
 */
export async function fetchTicketWarnings(
  client: Client,
  token: Pick<Mint, "mint" | "program">,
): Promise<Warning[]> {
  mintObject(token, "token");
  const [account] = await fetchAccounts(client, [token.mint]);
  if (!account) throw new LastcallError("NotAMint", `There is no mint at ${token.mint}`);
  const { mintAuthority, freezeAuthority } = decodeMint(account);
  return [
    ...warnIf(isSome(mintAuthority), "TicketsCanBeMinted"),
    ...warnIf(isSome(freezeAuthority), "TicketsCanBeFrozen"),
  ];
}
