// Gives each of a step's fills both of its sides. An entry names only the resting order, and takes the other side
// from the step's event or from an earlier entry.
import { type Address, getAddressDecoder, type ReadonlyUint8Array, unwrapOption } from "@solana/kit";
import type { JoinedAsk, JournalEntry, OrderFill } from "../generated/index.js";
import type { Side } from "../read/book.js";
import { type Fact, ofType } from "./step.js";
import { excess, sum, type Volume, volumeOf } from "./sums.js";
import type { Party, Trade, TradeKind } from "./trade.js";

type Fill = Pick<Trade, "kind" | "buyer" | "seller" | "lots" | "cash" | "bid" | "ask">;
/** One side of a fill, and its resting order. */
type Trader = { party: Party; order: bigint | null };
/** Who traded at once in a step, and how much in all. */
type Taker = Trader & Volume & { side: Side; bookLots: bigint };

const POOL: Trader = { party: "pool", order: null };
const UNKNOWN: Trader = { party: "unknown", order: null };

/** `isAccountedFor` is false if the taker filled orders that the entries do not list. */
export function readFills(
  facts: readonly Fact[],
  entries: readonly JournalEntry[],
  isBySale: boolean,
): { fills: Fill[]; shares: Fact[]; isAccountedFor: boolean } {
  const taker = takerOf(facts);
  const kindOf = (ordinary: TradeKind): TradeKind => (taker && isBySale ? "reprice" : ordinary);
  const fills = listedFills(entries, taker ?? UNKNOWN, kindOf("book"));
  const listed = volumeOf(
    entries.flatMap((it) =>
      it.__kind === "BidTaken" || it.__kind === "AskTaken" ? sizeOf(it.fields[0]) : [],
    ),
  );
  const isAccountedFor = !taker || listed.lots === taker.bookLots;
  if (taker) {
    // If all of its orders are listed, the rest was with the curve. If not, the taker's own total is still right.
    const [kind, other] = isAccountedFor ? [kindOf("curve"), POOL] : [kindOf("book"), UNKNOWN];
    const rest = { lots: excess(taker.lots, listed.lots), cash: excess(taker.cash, listed.cash) };
    fills.unshift(taker.side === "buy" ? fillOf(kind, taker, other, rest) : fillOf(kind, other, taker, rest));
  }
  return { fills: fills.filter(({ lots }) => lots > 0n), shares: entries.flatMap(sharesIn), isAccountedFor };
}

/** The orders of one update trade on one side only. */
function takerOf(facts: readonly Fact[]): Taker | null {
  const takes = ofType(facts, "took", "placed").filter(({ fill }) => fill.lots > 0n);
  const [first] = takes;
  if (!first) return null;
  const fills = takes.map(({ fill }) => fill);
  const bookLots = sum(fills.map((fill) => fill.bookLots));
  return { party: first.owner, order: null, side: first.side, bookLots, ...volumeOf(fills) };
}

function listedFills(entries: readonly JournalEntry[], takenBy: Trader, takenAs: TradeKind): Fill[] {
  let auctionedBy = POOL;
  return entries.flatMap(({ __kind, fields }): Fill | [] => {
    switch (__kind) {
      case "BidTaken":
        return fillOf(takenAs, resting(fields[0]), takenBy, sizeOf(fields[0]));
      case "AskTaken":
        return fillOf(takenAs, takenBy, resting(fields[0]), sizeOf(fields[0]));
      case "BidWoken":
        return fillOf("waking", resting(fields[0]), POOL, sizeOf(fields[0]));
      case "AskWoken":
        return fillOf("waking", POOL, resting(fields[0]), sizeOf(fields[0]));
      case "BidWon":
        return fillOf("auction", resting(fields[0]), auctionedBy, sizeOf(fields[0]));
      case "AskJoined":
        auctionedBy = resting(fields[0]);
        return [];
      case "Liquidated": {
        const seller = unwrapOption(fields[0].seller);
        takenAs = "liquidation";
        takenBy = seller ? { party: addressOf(seller), order: null } : POOL;
        return fillOf(takenAs, POOL, takenBy, sizeOf(fields[0]));
      }
      default:
        return [];
    }
  });
}

function sharesIn({ __kind, fields }: JournalEntry): Fact[] {
  if (__kind !== "LiquidatorPaid" && __kind !== "ProviderPaid") return [];
  const [{ owner, sold }] = fields;
  return [
    { type: __kind === "LiquidatorPaid" ? "liquidatorPaid" : "providerPaid", owner: addressOf(owner), sold },
  ];
}

function fillOf(kind: TradeKind, buyer: Trader, seller: Trader, { lots, cash }: Volume): Fill {
  return { kind, buyer: buyer.party, seller: seller.party, lots, cash, bid: buyer.order, ask: seller.order };
}

const addressOf = (bytes: ReadonlyUint8Array): Address => getAddressDecoder().decode(bytes);
const resting = ({ owner, order }: JoinedAsk): Trader => ({ party: addressOf(owner), order });
const sizeOf = ({ lots, cash }: Pick<OrderFill, "lots" | "cash">): Volume => ({ lots: BigInt(lots), cash });
