import { getMintDecoder } from "@solana-program/token";
import type { Address } from "@solana/kit";
import { findTokenAccount } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import type { Amounts } from "../generated/index.js";
import { parseAddress } from "../input/values.js";
import { ACCOUNT_TYPE_OFFSET, amountIn, belongsToTokenProgram } from "../tokens/accounts.js";
import { fetchAccounts } from "./accounts.js";
import type { Asset } from "./market.js";

export type Mint = Omit<Asset, "vault">;

const MINT_TYPE = 1;

/** The atoms in `owner`'s associated token accounts. */
export async function fetchBalances(
  client: Client,
  market: Record<"cash" | "token", Mint>,
  owner: Address,
): Promise<Amounts> {
  const addresses = [await findTokenAccount(market.cash, owner), await findTokenAccount(market.token, owner)];
  const [cash = 0n, tokens = 0n] = (await fetchAccounts(client, addresses)).map(amountIn);
  return { cash, tokens };
}

export async function fetchMint(client: Client, address: Address): Promise<Mint> {
  const mint = parseAddress(address, "mint");
  const [account] = await fetchAccounts(client, [mint]);
  const decoder = getMintDecoder();
  if (
    !belongsToTokenProgram(account) ||
    (account.data.length !== decoder.fixedSize && account.data[ACCOUNT_TYPE_OFFSET] !== MINT_TYPE)
  ) {
    throw new LastcallError("NotAMint", `${mint} is not a token mint on this network`);
  }
  return { mint, program: account.owner, decimals: decoder.decode(account.data).decimals };
}
