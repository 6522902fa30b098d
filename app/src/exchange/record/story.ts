// A wallet's trades and offers, in a fan's words. Every sum is what changed hands, and never an offer's limit.
import type { Offer, Side, Trade, Volume } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { formatCash, formatTickets, type Units } from "../../lib/format";
import { formatDate } from "../../lib/time";

export type Entry = { key: string; sequence: bigint; text: string; notes: string[] };

export type Dealings = {
  market: Units;
  owner: Address;
  /** The wallet's, oldest first. */
  offers: Offer[];
  trades: Trade[];
  /** Whether `trades` go back as far as `offers` do. */
  hasAllTrades: boolean;
  /** Whether the auction sold anything, so that an offer to buy which it passed over has lost. */
  hadWinners: boolean;
};

/** What one offer, purchase or sale traded. `withSelf` counts the lots whose other side was the same wallet. */
type Outcome = { side: Side; traded: Volume; inAuction: Volume; withSelf: bigint };

const NOTHING: Volume = { lots: 0n, cash: 0n };
const DONE = { buy: "bought", sell: "sold" };

/** An entry for each offer that has traded or ended, and for each other trade. The latest comes first. */
export function storyOf(dealings: Dealings): Entry[] {
  const { market, owner, trades, hasAllTrades } = dealings;
  // An offer's own entry needs all of its trades. Without them, each that is known stands alone.
  const since = hasAllTrades ? 0n : (trades[0]?.sequence ?? 0n) + 1n;
  const offers = dealings.offers.filter(({ sequence }) => sequence >= since);
  const byOrder = new Map(offers.map((offer) => [offer.order, offer]));
  const tradedAtOnce = offers.filter(({ atOnce }) => atOnce.lots > 0n);
  const takers = new Map(tradedAtOnce.map((offer) => [`${offer.sequence} ${offer.side}`, offer]));

  const ofOffers = new Map<Offer, Trade[]>(offers.map((offer) => [offer, []]));
  const others = new Map<string, { side: Side; trades: Trade[] }>();
  for (const trade of trades) {
    for (const side of ["buy", "sell"] as const) {
      const [party, order] = side === "buy" ? [trade.buyer, trade.bid] : [trade.seller, trade.ask];
      if (party !== owner) continue;
      const key = `${trade.sequence} ${side}`;
      const offer = order === null ? takers.get(key) : byOrder.get(order);
      if (offer) ofOffers.get(offer)?.push(trade);
      else others.set(key, { side, trades: [...(others.get(key)?.trades ?? []), trade] });
    }
  }

  const entries = [...ofOffers].flatMap(([offer, fills]) => entryOf(dealings, offer, fills) ?? []);
  for (const [key, { side, trades: fills }] of others) {
    const [{ sequence, time }] = fills as [Trade];
    const inAuction = total(fills.filter(({ kind }) => kind === "auction"));
    const text = describeOutcome(market, outcomeOf(side, total(fills), inAuction, fills)).join(". ");
    entries.push({ key, sequence, text, notes: [formatDate(time)] });
  }
  return entries.sort((a, b) => Number(b.sequence - a.sequence));
}

function entryOf({ market, hadWinners }: Dealings, offer: Offer, fills: Trade[]): Entry | null {
  const { side, lots, price, filled, inAuction, status } = offer;
  if (status === "open" && filled.lots === 0n) return null;
  const outcome = describeOutcome(market, outcomeOf(side, filled, inAuction, fills));
  const latest = fills.at(-1);
  const limit = `${side === "buy" ? "at most" : "at least"} ${formatCash(market.cash, price, "exact")}`;
  return {
    key: `offer ${offer.sequence} ${offer.index}`,
    sequence: (latest ?? offer).sequence,
    text: [...outcome, describeRest(offer, hadWinners)].filter(Boolean).join(". "),
    notes: [
      `You offered to ${side} ${lots} for ${limit}${lots > 1n ? " each" : ""}`,
      latest ? formatDate(latest.time) : `Offered on ${formatDate(offer.time)}`,
    ],
  };
}

function outcomeOf(side: Side, filled: Volume, auctioned: Volume, fills: Trade[]): Outcome {
  const own = fills.filter(({ buyer, seller }) => buyer === seller);
  const inAuction = less(auctioned, total(own.filter(({ kind }) => kind === "auction")));
  const withSelf = total(own);
  return { side, traded: less(less(filled, withSelf), inAuction), inAuction, withSelf: withSelf.lots };
}

function describeOutcome(market: Units, { side, traded, inAuction, withSelf }: Outcome): string[] {
  const [usual, auctioned] = side === "buy" ? ["Bought", "Won"] : ["Sold", "Sold"];
  return [
    traded.lots > 0n && `${usual} ${describeVolume(market, traded)}`,
    inAuction.lots > 0n && `${auctioned} ${describeVolume(market, inAuction, " at the auction")}`,
    withSelf > 0n && `Traded ${formatTickets(withSelf)} with yourself`,
  ].filter((sentence) => sentence !== false);
}

/** What became of the tickets that an offer did not trade. */
function describeRest({ side, lots, filled, status }: Offer, hadWinners: boolean): string | null {
  const left = formatTickets(lots - filled.lots);
  const undone = `${left} not ${DONE[side]}`;
  switch (status) {
    case "filled":
      return null;
    case "open":
      return `Still offering to ${side} ${left}`;
    case "cancelled":
      return `Cancelled: ${undone}`;
    case "lapsed":
      return `Lapsed: ${undone}`;
    case "put_out":
      return `Returned to make room in a full market: ${undone}`;
    case "cut_short":
      return `Too much for one transaction: ${undone}`;
    case "unfilled":
      return side === "buy" && hadWinners ? `Lost at the auction: ${undone}` : `Sales ended: ${undone}`;
  }
}

/** "3 tickets for $150.00 ($50.00 a ticket)" */
export function describeVolume(market: Units, { lots, cash }: Volume, where = ""): string {
  const each = lots > 1n ? ` (${formatCash(market.cash, cash / lots)} a ticket)` : "";
  return `${formatTickets(lots)}${where} for ${formatCash(market.cash, cash)}${each}`;
}

function total(trades: Trade[]): Volume {
  return trades.reduce((sum, { lots, cash }) => ({ lots: sum.lots + lots, cash: sum.cash + cash }), NOTHING);
}

export function less(whole: Volume, part: Volume): Volume {
  return { lots: whole.lots - part.lots, cash: whole.cash - part.cash };
}
