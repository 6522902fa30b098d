// Joining a pool, and topping up a position.
import type { Instruction } from "@solana/kit";
import {
  defaultDepositBounds,
  defaultMinCash,
  DEPOSIT_PRICE_PERCENT,
  type DepositBounds,
  isSpotNear,
  namedPrice,
  type Priced,
} from "../advice/defaults.js";
import { joinWarnings, poolWarnings, warnIf, type Warning } from "../advice/warnings.js";
import { formatAmount } from "../amounts.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { getDepositInstruction } from "../generated/index.js";
import { checked } from "../input/options.js";
import { amount, nullable, optional } from "../input/values.js";
import { greatest, least } from "../numbers.js";
import { depositCash, type Market } from "../read/market.js";
import type { Receipt } from "../send/deliver.js";
import { execute, readCranked } from "../send/execute.js";
import { type Basis, fetchBasis } from "../views/basis.js";
import { fetchEntryPrice } from "../views/positions.js";
import { view } from "../views/view.js";
import { type FundedAction, type Funds, prepareFunds } from "./funds.js";
import { ACCOUNTS, ACTION } from "./optionRules.js";
import { positionAccounts } from "./provide.js";
import { type Asker, unsigned } from "./unsigned.js";

export type DepositAction = FundedAction &
  Priced & {
    lots: bigint;
    /** A market's first deposit takes all of this, and so sets the price. With `price`, it takes no more than that needs. */
    maxCash: bigint;
    /** If zero or left out, 1% under what it takes: now, or in the `market` passed if that is more. */
    minCash?: bigint;
    /** A top-up ignores these two. */
    vote?: bigint;
    floor?: bigint;
  };

/** A deposit that names its price needs no `maxCash`. */
export type PricedDepositAction = Omit<DepositAction, "maxCash"> & { price: bigint; maxCash?: bigint };

export type DepositPreview = DepositBounds & { warnings: Warning[] };

type Deposit = Omit<DepositAction, "maxCash"> & { maxCash?: bigint };
type Question<Action> = Omit<Action, keyof Asker | "onProgress"> & Asker;
type Plan = Pick<Funds, "rethrow"> & { preview: DepositPreview; instructions: Instruction[] };

/** A market's first deposit takes these too. */
export const DEPOSIT = { ...ACCOUNTS, lots: amount, vote: nullable(amount), floor: optional(amount) };

const BOUNDS = { price: namedPrice, maxCash: optional(amount), minCash: optional(amount) };

/** Joins the pool, or tops up a position. */
export async function deposit(
  client: Client,
  options: DepositAction | PricedDepositAction,
): Promise<Receipt & { warnings: Warning[] }> {
  const action = checkedDeposit(options);
  const basis = await readCranked(client, action, () =>
    fetchBasis(client, action.market, action.owner.address),
  );
  const { instructions, rethrow, preview } = await plan(client, action, basis);
  return { ...(await execute(client, action, instructions).catch(rethrow)), warnings: preview.warnings };
}

/** What a deposit would take, sign and warn of. It needs no signature, and throws what the deposit would. */
export async function previewDeposit(
  client: Client,
  question: Question<DepositAction> | Question<PricedDepositAction>,
): Promise<DepositPreview> {
  const action = checkedDeposit(unsigned(question));
  const basis = await fetchBasis(client, action.market, action.owner.address);
  const { instructions, rethrow, preview } = await plan(client, action, basis);
  await view(client, action.market, instructions).catch(rethrow);
  return preview;
}

function checkedDeposit(options: Deposit): Deposit {
  const action = checked(options, { ...ACTION, ...DEPOSIT, ...BOUNDS });
  if (action.price || action.maxCash !== undefined) return action;
  throw new LastcallError("InvalidAmount", "maxCash must be a bigint, and is missing. Give it, or price");
}

async function plan(client: Client, action: Deposit, basis: Basis): Promise<Plan> {
  const { market, owner, payer = owner, lots, price, vote = null, floor = 0n } = action;
  const bounds = price ? boundsAtPrice(basis, { ...action, price }) : boundsAtSpot(basis, action);
  const { cash, minCash, maxCash } = bounds;
  const needs = {
    cash: { most: maxCash, expect: () => Promise.resolve(cash) },
    tokens: { most: lots * market.terms.lotSize },
  };
  const [{ accounts, around, rethrow }, warnings] = await Promise.all([
    prepareFunds(client, action, needs),
    fetchWarnings(client, action, basis),
  ]);
  const request = { lots, minCash, maxCash, vote, floor };
  const input = { ...(await positionAccounts(client, action)), ...accounts, payer, request };
  return {
    instructions: around(getDepositInstruction(input, client)),
    rethrow,
    preview: { ...bounds, warnings },
  };
}

function boundsAtSpot({ current, seen }: Basis, { lots, maxCash = 0n, minCash }: Deposit): DepositBounds {
  const byDefault = (market: Market): bigint => defaultMinCash(market, { lots, maxCash });
  return {
    cash: depositCash(current, lots) ?? maxCash,
    minCash: minCash ? minCash : greatest(byDefault(current), byDefault(seen)),
    maxCash,
  };
}

function boundsAtPrice({ current, seen }: Basis, deposit: PricedDepositAction): DepositBounds {
  const [now, then] = [defaultDepositBounds(current, deposit), defaultDepositBounds(seen, deposit)];
  refuseIfFar(current, deposit, now.cash);
  return { ...now, minCash: greatest(now.minCash, then.minCash), maxCash: least(now.maxCash, then.maxCash) };
}

/** It compares cash, as the program will. A price of a few atoms is too coarse to compare with spot itself. */
function refuseIfFar(market: Market, { lots, price }: PricedDepositAction, cash: bigint): void {
  // Only a first deposit's cash is the caller's to choose.
  const { minCash, maxCash } = defaultDepositBounds(market, { lots, price, maxCash: cash });
  if (minCash <= cash && cash <= maxCash) return;
  const written = (atoms: bigint): string => formatAmount(atoms, market.cash.decimals);
  const gap = `more than ${DEPOSIT_PRICE_PERCENT}% ${cash > maxCash ? "above" : "below"} your price of ${written(price)}`;
  throw new LastcallError(
    "SpotFarFromPrice",
    market.spot === null
      ? `maxCash would open the pool at a spot ${gap}`
      : `Spot is ${written(market.spot)}, which is ${gap}. Anyone can move spot, so change your price only if it was wrong`,
  );
}

async function fetchWarnings(client: Client, { owner, price }: Deposit, basis: Basis): Promise<Warning[]> {
  const { current, position } = basis;
  return [
    ...poolWarnings(current.pool),
    ...(position?.isProviding ? [] : joinWarnings(current, owner.address)),
    ...warnIf(!price && (await isFarFromEntry(client, basis)), "FarFromEntryPrice"),
  ];
}

async function isFarFromEntry(client: Client, { current, position }: Basis): Promise<boolean> {
  if (current.providers === 0) return false;
  const entry = position?.entryPrice ?? (await fetchEntryPrice(client, current, current.creator));
  return entry === null || !isSpotNear(current, entry);
}
