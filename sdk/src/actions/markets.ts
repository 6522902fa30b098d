import { type Address, getU64Decoder, type Instruction, type TransactionSigner } from "@solana/kit";
import { findMarketAddress, findMarketParts, findProviderAddress } from "../addresses.js";
import type { Client } from "../client.js";
import * as generated from "../generated/index.js";
import { fetchMint } from "../read/balances.js";
import { type Market, tablesOf } from "../read/market.js";
import { checkAmounts } from "../send/check.js";
import type { Receipt } from "../send/deliver.js";
import { execute, send, type Sender } from "../send/execute.js";
import { poolWarnings, warnIf, type Warning } from "../warnings.js";
import { prepareFunds } from "./funds.js";
import type { DepositAction } from "./provide.js";
import { type NamedTerms, resolveTerms } from "./terms.js";

/** It sets the price: `cash / (c · lots)`. */
export type FirstDeposit = { cash: bigint } & Pick<
  DepositAction,
  "lots" | "vote" | "floor" | "cashAccount" | "tokenAccount"
>;

export type CreateMarketAction = NamedTerms &
  Pick<Sender, "onProgress"> & {
    creator: TransactionSigner;
    name: string;
    cashMint: Address;
    tokenMint: Address;
    /** The creator's, in the same transaction, so that nobody else can set the price. */
    deposit?: FirstDeposit;
    /** Tells apart the markets of one creator; random by default, and so never that of one that has closed. */
    id?: bigint;
  };

export async function createMarket(
  client: Client,
  action: CreateMarketAction,
): Promise<Receipt & { address: Address; warnings: Warning[] }> {
  const { creator, name, cashMint, tokenMint, deposit, onProgress, id = randomId() } = action;
  checkAmounts({ id });
  const [cash, token] = await Promise.all([fetchMint(client, cashMint), fetchMint(client, tokenMint)]);
  const { pool, terms } = resolveTerms(action, token.decimals);
  const address = await findMarketAddress(client, creator.address, id);
  const parts = await findMarketParts(client, address);
  const provider = await findProviderAddress(client, address, creator.address);
  const shared = { ...parts, market: address, provider };

  const input = {
    ...{ ...shared, ...terms, creator, id, name },
    ...{ cashMint, cashProgram: cash.program, tokenMint, tokenProgram: token.program },
  };
  const instructions: Instruction[] = [
    pool === "invited"
      ? generated.getCreateInvitedMarketInstruction(input, client)
      : generated.getCreateMarketInstruction(input, client),
  ];
  if (deposit) {
    const { lots, vote = null, floor = 0n } = deposit;
    checkAmounts({ lots, cash: deposit.cash, vote, floor });
    const market = {
      cash: { ...cash, vault: parts.cashVault },
      token: { ...token, vault: parts.tokenVault },
    };
    const { accounts, setup } = await prepareFunds(client, { ...deposit, market, owner: creator });
    const request = { lots, minCash: deposit.cash, maxCash: deposit.cash, vote, floor };
    const funding = { ...shared, ...accounts, owner: creator, payer: creator, request };
    instructions.push(...setup, generated.getDepositInstruction(funding, client));
  }
  const warnings = [...poolWarnings(pool), ...warnIf(!deposit && pool !== "invited", "NoFirstDeposit")];
  return { ...(await send(client, { payer: creator, onProgress }, instructions)), address, warnings };
}

/** Closes a market that owes nothing. Whatever is left in its vaults, and nearly all its rent, go to its creator. */
export async function closeMarket(client: Client, request: Sender & { market: Market }): Promise<Receipt> {
  const { market, payer } = request;
  const action = { ...request, owner: payer };
  const { accounts, setup } = await prepareFunds(client, action, { holder: market.creator });
  const input = { ...tablesOf(market), ...accounts, caller: payer, creator: market.creator };
  return execute(client, action, [...setup, generated.getCloseMarketInstruction(input, client)]);
}

function randomId(): bigint {
  return getU64Decoder().decode(crypto.getRandomValues(new Uint8Array(8)));
}
