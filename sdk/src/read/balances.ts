import { AccountState, getMintDecoder, getTokenDecoder, TOKEN_PROGRAM_ADDRESS } from "@solana-program/token";
import { type Address, address, getU16Decoder, type ReadonlyUint8Array } from "@solana/kit";
import { findTokenAccount } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import type { Amounts } from "../generated/index.js";
import { fetchAccounts, type RawAccount } from "./accounts.js";
import type { Asset } from "./market.js";

export type Mint = Omit<Asset, "vault">;

const TOKEN_PROGRAMS: Address[] = [
  TOKEN_PROGRAM_ADDRESS,
  address("TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb"),
];
/** A Token-2022 account with extensions says what it is just past the length of a token account. */
const ACCOUNT_TYPE_OFFSET = 165;
const MINT_TYPE = 1;
/** Token-2022's account extensions that can refuse a plain transfer, and where each keeps its switch. */
const MEMO_REQUIRED = { type: 8, offset: 0 };
const PLAIN_CREDITS_ALLOWED = { type: 5, offset: 262 };

export function belongsToTokenProgram(account: RawAccount | null | undefined): account is RawAccount {
  return !!account && TOKEN_PROGRAMS.includes(account.owner);
}

/** Whether `owner`'s associated account has been given away, frozen, or told to refuse plain transfers. */
export function refusesDeliveries({ data }: RawAccount, owner: Address): boolean {
  const account = getTokenDecoder().decode(data);
  return (
    account.owner !== owner ||
    account.state === AccountState.Frozen ||
    switchOf(data, MEMO_REQUIRED) === true ||
    switchOf(data, PLAIN_CREDITS_ALLOWED) === false
  );
}

/** Null without that extension. Each is a type, a length, and that many bytes. */
function switchOf(data: ReadonlyUint8Array, { type, offset }: typeof MEMO_REQUIRED): boolean | null {
  const u16 = getU16Decoder();
  for (
    let start = ACCOUNT_TYPE_OFFSET + 1;
    start + 4 <= data.length;
    start += 4 + u16.decode(data, start + 2)
  ) {
    if (u16.decode(data, start) === type) return data[start + 4 + offset] !== 0;
  }
  return null;
}

/** The atoms in `owner`'s associated token accounts. */
export async function fetchBalances(
  client: Client,
  market: Record<"cash" | "token", Mint>,
  owner: Address,
): Promise<Amounts> {
  const addresses = [await findTokenAccount(market.cash, owner), await findTokenAccount(market.token, owner)];
  const [cash = 0n, tokens = 0n] = (await fetchAccounts(client, addresses)).map((account) =>
    belongsToTokenProgram(account) ? getTokenDecoder().decode(account.data).amount : 0n,
  );
  return { cash, tokens };
}

export async function fetchMint(client: Client, mint: Address): Promise<Mint> {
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
