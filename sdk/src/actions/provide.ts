import type { Address, TransactionSigner } from "@solana/kit";
import { findProviderAddress } from "../addresses.js";
import type { Client } from "../client.js";
import { defaultMinCash } from "../defaults.js";
import * as generated from "../generated/index.js";
import { checked } from "../input/options.js";
import { amount, marketObject, nullable, optional, parseAddress, signer } from "../input/values.js";
import { greatest } from "../numbers.js";
import { type Basis, fetchBasis } from "../read/basis.js";
import { estimateDeposit, tablesOf } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import { type Action, execute, readCranked } from "../send/execute.js";
import { poolWarnings, type Warning } from "../warnings.js";
import { type FundedAction, prepareFunds } from "./funds.js";
import { ACCOUNTS, ACTION, PAYING } from "./rules.js";

export type DepositAction = FundedAction & {
  lots: bigint;
  /** A market's first deposit takes all of this, and so sets the price. */
  maxCash: bigint;
  /** If zero or left out, 1% under what it takes: now, or in the `market` passed if that is more. */
  minCash?: bigint;
  /** A top-up ignores these two. */
  vote?: bigint;
  floor?: bigint;
};

/** A market's first deposit takes these too. */
export const DEPOSIT = { ...ACCOUNTS, lots: amount, vote: nullable(amount), floor: optional(amount) };

/** Joins the pool, or tops up a position. */
export async function deposit(
  client: Client,
  options: DepositAction,
): Promise<Receipt & { warnings: Warning[] }> {
  const action = checked(options, { ...ACTION, ...DEPOSIT, maxCash: amount, minCash: optional(amount) });
  const { market, owner, payer = owner, lots, maxCash, minCash = 0n, vote = null, floor = 0n } = action;
  const request = { lots, maxCash, minCash, vote, floor };
  const readBasis = (): Promise<Basis> => readCranked(client, action, () => fetchBasis(client, market));
  if (minCash === 0n) {
    const { current, seen } = await readBasis();
    request.minCash = greatest(defaultMinCash(current, request), defaultMinCash(seen, request));
  }
  // The estimate can be an atom short.
  const expect = async (): Promise<bigint> =>
    (estimateDeposit((await readBasis()).current, lots) ?? maxCash) + 1n;
  const needs = { cash: { most: maxCash, expect }, tokens: { most: lots * market.terms.lotSize } };
  const { accounts, around, rethrow } = await prepareFunds(client, action, needs);
  const input = { ...(await positionAccounts(client, action)), ...accounts, payer, request };
  const receipt = await execute(client, action, around(generated.getDepositInstruction(input, client))).catch(
    rethrow,
  );
  return { ...receipt, warnings: poolWarnings(market.pool) };
}

export type InviteAction = Omit<Action, "owner"> & { creator: TransactionSigner; invitee: Address };

/** Lets `invitee` provide in an invited pool. It cannot be taken back. */
export async function invite(client: Client, options: InviteAction): Promise<Receipt> {
  const action = checked(options, {
    market: marketObject,
    ...PAYING,
    creator: signer,
    invitee: parseAddress,
  });
  const { market, creator, payer = creator, invitee } = action;
  const provider = await findProviderAddress(client, market.address, invitee);
  const input = { ...tablesOf(market), creator, payer, owner: invitee, provider };
  return execute(client, { ...action, owner: creator }, [generated.getInviteInstruction(input, client)]);
}

/** Withdraws an exit. */
export async function stay(client: Client, options: Action): Promise<Receipt> {
  const action = checked(options, ACTION);
  const input = await positionAccounts(client, action);
  return execute(client, action, [generated.getStayInstruction(input, client)]);
}

export async function positionAccounts(
  client: Client,
  { market, owner }: Action,
): Promise<generated.StayInput & ReturnType<typeof tablesOf>> {
  const provider = await findProviderAddress(client, market.address, owner.address);
  return { ...tablesOf(market), owner, provider };
}
