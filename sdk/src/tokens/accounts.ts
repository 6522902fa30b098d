// The layouts that Token and Token-2022 share, and Token-2022's extensions.
import {
  AccountState,
  getMintDecoder,
  getTokenDecoder,
  type Mint,
  type Token,
  TOKEN_PROGRAM_ADDRESS,
} from "@solana-program/token";
import {
  type Address,
  address,
  containsBytes,
  getAddressEncoder,
  getU16Decoder,
  type ReadonlyUint8Array,
} from "@solana/kit";
import type { RawAccount } from "../read/accounts.js";
import { decodeAccount, tryDecoding } from "../read/decoding.js";

export const TOKEN_2022_PROGRAM_ADDRESS = address("TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb");
export const TOKEN_PROGRAMS: Address[] = [TOKEN_PROGRAM_ADDRESS, TOKEN_2022_PROGRAM_ADDRESS];

/** A Token-2022 account with extensions says what it is just past the length of a token account. */
export const ACCOUNT_TYPE_OFFSET = 165;

const EXTENSIONS = {
  fee: 1,
  closer: 3,
  confidential: 5,
  defaultState: 6,
  memos: 8,
  nonTransferable: 9,
  interest: 10,
  cpiGuard: 11,
  delegate: 12,
  hook: 14,
  metadata: 19,
  scale: 25,
  pauser: 26,
};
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

export function decodeMint(account: RawAccount): Mint {
  return decodeAccount(
    account,
    "a mint",
    (data) => getMintDecoder().decode(data),
    (mint) => mint.isInitialized,
  );
}

export function decodeToken(account: RawAccount): Token {
  const isOpen = ({ state }: Token): boolean => state !== AccountState.Uninitialized;
  return decodeAccount(account, "a token account", (data) => getTokenDecoder().decode(data), isOpen);
}

/** For an address at which there can be a token account or nothing, such as an associated one. */
export function balanceIn(account: RawAccount | null | undefined): bigint {
  return belongsToTokenProgram(account) ? decodeToken(account).amount : 0n;
}

/** For an address that a user named, which may be anything. Zero if it is no token account. */
export function amountIn(account: RawAccount | null | undefined): bigint {
  return belongsToTokenProgram(account) ? (tryDecoding(account.data, getTokenDecoder())?.amount ?? 0n) : 0n;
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
  const token = decodeToken(account);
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
