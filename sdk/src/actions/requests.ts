// A provider's vote, floor and exit. They wait for a boundary in an open pool, and bring their own in an invited one.
import type { Instruction, TransactionSigner } from "@solana/kit";
import {
  defaultExitMinSpot,
  defaultFloorMinSpot,
  defaultSpotBounds,
  type MinSpotOptions,
  namedPrice,
} from "../advice/defaults.js";
import { exitWarnings, floorWarnings, warnIf, type Warning } from "../advice/warnings.js";
import type { Client } from "../client.js";
import { isLastcallError, LastcallError } from "../errors.js";
import * as generated from "../generated/index.js";
import { checked, shaped } from "../input/options.js";
import { amount, exitKind, nullable, optional } from "../input/values.js";
import { BILLION } from "../numbers.js";
import { fetchMarket, isCrankDue, type Market, marketOf } from "../read/market.js";
import { crankInstruction, REQUEST_CRANK, unlogged } from "../send/crank.js";
import type { Receipt } from "../send/deliver.js";
import { type Action, crank, execute, readCranked, senderOf } from "../send/execute.js";
import { type Basis, fetchBasis } from "../views/basis.js";
import { type Exit, fetchPosition, type Position, positionOf } from "../views/positions.js";
import { quoteLotAfter } from "../views/quotes.js";
import { ticketFractionIn } from "../views/roster.js";
import { view } from "../views/view.js";
import { ACTION } from "./optionRules.js";
import { positionAccounts } from "./provide.js";
import { type Asker, unsigned } from "./unsigned.js";

/** It is refused unless spot is within `bounds`. In an invited pool they default to 1% around `market`'s. */
type Bounded = { bounds?: generated.SpotBounds };
type VoteChange = Bounded & { vote: bigint };
type FloorChange = Bounded & MinSpotOptions & { floor: bigint };
type ExitChange = Bounded & MinSpotOptions & { kind: Exit["kind"]; portion?: bigint };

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
  after: Outcome | null;
};

type Outcome = {
  market: Market;
  position: Position;
  /** What the next lot costs, fee included; null if none can be bought. With everyone frozen, it is far from spot. */
  buyerPays: bigint | null;
  /** What `fetchTicketFraction` would give. */
  ticketFraction: bigint;
};

type Plan = Omit<Preview, "after"> & {
  instruction: Instruction;
  /** Replaces `warnings` once the position that the request leaves is known. */
  warningsAfter?: (position: Position) => Warning[];
};
type Accounts = Awaited<ReturnType<typeof positionAccounts>> & { payer: TransactionSigner };
type Planner = (
  client: Client,
  accounts: Accounts,
  basis: Basis,
  bounds: Plan["bounds"],
) => Omit<Plan, "bounds">;

const BOUNDED = { bounds: nullable(shaped<generated.SpotBounds>({ least: amount, most: amount })) };
const VOTE = { ...BOUNDED, vote: amount };
const MIN_SPOT = { ...BOUNDED, minSpot: nullable(amount), price: namedPrice };
const FLOOR = { ...MIN_SPOT, floor: amount };
const EXIT = { ...MIN_SPOT, kind: exitKind, portion: optional(amount) };

/** Votes for an exponent, in billionths. */
export async function vote(client: Client, action: Action & VoteChange): Promise<RequestReceipt> {
  return request(client, checked<Action>(action, ACTION), planVote(action));
}

/** Sets a floor, from the first boundary that leaves spot at `minSpot` or more. */
export async function setFloor(client: Client, action: Action & FloorChange): Promise<RequestReceipt> {
  return request(client, checked<Action>(action, ACTION), planFloor(action));
}

/** Removes or liquidates a position: all of it, or `portion` billionths. */
export async function requestExit(client: Client, action: Action & ExitChange): Promise<RequestReceipt> {
  return request(client, checked<Action>(action, ACTION), planExit(action));
}

/** What a vote, a floor or an exit would sign and leave. It needs no signature, and throws what they would. */
export async function previewRequest(client: Client, question: Change & Asker): Promise<Preview> {
  const action = unsigned(question);
  const { market, owner } = action;
  const planner = plannerOf(question);
  const basis = await fetchBasis(client, market, owner.address);
  const { instruction, warningsAfter, ...preview } = await plan(client, action, basis, planner);
  if (market.pool !== "invited") {
    await view(client, market, [instruction]);
    return { ...preview, after: null };
  }
  try {
    const after = await fetchOutcome(client, action, basis, instruction);
    return { ...preview, warnings: warningsAfter?.(after.position) ?? preview.warnings, after };
  } catch (error) {
    if (isLastcallError(error, "CrankDue")) return { ...preview, after: null };
    throw error;
  }
}

