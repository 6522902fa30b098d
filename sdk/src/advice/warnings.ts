// Risks that a user should hear of before signing. None of them stops an action.
import type { Address } from "@solana/kit";
import { oneOf, parseAddress } from "../input/values.js";
import { hasVotes, type Market, POOL_KINDS, type PoolKind } from "../read/market.js";
import type { Exit, Position } from "../views/positions.js";
import {
  defaultExitMinSpot,
  defaultFloorMinSpot,
  isSpotDoubtful,
  isSpotUnder,
  LIQUIDATION_MIN_SPOT_PERCENT,
  type MinSpotOptions,
} from "./defaults.js";

const MESSAGES = {
  OpenToVotes:
    "Anyone can join this pool and vote, so a stranger can move its price and take part of what its providers put in. Invited and fixed pools prevent that",
  NoFirstDeposit:
    "Anyone can make this pool's first deposit, which sets its price and can pin it there. Make that deposit together with the market",
  DoubtfulLiquidation:
    "Spot is under half your floor, in a pool so small that anyone could have put it there. Name what a ticket is worth with `price`, or remove instead",
  NotIssuersEvent:
    "The tickets do not name this event's organiser as their issuer, and anyone can make an event of anyone's tickets. Check the organiser's address before you burn them",
  FarFromEntryPrice:
    "Spot is not within 5% of a price at which you, or else the market's creator, have deposited, and anyone can move it. Name what a ticket is worth with `price` (--price in the CLI)",
  LiquidationBecomesRemoval:
    "Spot is under the least that this liquidation sells for. Unless that changes before its boundary, it sells nothing and your tickets come back to you",
  FloorWaitsForSpot:
    "Spot is under the least at which this floor applies, so the old floor stays until a boundary at which spot has risen that far",
  MayThawAbovePrice:
    "Your old floor is far above what you say a ticket is worth. Anyone can lift the price to that floor, and then sell to you all the way down. It is safer to remove your position, and deposit again",
  PartnersCanVote:
    "Every provider in this pool can move its price at once by a vote, and so take much of what the others put in, even with one ticket. Provide only beside people whom you would trust with the funds, or in a pool with no votes",
  TicketsShared:
    "Another event takes the same tickets, and each ticket gets a pass for either. An event can so have more passes than seats. Give each event its own tickets",
  TicketsCanBeMinted:
    "Someone can still issue more of these tickets, so there may be more tickets than seats",
  TicketsCanBeFrozen:
    "Someone can freeze these tickets in your wallet, so that you can neither sell nor use them",
  GapInRecord:
    "This fills more orders than one transaction's log can list, and cannot be sent in parts. Everyone is paid in full, but the market's record of trades will have a gap",
};

export type Warning = { code: keyof typeof MESSAGES; message: string };

export function warnIf(applies: boolean, code: Warning["code"]): Warning[] {
  return applies ? [{ code, message: MESSAGES[code] }] : [];
}

/** The warnings for creating such a pool, and for each deposit in it. */
export function poolWarnings(pool: PoolKind): Warning[] {
  return warnIf(oneOf(POOL_KINDS, "InvalidPool")(pool, "pool") === "open", "OpenToVotes");
}

/** The warnings for inviting a partner into this market's pool. */
export function inviteWarnings(market: Market): Warning[] {
  return warnIf(market.pool === "invited" && hasVotes(market), "PartnersCanVote");
}

/** The warnings for the deposit by which `owner` becomes a provider, besides `poolWarnings`. */
export function joinWarnings(market: Market, owner: Address): Warning[] {
  return parseAddress(owner, "owner") === market.creator ? [] : inviteWarnings(market);
}

/** The warnings for an exit that is sent with these `options`. */
export function exitWarnings(
  market: Market,
  position: Position,
  kind: Exit["kind"],
  options: MinSpotOptions = {},
): Warning[] {
  const minSpot = defaultExitMinSpot(market, kind, { ...options, position });
  if (kind === "remove") return [];
  const isUnprotected = !options.price && minSpot < (position.floor * LIQUIDATION_MIN_SPOT_PERCENT) / 100n;
  return [
    ...warnIf(isUnprotected && isSpotDoubtful(market, position), "DoubtfulLiquidation"),
    ...warnIf(isSpotUnder(market, minSpot), "LiquidationBecomesRemoval"),
  ];
}

/** The warnings for a floor that is sent with these `options`. They go by today's spot, which a boundary's vote can move. */
export function floorWarnings(
  market: Market,
  position: Position,
  floor: bigint,
  options: MinSpotOptions = {},
): Warning[] {
  const minSpot = defaultFloorMinSpot(market, position, floor, options);
  const { price } = options;
  const isFarAbove = !!price && position.floor > price + price / 2n;
  return [
    ...warnIf(isFarAbove && floor < position.floor, "MayThawAbovePrice"),
    ...warnIf(isSpotUnder(market, minSpot), "FloorWaitsForSpot"),
  ];
}
