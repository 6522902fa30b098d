import { type Address, getU64Decoder, type TransactionSigner } from "@solana/kit";
import { findMarketAddress, findMarketParts, findProviderAddress } from "../addresses.js";
import { poolWarnings, warnIf, type Warning } from "../advice/warnings.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { marketName } from "../input/names.js";
import { checked, shaped } from "../input/options.js";
import { amount, marketObject, nullable, optional, parseAddress, signer } from "../input/values.js";
import { fetchMint } from "../read/balances.js";
import { type Market, tablesOf } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import { execute, send, type Sender } from "../send/execute.js";
import { nameRefusedMint } from "../tokens/refusals.js";
import { DEPOSIT, type DepositAction } from "./deposit.js";
import { prepareFunds } from "./funds.js";
import { PROGRESS } from "./optionRules.js";
import { type NamedTerms, resolveTerms, TERMS } from "./terms.js";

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

const CREATION = {
  ...{ ...TERMS, ...PROGRESS, creator: signer, name: marketName },
  ...{ cashMint: parseAddress, tokenMint: parseAddress },
  ...{ deposit: nullable(shaped<FirstDeposit>({ ...DEPOSIT, cash: amount })), id: optional(amount) },
};

export async function createMarket(
  client: Client,
  options: CreateMarketAction,
): Promise<Receipt & { address: Address; warnings: Warning[] }> {
  const action = checked(options, CREATION);
  const { creator, name, cashMint, tokenMint, deposit, onProgress, id = randomId() } = action;
  const stray = (["vote", "floor"] as const).find(
    (key) => (action as Partial<FirstDeposit>)[key] && !deposit?.[key],
  );
  if (stray)
    throw new LastcallError(
      "InvalidOption",
      `${stray} is not an option here. Did you mean deposit.${stray}?`,
    );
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
  const creation =
    pool === "invited"
      ? generated.getCreateInvitedMarketInstruction(input, client)
      : generated.getCreateMarketInstruction(input, client);
  const warnings = [...poolWarnings(pool), ...warnIf(!deposit && pool !== "invited", "NoFirstDeposit")];
  const sender = { payer: creator, onProgress };
  const nameMint = (error: unknown): Promise<never> => nameRefusedMint(client, [cashMint, tokenMint], error);
  if (!deposit) return { ...(await send(client, sender, [creation]).catch(nameMint)), address, warnings };

  const { lots, vote = null, floor = 0n } = deposit;
  const market = {
    cash: { ...cash, vault: parts.cashVault },
    token: { ...token, vault: parts.tokenVault },
  };
  const needs = { cash: { most: deposit.cash }, tokens: { most: lots * BigInt(terms.lotSize) } };
  const { accounts, around, rethrow } = await prepareFunds(
    client,
    { ...deposit, market, owner: creator },
    needs,
  );
  const request = { lots, minCash: deposit.cash, maxCash: deposit.cash, vote, floor };
  const funding = { ...shared, ...accounts, owner: creator, payer: creator, request };
  const instructions = [creation, ...around(generated.getDepositInstruction(funding, client))];
  return { ...(await send(client, sender, instructions).catch(rethrow).catch(nameMint)), address, warnings };
}

/** Closes a market that owes nothing. Whatever is left in its vaults, and nearly all its rent, go to its creator. */
export async function closeMarket(client: Client, request: Sender & { market: Market }): Promise<Receipt> {
  const { market, payer } = checked(request, { ...PROGRESS, market: marketObject, payer: signer });
  const action = { ...request, owner: payer };
  const { accounts, around, rethrow } = await prepareFunds(client, action, { holder: market.creator });
  const input = { ...tablesOf(market), ...accounts, caller: payer, creator: market.creator };
  return execute(client, action, around(generated.getCloseMarketInstruction(input, client))).catch(rethrow);
}

function randomId(): bigint {
  return getU64Decoder().decode(crypto.getRandomValues(new Uint8Array(8)));
}
