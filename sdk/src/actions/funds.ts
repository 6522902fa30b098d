import { getCreateAssociatedTokenIdempotentInstruction } from "@solana-program/token";
import type { Address, Instruction, TransactionSigner } from "@solana/kit";
import { findTokenAccount } from "../addresses.js";
import type { Client } from "../client.js";
import { Assets as AssetsCode } from "../generated/index.js";
import { fetchAccounts } from "../read/accounts.js";
import type { Mint } from "../read/balances.js";
import type { Market } from "../read/market.js";
import type { Action } from "../send/execute.js";
import { belongsToTokenProgram } from "../tokens/accounts.js";
import { isNativeMint } from "../tokens/native.js";
import { diagnose, refuseIfGivenAway } from "./diagnose.js";
import type { Cost, FundsAccount } from "./fundsAccount.js";
import { type Steps, wrapSol } from "./wrap.js";

/** One asset can be paid out alone, so that a frozen mint does not hold up the other. */
export type Assets = "both" | "cash" | "tokens";

export const ASSET_CODES = { both: AssetsCode.Both, cash: AssetsCode.Cash, tokens: AssetsCode.Tokens };

/** An action that moves funds, by default through the owner's associated token accounts. */
export type FundedAction = Action & { cashAccount?: Address; tokenAccount?: Address };

export type Needs = { assets?: Assets; holder?: Address; cash?: Cost; tokens?: Cost };

type Part = "Account" | "Vault" | "Mint" | "Program";

type Mints = Pick<Market, "cash" | "token">;

export type Funds = {
  accounts: Record<`${"cash" | "token"}${Part}`, Address>;
  /** Adds what opens missing associated accounts, and wraps and unwraps SOL. */
  around: (...instructions: Instruction[]) => Instruction[];
  /** Throws the action's error again, with the account at fault if it can tell which. */
  rethrow: (error: unknown) => Promise<never>;
};

export async function prepareFunds(
  client: Client,
  action: Omit<FundedAction, "market"> & { market: Mints },
  { assets = "both", holder = action.owner.address, ...costs }: Needs = {},
): Promise<Funds> {
  const { market, owner, payer = owner } = action;
  const cashAccount = action.cashAccount ?? (await findTokenAccount(market.cash, holder));
  const tokenAccount = action.tokenAccount ?? (await findTokenAccount(market.token, holder));
  const [cashFound, tokenFound, wallet] = await fetchAccounts(client, [cashAccount, tokenAccount, holder]);
  const used: FundsAccount[] = [];
  if (assets !== "tokens") {
    const account = { address: cashAccount, isNamed: !!action.cashAccount, found: cashFound };
    used.push({ option: "cashAccount", asset: market.cash, cost: costs.cash, wallet, ...account });
  }
  if (assets !== "cash") {
    const account = { address: tokenAccount, isNamed: !!action.tokenAccount, found: tokenFound };
    used.push({ option: "tokenAccount", asset: market.token, cost: costs.tokens, wallet, ...account });
  }

  const steps: Steps[] = [];
  for (const account of used.filter(({ isNamed }) => !isNamed)) {
    if (holder === owner.address) refuseIfGivenAway(account, holder);
    if (isNativeMint(account.asset.mint) && holder === owner.address) {
      steps.push(await wrapSol(client, { owner, payer }, account));
    } else if (!belongsToTokenProgram(account.found)) {
      steps.push({ before: [openAssociated(payer, account.asset, holder, account.address)], after: [] });
    }
  }
  return {
    accounts: fundsAccounts(market, cashAccount, tokenAccount),
    around: (...instructions) => [
      ...steps.flatMap(({ before }) => before),
      ...instructions,
      ...steps.flatMap(({ after }) => after),
    ],
    rethrow: async (error) => {
      // A node that will not help must not hide the error itself.
      throw await diagnose(client, error, holder, used).catch(() => error);
    },
  };
}

export function openAssociated(
  payer: TransactionSigner,
  asset: Mint,
  owner: Address,
  ata: Address,
): Instruction {
  const { mint, program: tokenProgram } = asset;
  return getCreateAssociatedTokenIdempotentInstruction({ payer, owner, ata, mint, tokenProgram });
}

export function fundsAccounts(
  { cash, token }: Mints,
  cashAccount: Address,
  tokenAccount: Address,
): Funds["accounts"] {
  return {
    ...{ cashAccount, cashVault: cash.vault, cashMint: cash.mint, cashProgram: cash.program },
    ...{ tokenAccount, tokenVault: token.vault, tokenMint: token.mint, tokenProgram: token.program },
  };
}
