// A provider's vote, floor and exit. They wait for a boundary in an open pool, and bring their own in an invited one.
import { type Address, createNoopSigner, type Instruction, type TransactionSigner } from "@solana/kit";
import type { Client } from "../client.js";
import { defaultExitMinSpot, defaultFloorMinSpot, defaultSpotBounds } from "../defaults.js";
import { isLastcallError, LastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { BILLION } from "../numbers.js";
import { type Basis, fetchBasis } from "../read/basis.js";
import { fetchMarket, isCrankDue, type Market, marketOf } from "../read/market.js";
import { type Exit, type Position, positionOf } from "../read/positions.js";
import { view } from "../read/view.js";
import { checkAmounts } from "../send/check.js";
import { crankInstruction, FULL_CRANK_BUDGET } from "../send/crank.js";
import type { Receipt } from "../send/deliver.js";
import { type Action, crank, execute, readCranked, senderOf } from "../send/execute.js";
import { exitWarnings, type Warning } from "../warnings.js";
import { positionAccounts } from "./provide.js";

/** It is refused unless spot is within `bounds`. In an invited pool they default to 1% around `market`'s. */
type Bounded = { bounds?: generated.SpotBounds };
type VoteChange = Bounded & { vote: bigint };
type FloorChange = Bounded & { floor: bigint; minSpot?: bigint };
type ExitChange = Bounded & Pick<Exit, "kind"> & Partial<Exit>;

export type Change = VoteChange | FloorChange | ExitChange;

export type RequestReceipt = Receipt & {
  warnings: Warning[];
  /** In an invited pool: it landed, but the cranks that finish it did not. Anyone can send them. */
  needsCrank: boolean;
};

export type Preview = {
  /** Pass these two on with the request, to sign just what was shown. */
  bounds: generated.SpotBounds | undefined;
  minSpot: bigint;
  warnings: Warning[];
  /** What it leaves. Null in an open pool, where it waits, and if its boundary takes several transactions. */
  after: { market: Market; position: Position } | null;
};

type Plan = Omit<Preview, "after"> & { instruction: Instruction };
type Accounts = Awaited<ReturnType<typeof positionAccounts>> & { payer: TransactionSigner };
type Planner = (
  client: Client,
  accounts: Accounts,
  basis: Basis,
  bounds: Plan["bounds"],
) => Omit<Plan, "bounds">;

/** Votes for an exponent, in billionths. */
export function vote(client: Client, action: Action & VoteChange): Promise<RequestReceipt> {
  return request(client, action, planVote(action));
}

/** Sets a floor, from the first boundary that leaves spot at `minSpot` or more. */
export function setFloor(client: Client, action: Action & FloorChange): Promise<RequestReceipt> {
  return request(client, action, planFloor(action));
}

/** Removes or liquidates a position: all of it, or `portion` billionths. */
export function requestExit(client: Client, action: Action & ExitChange): Promise<RequestReceipt> {
  return request(client, action, planExit(action));
}

/** What a vote, a floor or an exit would sign and leave. It needs no signature, and throws what they would. */
export async function previewRequest(
  client: Client,
  question: Change & { market: Market; owner: Address; payer?: Address },
): Promise<Preview> {
  const { market, owner } = question;
  const signer = createNoopSigner(owner);
  const payer = question.payer && question.payer !== owner ? createNoopSigner(question.payer) : signer;
  const planner =
    "vote" in question ? planVote(question) : "floor" in question ? planFloor(question) : planExit(question);
  const action = { ...question, owner: signer, payer };
  const { instruction, ...preview } = await plan(
    client,
    action,
    await fetchBasis(client, market, owner),
    planner,
  );
  if (market.pool !== "invited") {
    await view(client, market, [instruction]);
    return { ...preview, after: null };
  }
  const questions = [
    instruction,
    crankInstruction(client, market, FULL_CRANK_BUDGET),
    generated.getViewPositionInstruction(await positionAccounts(client, action), client),
  ];
  try {
    const { account, returned } = await view(client, market, questions, market.address);
    const after = marketOf(client, market.address, account);
    return { ...preview, after: { market: after, position: positionOf(after, owner, returned) } };
  } catch (error) {
    if (isLastcallError(error, "CrankDue")) return { ...preview, after: null };
    throw error;
  }
}

async function request(client: Client, action: Action & Bounded, planner: Planner): Promise<RequestReceipt> {
  const { market, owner } = action;
  const basis = await readCranked(client, action, () => fetchBasis(client, market, owner.address));
  const { instruction, warnings } = await plan(client, action, basis, planner);
  if (basis.current.pool !== "invited") {
    return { ...(await execute(client, action, [instruction])), warnings, needsCrank: false };
  }
  const boundary = crankInstruction(client, market, FULL_CRANK_BUDGET);
  const receipt = await execute(client, action, [instruction, boundary]);
  try {
    const after = await fetchMarket(client, market.address);
    if (isCrankDue(after, after.account.state.clock)) await crank(client, { ...senderOf(action), market });
    return { ...receipt, warnings, needsCrank: false };
  } catch {
    // The request has happened. An error here would make its caller send it again.
    return { ...receipt, warnings, needsCrank: true };
  }
}

async function plan(client: Client, action: Action & Bounded, basis: Basis, planner: Planner): Promise<Plan> {
  const bounds =
    action.bounds ?? defaultSpotBounds(basis.seen) ?? defaultSpotBounds(basis.current) ?? undefined;
  if (bounds) checkAmounts({ least: bounds.least, most: bounds.most });
  const accounts = { ...(await positionAccounts(client, action)), payer: action.payer ?? action.owner };
  return { ...planner(client, accounts, basis, bounds), bounds };
}

function planVote({ vote }: VoteChange): Planner {
  return (client, accounts, _, bounds) => {
    checkAmounts({ vote });
    const instruction = bounds
      ? generated.getVoteWithinInstruction({ ...accounts, vote, bounds }, client)
      : generated.getVoteInstruction({ ...accounts, vote }, client);
    return { instruction, minSpot: 0n, warnings: [] };
  };
}

function planFloor({ floor, minSpot: given }: FloorChange): Planner {
  return (client, accounts, { current, position }, bounds) => {
    checkAmounts({ floor });
    const minSpot = given ?? (position ? defaultFloorMinSpot(current, position, floor) : 0n);
    if (minSpot === null) {
      throw new LastcallError(
        "DoubtfulSpot",
        "Spot is under half your floor, in a pool so small that anyone could have put it there. Give minSpot: the least spot at which you would thaw",
      );
    }
    checkAmounts({ minSpot });
    const input = { ...accounts, request: { floor, minSpot } };
    const instruction = bounds
      ? generated.getSetFloorWithinInstruction({ ...input, bounds }, client)
      : generated.getSetFloorInstruction(input, client);
    return { instruction, minSpot, warnings: [] };
  };
}

function planExit({ kind, portion = BILLION, minSpot: given }: ExitChange): Planner {
  return (client, accounts, { current, position }, bounds) => {
    const minSpot = given ?? defaultExitMinSpot(current, kind);
    checkAmounts({ portion, minSpot });
    if (portion > BILLION) throw new LastcallError("InvalidPortion", "An exit is for 100 percent at most");
    const code = kind === "liquidate" ? generated.ExitKind.Liquidate : generated.ExitKind.Remove;
    const input = { ...accounts, request: { kind: code, portion: Number(portion), minSpot } };
    const instruction = bounds
      ? generated.getRequestExitWithinInstruction({ ...input, bounds }, client)
      : generated.getRequestExitInstruction(input, client);
    return { instruction, minSpot, warnings: position ? exitWarnings(current, position, kind) : [] };
  };
}
