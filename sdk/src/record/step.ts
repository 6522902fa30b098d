// What one instruction did, in the record's terms.
import type { Address, Signature } from "@solana/kit";
import type { Amounts, Fill } from "../generated/index.js";
import type { Side } from "../read/book.js";
import type { MarketFacts } from "./facts.js";
import type { LoggedTrade } from "./trade.js";

/** One of a market's numbered events, with all that was logged behind it. */
export type Step = {
  market: Address;
  sequence: bigint;
  time: bigint;
  signature: Signature;
  trades: LoggedTrade[];
  facts: Fact[];
};

/** Anything that a step did, other than a fill. */
export type Fact =
  | { type: "described"; market: MarketFacts }
  /** The step was made by a program that logged no fills. */
  | { type: "unlogged" }
  /** The step made more fills than were logged. */
  | { type: "fillsOmitted" }
  /** What the vaults still held went to the market's creator. */
  | { type: "closed"; swept: Amounts }
  /** A taker bought or sold at once. The step's trades have the fills. */
  | { type: "took"; owner: Address; side: Side; fill: Fill }
  /** An order traded what it could at once. If it has an id, the escrow for its rest went into the market. */
  | {
      type: "placed";
      owner: Address;
      side: Side;
      fill: Fill;
      lots: bigint;
      price: bigint;
      order: bigint | null;
    }
  /** An order paid its owner. */
  | { type: "released"; owner: Address; side: Side; order: bigint; paid: Amounts; how: Release }
  | { type: "deposited"; owner: Address; paid: Amounts }
  /** A position paid its owner. */
  | { type: "claimed"; owner: Address; paid: Amounts }
  /** A position closed, having earned these cash atoms in fees. */
  | { type: "feesEarned"; owner: Address; fees: bigint }
  | { type: "liquidatorPaid"; owner: Address; sold: Amounts }
  /** A provider was credited its part of the auction. */
  | { type: "providerPaid"; owner: Address; sold: Amounts };

/** An order is put out to make room in a full book. */
export type Release = "claimed" | "cancelled" | "putOut";

/** Tokens that moved between an organiser and their sale. The box office's events have no number, and name no market. */
export type SalePayment =
  | { type: "stocked"; sale: Address; lots: bigint }
  | { type: "collected"; sale: Address; paid: Amounts }
  /** The organiser was paid from a token account other than the sale's usual two. */
  | { type: "recovered"; sale: Address; mint: Address; amount: bigint };

export function ofType<Item extends { type: string }, Type extends Item["type"]>(
  items: readonly Item[],
  ...types: Type[]
): Extract<Item, { type: Type }>[] {
  return items.filter((item): item is Extract<Item, { type: Type }> => types.includes(item.type as Type));
}

export function factsIn<Type extends Fact["type"]>(
  steps: readonly Step[],
  ...types: Type[]
): Extract<Fact, { type: Type }>[] {
  return steps.flatMap(({ facts }) => ofType(facts, ...types));
}
