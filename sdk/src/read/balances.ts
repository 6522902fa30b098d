import { AccountState, getMintSize } from "@solana-program/token";
import type { Address } from "@solana/kit";
import { findTokenAccount } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import type { Amounts } from "../generated/index.js";
import { checked } from "../input/options.js";
import { mintObject, parseAddress } from "../input/values.js";
import {
  ACCOUNT_TYPE_OFFSET,
  balanceIn,
  belongsToTokenProgram,
  decodeMint,
  decodeToken,
} from "../tokens/accounts.js";
import { accountOf, fetchAccounts, type RawAccount } from "./accounts.js";
import type { Asset } from "./market.js";

export type Mint = Omit<Asset, "vault">;

const MINT_TYPE = 1;

export type Mints = Record<"cash" | "token", Mint>;

export type OtherAccount = { address: Address; amount: bigint };

/** The atoms in `owner`'s associated token accounts. */
export async function fetchBalances(client: Client, market: Mints, owner: Address): Promise<Amounts> {
  const [cash, tokens] = await fetchHoldings(client, market, owner);
  return { cash: balanceIn(cash), tokens: balanceIn(tokens) };
}

/** `owner`'s two associated token accounts, and then its own account. */
export async function fetchHoldings(
  client: Client,
  market: Mints,
  given: Address,
): Promise<(RawAccount | null)[]> {
  const owner = parseAddress(given, "owner");
  const { cash, token } = checked(market, { cash: mintObject, token: mintObject }, "market");
  return fetchAccounts(client, [
    await findTokenAccount(cash, owner),
    await findTokenAccount(token, owner),
    owner,
  ]);
}

/** `owner`'s accounts that hold the asset and are neither frozen nor the associated one, the fullest first. */
export async function listOtherAccounts(
  client: Client,
  asset: Mint,
  given: Address,
): Promise<OtherAccount[]> {
  const owner = parseAddress(given, "owner");
  const associated = await findTokenAccount(asset, owner);
  const { value } = await client.rpc
    .getTokenAccountsByOwner(owner, { mint: asset.mint }, { encoding: "base64" })
    .send();
  return value
    .map(({ pubkey, account }) => ({
      address: pubkey,
      ...decodeToken(accountOf(pubkey, account)),
    }))
    .filter(
      ({ address, amount, state }) => address !== associated && amount > 0n && state !== AccountState.Frozen,
    )
    .map(({ address, amount }) => ({ address, amount }))
    .sort((a, b) => Number(b.amount - a.amount));
}

export async function fetchMint(client: Client, address: Address): Promise<Mint> {
  const mint = parseAddress(address, "mint");
  const [account] = await fetchAccounts(client, [mint]);
  return mintOf(mint, account);
}

export function mintOf(mint: Address, account: RawAccount | null | undefined): Mint {
  if (
    !belongsToTokenProgram(account) ||
    (account.data.length !== getMintSize() && account.data[ACCOUNT_TYPE_OFFSET] !== MINT_TYPE) ||
    !account.data.some(Boolean)
  ) {
    throw new LastcallError("NotAMint", `${mint} is not a token mint on this network`);
  }
  return { mint, program: account.owner, decimals: decodeMint(account).decimals };
}
