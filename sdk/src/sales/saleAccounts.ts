// The accounts that a sale's instructions name. They are all derived, since the market may have yet to open, or have closed.
import type { Address, Instruction } from "@solana/kit";
import { type Funds, fundsAccounts } from "../actions/funds.js";
import { findMarketParts, findTokenAccount } from "../addresses.js";
import type { Client } from "../client.js";
import { isLastcallError } from "../errors.js";
import { fetchAccounts } from "../read/accounts.js";
import { mintOf, type Mints } from "../read/balances.js";
import { type Market, marketIfOpen } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import { execute, send, type Sender } from "../send/execute.js";
import type { Sale } from "./sale.js";

export type SaleAccounts = Pick<Market, "cash" | "token"> & {
  /** What every instruction on a sale takes. */
  accounts: Funds["accounts"] & Record<"sale" | "market" | "ladder" | "bids" | "asks" | "exchange", Address>;
};

export async function findSaleAccounts(
  client: Client,
  sale: Address,
  market: Address,
  mints: Mints,
): Promise<SaleAccounts> {
  const { ladder, bids, asks, cashVault, tokenVault } = await findMarketParts(client, market);
  const assets = { cash: { ...mints.cash, vault: cashVault }, token: { ...mints.token, vault: tokenVault } };
  const funds = fundsAccounts(
    assets,
    await findTokenAccount(mints.cash, sale),
    await findTokenAccount(mints.token, sale),
  );
  return {
    ...assets,
    accounts: { ...funds, sale, market, ladder, bids, asks, exchange: client.programAddress },
  };
}

/** A sale's accounts with its market, which is null if it has closed. */
export async function fetchSaleAccounts(
  client: Client,
  sale: Sale,
): Promise<SaleAccounts & { market: Market | null }> {
  const { cashMint, tokenMint } = sale.account;
  const [market, cash, token] = await fetchAccounts(client, [sale.market, cashMint, tokenMint]);
  const mints = { cash: mintOf(cashMint, cash), token: mintOf(tokenMint, token) };
  const saleAccounts = await findSaleAccounts(client, sale.address, sale.market, mints);
  return { ...saleAccounts, market: marketIfOpen(client, sale.market, market) };
}

/** Sends instructions behind any crank that is due. A market that has closed, if only a moment ago, needs none. */
export async function sendBehindCrank(
  client: Client,
  sender: Sender,
  market: Market | null,
  instructions: Instruction[],
): Promise<Receipt> {
  try {
    if (market) return await execute(client, { ...sender, market, owner: sender.payer }, instructions);
  } catch (error) {
    if (!isLastcallError(error, "MarketNotFound")) throw error;
  }
  return send(client, sender, instructions);
}
