// What one wallet did in one market.
import type { Address } from "@solana/kit";
import type { Amounts, Standing } from "../generated/index.js";
import { amount } from "../input/values.js";
import { fromFixed } from "../numbers.js";
import type { Side } from "../read/book.js";
import { type Extent, extentOf, type MarketRecord } from "./gathering.js";
import { type Fact, ofType } from "./step.js";
import { amountsOf, excess, sum, type Volume, volumeOf } from "./sums.js";
import { paymentsOf } from "./takings.js";
import type { Trade } from "./trade.js";

/**
 * A wallet's dealings with a market, and with its own sale there. `tookOut` less `putIn` is what they did to its token
 * accounts, to the atom. Plain transfers, passes and SOL are not part of it.
 */
export type Statement = Extent & {
  owner: Address;
  /** Purchases, tokens sold, orders' escrow, deposits, and a sale's seats. */
  putIn: Amounts;
  tookOut: Amounts;
  /** What the wallet still has in orders, in the pool and in its sale, claimable or not. */
  stillIn: Amounts;
  /** By trades and orders, the auction included. */
  bought: Volume;
  sold: Volume;
  /** The pool's fee on the wallet's own trades with the curve, rounded down. */
  feesPaid: bigint;
  /** The wallet's part of the pool's fees, as a provider. */
  feesEarned: bigint;
  /** The tokens that its liquidations sold, and the cash that they fetched. */
  liquidated: Amounts;
  /** What its bids won, what its asks sold, and its tokens that the pool sold with the cash that they fetched. */
  auction: { bought: Volume; sold: Volume; asProvider: Amounts };
  /** `tookOut` and `stillIn`, less `putIn`. Either part can be negative. */
  result: Amounts;
  /**
   * How many cash atoms better off the wallet is than if it had kept what it put in, with a lot valued at `price`:
   * the market's last trade, unless the caller names one. Null if nothing has traded.
   */
  againstHolding: { price: bigint; gain: bigint } | null;
};

/** Whose statement it is. `standing` is the wallet's open position, as of the record's last event. */
export type Holder = { owner: Address; sale: Address; standing: Standing | null };

const BPS = 10_000n;
const NOTHING = { cash: 0n, tokens: 0n };

export function statementOf(record: MarketRecord, { owner, sale, standing }: Holder): Statement {
  const { market, isClosed } = record;
  const [own, bySale] = [dealingsOf(record, owner), dealingsOf(record, sale)];
  const both = (part: Exclude<keyof Dealings, "facts">, side: Side): Volume =>
    volumeOf([own[part][side], bySale[part][side]]);
  const atoms = (cash: bigint, lots: bigint): Amounts => ({ cash, tokens: lots * market.lotSize });
  const paidBy = (type: "released" | "deposited" | "claimed"): Amounts =>
    amountsOf(ofType(own.facts, type).map(({ paid }) => paid));
  const soldAs = (type: "liquidatorPaid" | "providerPaid"): Amounts =>
    amountsOf(ofType(own.facts, type).map(({ sold }) => sold));

  const escrow = escrowOf(own.facts);
  const escrowed = atoms(escrow.cash, escrow.lots);
  const { seats, paid: paidBySale } = paymentsOf(record, sale);
  const closings =
    owner === market.creator ? record.steps.flatMap(({ facts }) => ofType(facts, "closed")) : [];
  const putIn = amountsOf([
    atoms(own.taken.buy.cash, own.taken.sell.lots),
    escrowed,
    paidBy("deposited"),
    atoms(0n, seats),
  ]);
  const tookOut = amountsOf([
    atoms(own.taken.sell.cash, own.taken.buy.lots),
    paidBy("released"),
    paidBy("claimed"),
    paidBySale,
    ...closings.map(({ swept }) => swept),
  ]);

  const inOrders = beyond(
    [escrowed, atoms(own.filled.sell.cash, own.filled.buy.lots)],
    [paidBy("released"), atoms(own.filled.buy.cash, own.filled.sell.lots)],
  );
  const inSale = beyond(
    [atoms(bySale.traded.sell.cash, seats)],
    [paidBySale, atoms(0n, bySale.traded.sell.lots)],
  );
  const position = isClosed ? null : standing;
  // A closed market holds nothing, whatever a record with gaps adds up to. A sale may outlast it.
  const stillIn = amountsOf([isClosed ? NOTHING : inOrders, holdingsOf(position, market.lotSize), inSale]);

  const fee = BigInt(market.feeBps);
  const statement = {
    ...extentOf(record),
    owner,
    putIn,
    tookOut,
    stillIn,
    bought: both("traded", "buy"),
    sold: both("traded", "sell"),
    feesPaid:
      (both("withCurve", "buy").cash * fee) / (BPS + fee) +
      (both("withCurve", "sell").cash * fee) / (BPS - fee),
    feesEarned: sum(ofType(own.facts, "feesEarned").map(({ fees }) => fees)) + (position?.fees ?? 0n),
    liquidated: soldAs("liquidatorPaid"),
    auction: {
      bought: both("inAuction", "buy"),
      sold: both("inAuction", "sell"),
      asProvider: soldAs("providerPaid"),
    },
    result: {
      cash: tookOut.cash + stillIn.cash - putIn.cash,
      tokens: tookOut.tokens + stillIn.tokens - putIn.tokens,
    },
    againstHolding: null,
  };
  const last = record.trades.at(-1);
  return last ? valuedAt(statement, last.price) : statement;
}

