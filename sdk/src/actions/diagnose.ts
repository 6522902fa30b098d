// A token program says what is wrong, but not with which account, nor where else the funds are.
import type { Address } from "@solana/kit";
import { formatAmount } from "../amounts.js";
import type { Client } from "../client.js";
import { type ErrorCode, isLastcallError, LastcallError } from "../errors.js";
import { listOtherAccounts } from "../read/balances.js";
import { fetchSpareLamports } from "../send/spendable.js";
import { amountIn, isAccountOf, obstaclesIn } from "../tokens/accounts.js";
import { NOT_A_TOKEN_ACCOUNT } from "../tokens/failures.js";
import { isNativeMint } from "../tokens/native.js";
import type { FundsAccount } from "./fundsAccount.js";

const WRONG_ACCOUNT = [...NOT_A_TOKEN_ACCOUNT, "MintMismatch", "UninitializedState"];

/** `error` with what the action's token accounts tell of it, or as it is. */
export async function diagnose(
  client: Client,
  error: unknown,
  holder: Address,
  used: FundsAccount[],
): Promise<unknown> {
  if (!isLastcallError(error) || !error.reason) return error;
  const { reason, signature, logs, cause } = error;
  const amended = (code: ErrorCode, ...sentences: string[]): LastcallError =>
    new LastcallError(code, sentences.join(". "), { reason, signature, logs, cause });

  const culprits = used.filter(({ found, asset, isNamed }) =>
    isAccountOf(asset, found)
      ? obstaclesIn(found, holder)[reason]
      : isNamed && WRONG_ACCOUNT.includes(reason),
  );
  if (culprits.length > 0) {
    const accounts = culprits.map(({ address, option }) => `${address} (${option} names another)`);
    return amended(error.code, error.message, `That account is ${accounts.join(" or ")}`);
  }

  if (!isLastcallError(error, "InsufficientFunds", "InsufficientSol")) return error;
  const suspects = error.code === "InsufficientFunds" ? used : used.filter(wraps);
  const shortfalls = await Promise.all(suspects.map((account) => describeShortfall(client, holder, account)));
  const found = shortfalls.filter((it) => it !== null);
  if (found.length > 0) return amended("InsufficientFunds", "The wallet holds too little for this", ...found);
  const wasOutrun =
    error.code === "InsufficientFunds" && used.some((account) => account.cost && wraps(account));
  return wasOutrun
    ? amended(error.code, "The price rose past the SOL that was wrapped for it", "Try again")
    : error;
}

/** The program pays wherever its caller says, so proceeds would go to the account's new owner without any error. */
export function refuseIfGivenAway({ address, asset, found, option }: FundsAccount, owner: Address): void {
  if (!isAccountOf(asset, found) || !obstaclesIn(found, owner).OwnerMismatch) return;
  const message = `The wallet's associated account ${address} has been given to another owner. Pass an account of your own as ${option}`;
  throw new LastcallError("TransactionFailed", message, { reason: "OwnerMismatch" });
}

function wraps({ asset, isNamed }: FundsAccount): boolean {
  return isNativeMint(asset.mint) && !isNamed;
}

/** What the account lacks, in words. Null if it covers its cost. */
async function describeShortfall(
  client: Client,
  holder: Address,
  account: FundsAccount,
): Promise<string | null> {
  const { option, asset, address, found, wallet, cost } = account;
  const held = amountIn(found) + (wraps(account) ? await fetchSpareLamports(client, wallet) : 0n);
  if (!cost || held >= ((await cost.expect?.().catch(() => null)) ?? cost.most)) return null;
  const format = (atoms: bigint): string => formatAmount(atoms, asset.decimals);
  const here = wraps(account)
    ? `It can spend ${format(held)} SOL, after fees and rent`
    : `Its ${option === "cashAccount" ? "cash" : "token"} account ${address} holds ${format(held)}`;
  // Some providers do not search by owner.
  const others = await listOtherAccounts(client, asset, holder).catch(() => []);
  const other = others.find((it) => it.address !== address);
  if (!other) return here;
  return `${here}, but its account ${other.address} holds ${format(other.amount)}: pass that as ${option}`;
}