/** Simulates a request in an invited pool, with its boundary. */
async function fetchOutcome(
  client: Client,
  action: Action,
  basis: Basis,
  request: Instruction,
): Promise<Outcome> {
  const { market } = action;
  const holder = { owner: action.owner.address, entryPrice: basis.position?.entryPrice ?? null };
  const steps = [request, crankInstruction(client, market, unlogged(REQUEST_CRANK))];
  const question = generated.getViewPositionInstruction(await positionAccounts(client, action), client);
  const watched = [market.address, market.account.roster];
  const { accounts, returned } = await view(client, market, [...steps, question], watched);
  const after = marketOf(client, market.address, accounts[0]);
  return {
    market: after,
    position: positionOf(after, holder, returned),
    buyerPays: await quoteLotAfter(client, market, steps),
    ticketFraction: ticketFractionIn(client, market, accounts[1], holder.owner),
  };
}

async function request(client: Client, action: Action & Bounded, planner: Planner): Promise<RequestReceipt> {
  const { market, owner } = action;
  const basis = await readCranked(client, action, () => fetchBasis(client, market, owner.address));
  const { instruction, warnings, warningsAfter } = await plan(client, action, basis, planner);
  if (basis.current.pool !== "invited") {
    return { ...(await execute(client, action, [instruction])), warnings, needsCrank: false };
  }
  const boundary = crankInstruction(client, market, REQUEST_CRANK);
  const receipt = await execute(client, action, [instruction, boundary]);
  try {
    const after = await fetchMarket(client, market.address);
    if (isCrankDue(after, after.account.state.clock)) await crank(client, { ...senderOf(action), market });
  } catch {
    // The request has happened. An error here would make its caller send it again.
    return { ...receipt, warnings, needsCrank: true };
  }
  const position = warningsAfter && (await fetchPosition(client, market, owner.address).catch(() => null));
  return { ...receipt, warnings: position ? warningsAfter(position) : warnings, needsCrank: false };
}

async function plan(client: Client, action: Action & Bounded, basis: Basis, planner: Planner): Promise<Plan> {
  const bounds =
    action.bounds ?? defaultSpotBounds(basis.seen) ?? defaultSpotBounds(basis.current) ?? undefined;
  const accounts = { ...(await positionAccounts(client, action)), payer: action.payer ?? action.owner };
  return { ...planner(client, accounts, basis, bounds), bounds };
}

function plannerOf(change: Change): Planner {
  const { vote, floor, kind } = change as Partial<VoteChange & FloorChange & ExitChange>;
  if ([vote, floor, kind].filter((it) => it !== undefined).length !== 1) {
    throw new LastcallError("InvalidOption", "A preview needs exactly one of: vote, floor, kind");
  }
  if (vote !== undefined) return planVote(change as VoteChange);
  return floor === undefined ? planExit(change as ExitChange) : planFloor(change as FloorChange);
}

function planVote(change: VoteChange): Planner {
  const { vote } = checked(change, VOTE);
  return (client, accounts, _, bounds) => {
    const instruction = bounds
      ? generated.getVoteWithinInstruction({ ...accounts, vote, bounds }, client)
      : generated.getVoteInstruction({ ...accounts, vote }, client);
    return { instruction, minSpot: 0n, warnings: [] };
  };
}

function planFloor(change: FloorChange): Planner {
  const { floor, price, minSpot: given } = checked(change, FLOOR);
  return (client, accounts, { current, position }, bounds) => {
    const minSpot = position
      ? defaultFloorMinSpot(current, position, floor, { price, minSpot: given })
      : (given ?? 0n);
    const input = { ...accounts, request: { floor, minSpot } };
    const instruction = bounds
      ? generated.getSetFloorWithinInstruction({ ...input, bounds }, client)
      : generated.getSetFloorInstruction(input, client);
    const warnings = position ? floorWarnings(current, position, floor, { price, minSpot }) : [];
    // An invited pool's boundary counts the votes first, so only its result shows whether the floor waits.
    const warningsAfter = ({ nextFloor }: Position): Warning[] => [
      ...warnings.filter(({ code }) => code !== "FloorWaitsForSpot"),
      ...warnIf(nextFloor !== null, "FloorWaitsForSpot"),
    ];
    return { instruction, minSpot, warnings, warningsAfter };
  };
}

function planExit(change: ExitChange): Planner {
  const { kind, portion = BILLION, price, minSpot: given } = checked(change, EXIT);
  if (portion > BILLION) throw new LastcallError("InvalidPortion", "An exit is for 100 percent at most");
  return (client, accounts, { current, position }, bounds) => {
    const minSpot = defaultExitMinSpot(current, kind, { position, price, minSpot: given });
    const code = kind === "liquidate" ? generated.ExitKind.Liquidate : generated.ExitKind.Remove;
    const input = { ...accounts, request: { kind: code, portion: Number(portion), minSpot } };
    const instruction = bounds
      ? generated.getRequestExitWithinInstruction({ ...input, bounds }, client)
      : generated.getRequestExitInstruction(input, client);
    const warnings = position ? exitWarnings(current, position, kind, { price, minSpot }) : [];
    return { instruction, minSpot, warnings };
  };
}