/** The same statement, with a lot valued at a price of your own. Anyone can stage a last trade. */
export function valuedAt<Given extends Statement>(statement: Given, price: bigint): Given {
  const { result, market } = statement;
  const gain = result.cash + (result.tokens * amount(price, "price")) / market.lotSize;
  return { ...statement, againstHolding: { price, gain } };
}

type BySide = Record<Side, Volume>;

type Dealings = {
  facts: Fact[];
  /** Bought and sold at once, and so settled in the same instruction. */
  taken: BySide;
  /** What resting orders bought and sold, the auction included. */
  filled: BySide;
  /** Both of those. */
  traded: BySide;
  inAuction: BySide;
  /** Bought from the curve and sold to it, on which it takes its fee. */
  withCurve: BySide;
};

function dealingsOf({ steps, trades }: MarketRecord, owner: Address): Dealings {
  const facts = steps.flatMap((step) => step.facts.filter((fact) => "owner" in fact && fact.owner === owner));
  const takes = ofType(facts, "took", "placed");
  const taken = bySide((side) => takes.filter((take) => take.side === side).map(({ fill }) => fill));
  const own = (side: Side): Trade[] =>
    trades.filter((it) => (side === "buy" ? it.buyer : it.seller) === owner);
  const filled = bySide((side) => own(side).filter((it) => (side === "buy" ? it.bid : it.ask) !== null));
  return {
    facts,
    taken,
    filled,
    traded: bySide((side) => [taken[side], filled[side]]),
    inAuction: bySide((side) => own(side).filter(({ kind }) => kind === "auction")),
    withCurve: bySide((side) => own(side).filter((trade) => paysFee(trade, side))),
  };
}

function bySide(parts: (side: Side) => Volume[]): BySide {
  return { buy: volumeOf(parts("buy")), sell: volumeOf(parts("sell")) };
}

function paysFee({ kind, buyer, seller }: Trade, side: Side): boolean {
  if (kind === "auction") return false;
  // A bid that buys from several liquidators has the pool as its seller, and pays no fee.
  return side === "buy" ? seller === "pool" && kind !== "liquidation" : buyer === "pool";
}

/** The escrow of orders that came to rest: bids' cash, and asks' lots. */
function escrowOf(facts: readonly Fact[]): Volume {
  const rested = ofType(facts, "placed").filter(({ order }) => order !== null);
  return volumeOf(
    rested.map(({ side, lots, price, fill }) => {
      const left = excess(lots, fill.lots);
      return side === "buy" ? { lots: 0n, cash: left * price } : { lots: left, cash: 0n };
    }),
  );
}

/** All that a provider has in the market, in whole atoms. */
function holdingsOf(standing: Standing | null, lotSize: bigint): Amounts {
  if (!standing) return NOTHING;
  const { digits, shift } = fromFixed(standing.lots);
  return amountsOf([{ cash: standing.cash, tokens: (digits * lotSize) << shift }, standing.claimable]);
}

function beyond(parts: Amounts[], others: Amounts[]): Amounts {
  const [left, right] = [amountsOf(parts), amountsOf(others)];
  return { cash: excess(left.cash, right.cash), tokens: excess(left.tokens, right.tokens) };
}
