// The program refuses a mint for the first harmful extension that it meets, and does not say which mint has it.
import type { Address } from "@solana/kit";
import type { Client } from "../client.js";
import { isLastcallError, LastcallError, type RefusalCode } from "../errors.js";
import { fetchAccounts, type RawAccount } from "../read/accounts.js";
import { extensionOf } from "./accounts.js";

type Harm = { extension: Parameters<typeof extensionOf>[1]; words: string };

const AUTHORITY_BYTES = 32;

/** Each of these extensions begins with its authority. */
const POWERS: Partial<Record<RefusalCode, Harm>> = {
  PermanentDelegateMint: {
    extension: "delegate",
    words: "a permanent delegate, who could empty a market's vault",
  },
  TransferFeeMint: {
    extension: "fee",
    words: "a transfer fee, which could leave a vault with less than it owes",
  },
  TransferHookMint: { extension: "hook", words: "a transfer hook, which could block every payout" },
  ClosableMint: {
    extension: "closer",
    words: "a close authority, who could replace the mint with one that has other rules",
  },
  PausableMint: { extension: "pauser", words: "a pause authority, who could stop every payout" },
};

const OTHER_HARMS: Partial<Record<RefusalCode, Harm>> = {
  NonTransferableMint: {
    extension: "nonTransferable",
    words: "the non-transferable extension, so nobody could be paid in it",
  },
  FrozenByDefaultMint: {
    extension: "defaultState",
    words: "a default account state, which would freeze a market's new vault",
  },
};

/** Stablecoins that an organiser may well try. */
const NAMES: Partial<Record<string, string>> = {
  "2b1kV6DkPAnxd5ixfnxCpjxmKwqjjaYmCZfHsFu24GXo": "PYUSD",
  "2u1tszSeqZ3qBWF3uNGPFc8TzMk2tdiwknnRMWGWjGWH": "USDG",
};

/** Throws `error`. If it refuses one of `mints`, it then names that mint and all that stands in its way. */
export async function nameRefusedMint(client: Client, mints: Address[], error: unknown): Promise<never> {
  if (!isLastcallError(error)) throw error;
  const { code, message, number, signature, logs } = error;
  const harm = { ...POWERS, ...OTHER_HARMS }[code as RefusalCode];
  if (!harm) throw error;
  const accounts = await fetchAccounts(client, mints).catch((): null[] => []);
  const suspects = accounts.flatMap((it) => (it && extensionOf(it, harm.extension) ? [it] : []));
  const mint = suspects.find((it) => hasAuthority(it, harm)) ?? suspects[0];
  if (!mint) throw error;
  const others = Object.values(POWERS).filter((it) => it !== harm && hasAuthority(mint, it));
  const name = NAMES[mint.address];
  const which = name ? `${name} (${mint.address})` : mint.address;
  const harms = [harm, ...others].map(({ words }) => words).join("; ");
  throw new LastcallError(code, `${message}. ${which} has ${harms}. Choose another token`, {
    number,
    signature,
    logs,
  });
}

function hasAuthority(mint: RawAccount, { extension }: Harm): boolean {
  return extensionOf(mint, extension)?.slice(0, AUTHORITY_BYTES).some(Boolean) ?? false;
}
