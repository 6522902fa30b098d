import { getCreateAssociatedTokenIdempotentInstruction } from "@solana-program/token";
import type { Address, Instruction } from "@solana/kit";
import { findTokenAccount } from "../addresses.js";
import type { Client } from "../client.js";
import { Assets as AssetsCode } from "../generated/index.js";
import { fetchAccounts } from "../read/accounts.js";
import type { Market } from "../read/market.js";
import type { Action } from "../send/execute.js";
import { belongsToTokenProgram } from "../tokens/accounts.js";

/** One asset can be paid out alone, so that a frozen mint does not hold up the other. */
export type Assets = "both" | "cash" | "tokens";

export const ASSET_CODES = { both: AssetsCode.Both, cash: AssetsCode.Cash, tokens: AssetsCode.Tokens };

/** An action that moves funds, by default through the owner's associated token accounts. */
export type FundedAction = Action & { cashAccount?: Address; tokenAccount?: Address };

type Part = "Account" | "Vault" | "Mint" | "Program";

type Mints = Pick<Market, "cash" | "token">;

type Funds = {
  accounts: Record<`${"cash" | "token"}${Part}`, Address>;
  /** Creates those of the associated token accounts that are missing. */
  setup: Instruction[];
};

export async function prepareFunds(
  client: Client,
  action: Omit<FundedAction, "market"> & { market: Mints },
  { assets = "both", holder = action.owner.address }: { assets?: Assets; holder?: Address } = {},
): Promise<Funds> {
  const { cash, token } = action.market;
  const cashAccount = action.cashAccount ?? (await findTokenAccount(cash, holder));
  const tokenAccount = action.tokenAccount ?? (await findTokenAccount(token, holder));
  const [cashFound, tokenFound] = await fetchAccounts(client, [cashAccount, tokenAccount]);
  const setup = [
    { ...cash, ata: cashAccount, found: cashFound, isNeeded: !action.cashAccount && assets !== "tokens" },
    { ...token, ata: tokenAccount, found: tokenFound, isNeeded: !action.tokenAccount && assets !== "cash" },
  ]
    .filter(({ found, isNeeded }) => isNeeded && !belongsToTokenProgram(found))
    .map(({ ata, mint, program }) =>
      getCreateAssociatedTokenIdempotentInstruction({
        payer: action.payer ?? action.owner,
        owner: holder,
        ata,
        mint,
        tokenProgram: program,
      }),
    );
  return { setup, accounts: fundsAccounts(action.market, cashAccount, tokenAccount) };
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
