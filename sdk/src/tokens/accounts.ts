// The layouts that Token and Token-2022 share, and Token-2022's extensions.
import { AccountState, getTokenDecoder, TOKEN_PROGRAM_ADDRESS } from "@solana-program/token";
import {
  type Address,
  address,
  containsBytes,
  getAddressEncoder,
  getU16Decoder,
  type ReadonlyUint8Array,
} from "@solana/kit";
import type { RawAccount } from "../read/accounts.js";

export const TOKEN_2022_PROGRAM_ADDRESS = address("TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb");
export const TOKEN_PROGRAMS: Address[] = [TOKEN_PROGRAM_ADDRESS, TOKEN_2022_PROGRAM_ADDRESS];

/** A Token-2022 account with extensions says what it is just past the length of a token account. */
export const ACCOUNT_TYPE_OFFSET = 165;

const EXTENSIONS = { confidential: 5, memos: 8, interest: 10, cpiGuard: 11, metadata: 19, scale: 25 };
const PLAIN_CREDITS_OFFSET = 262;

export function belongsToTokenProgram(account: RawAccount | null | undefined): account is RawAccount {
  return !!account && TOKEN_PROGRAMS.includes(account.owner);
}

export function isAccountOf(
  { mint, program }: { mint: Address; program: Address },
  account: RawAccount | null | undefined,
): account is RawAccount {
  return account?.owner === program && containsBytes(account.data, getAddressEncoder().encode(mint), 0);
}

/** Zero if there is no such token account. */
export function amountIn(account: RawAccount | null | undefined): bigint {
  const isTokenAccount = belongsToTokenProgram(account) && account.data.length >= ACCOUNT_TYPE_OFFSET;
  return isTokenAccount ? getTokenDecoder().decode(account.data).amount : 0n;
}

/** Each extension is a type, a length, and that many bytes. */
export function extensionOf({ data }: RawAccount, name: keyof typeof EXTENSIONS): ReadonlyUint8Array | null {
  const u16 = getU16Decoder();
  for (let start = ACCOUNT_TYPE_OFFSET + 1; start + 4 <= data.length;) {
    const end = start + 4 + u16.decode(data, start + 2);
    if (u16.decode(data, start) === EXTENSIONS[name]) return data.slice(start + 4, end);
    start = end;
  }
  return null;
}

/** What can stop a transfer into or out of an account, by the name of the token program's error. */
export function obstaclesIn(account: RawAccount, owner: Address): Record<string, boolean> {
  const token = getTokenDecoder().decode(account.data);
  return {
    OwnerMismatch: token.owner !== owner,
    AccountFrozen: token.state === AccountState.Frozen,
    NoMemo: extensionOf(account, "memos")?.[0] === 1,
    NonConfidentialTransfersDisabled: extensionOf(account, "confidential")?.[PLAIN_CREDITS_OFFSET] === 0,
    CpiGuardTransferBlocked: extensionOf(account, "cpiGuard")?.[0] === 1,
  };
}

/** Whether `owner`'s associated account has been given away, frozen, or told to refuse plain transfers. */
export function refusesDeliveries(account: RawAccount, owner: Address): boolean {
  // The guard stops only what goes out.
  return Object.values({ ...obstaclesIn(account, owner), CpiGuardTransferBlocked: false }).includes(true);
}
