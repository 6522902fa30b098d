import { findProviderAddress } from "../addresses.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { BILLION } from "../numbers.js";
import { fetchMarket, tablesOf } from "../read/market.js";
import { type Exit, fetchPosition } from "../read/positions.js";
import { checkAmounts } from "../send/check.js";
import type { Receipt } from "../send/deliver.js";
import { type Action, execute } from "../send/execute.js";
import { type FundedAction, prepareFunds } from "./funds.js";

/** By default a lowered floor thaws a provider only while spot is at least this percentage of today's. */
export const THAW_MIN_SPOT_PERCENT = 80n;
/** By default a liquidation becomes a removal if spot falls below this percentage of today's. */
export const LIQUIDATION_MIN_SPOT_PERCENT = 90n;

export type DepositAction = FundedAction & {
  lots: bigint;
  /** A market's first deposit takes all of this, and so sets the price. */
  maxCash: bigint;
  minCash?: bigint;
  /** A top-up ignores these two. */
  vote?: bigint;
  floor?: bigint;
};

/** Joins the pool, or tops up a position. */
export async function deposit(client: Client, action: DepositAction): Promise<Receipt> {
  const { owner, payer = owner, lots, maxCash, minCash = 0n, vote = null, floor = 0n } = action;
  const request = { lots, maxCash, minCash, vote, floor };
  checkAmounts(request);
  const { accounts, setup } = await prepareFunds(client, action);
  const input = { ...(await positionAccounts(client, action)), ...accounts, payer, request };
  return execute(client, action, [...setup, generated.getDepositInstruction(input, client)]);
}

/** Votes for an exponent, in billionths, from the next boundary on. */
export async function vote(client: Client, action: Action & { vote: bigint }): Promise<Receipt> {
  checkAmounts({ vote: action.vote });
  const input = { ...(await positionAccounts(client, action)), vote: action.vote };
  return execute(client, action, [generated.getVoteInstruction(input, client)]);
}

/** Sets a floor, from the first boundary at which spot is at least `minSpot`. */
export async function setFloor(
  client: Client,
  action: Action & { floor: bigint; minSpot?: bigint },
): Promise<Receipt> {
  const { owner, payer = owner, floor } = action;
  const accounts = await positionAccounts(client, action);
  const minSpot = action.minSpot ?? (await defaultFloorMinSpot(client, action, floor));
  checkAmounts({ floor, minSpot });
  const input = { ...accounts, payer, request: { floor, minSpot } };
  return execute(client, action, [generated.getSetFloorInstruction(input, client)]);
}

/** Removes or liquidates a position at the next boundary: all of it, or `portion` billionths. */
export async function requestExit(
  client: Client,
  action: Action & Pick<Exit, "kind"> & Partial<Exit>,
): Promise<Receipt> {
  const { kind, portion = BILLION } = action;
  const isSale = kind === "liquidate";
  const minSpot =
    action.minSpot ?? (isSale ? await percentOfSpot(client, action, LIQUIDATION_MIN_SPOT_PERCENT) : 0n);
  checkAmounts({ portion, minSpot });
  if (portion > BILLION) throw new LastcallError("InvalidPortion", "An exit is for 100 percent at most");
  const code = isSale ? generated.ExitKind.Liquidate : generated.ExitKind.Remove;
  const request = { kind: code, portion: Number(portion), minSpot };
  const input = { ...(await positionAccounts(client, action)), request };
  return execute(client, action, [generated.getRequestExitInstruction(input, client)]);
}

/** Withdraws an exit. */
export async function stay(client: Client, action: Action): Promise<Receipt> {
  const input = await positionAccounts(client, action);
  return execute(client, action, [generated.getStayInstruction(input, client)]);
}

async function positionAccounts(
  client: Client,
  { market, owner }: Action,
): Promise<generated.StayInput & ReturnType<typeof tablesOf>> {
  const provider = await findProviderAddress(client, market.address, owner.address);
  return { ...tablesOf(market), owner, provider };
}

async function defaultFloorMinSpot(client: Client, action: Action, floor: bigint): Promise<bigint> {
  const position = await fetchPosition(client, action.market, action.owner.address);
  const mayThaw = position?.isFrozen && floor < position.floor;
  return mayThaw ? percentOfSpot(client, action, THAW_MIN_SPOT_PERCENT) : 0n;
}

async function percentOfSpot(client: Client, { market }: Action, percent: bigint): Promise<bigint> {
  const { spot } = await fetchMarket(client, market.address);
  return ((spot ?? 0n) * percent) / 100n;
}
