// The record's types, as a server sends them.
import type { Amounts } from "../generated/index.js";
import type { Candle } from "../record/candles.js";
import { areSound, type MarketFacts } from "../record/facts.js";
import { type Gap, GAP_CAUSES } from "../record/gaps.js";
import type { Trades } from "../record/gathering.js";
import { type Offer, OFFER_STATUSES } from "../record/offers.js";
import type { Statement } from "../record/statement.js";
import type { Volume } from "../record/sums.js";
import type { SaleBooks } from "../record/takings.js";
import { type LoggedTrade, type Party, TRADE_KINDS, tradeOf } from "../record/trade.js";
import * as wire from "./wire.js";

const { address, amount, checking, count, fields, flag, list, mapping, oneOf, orNull } = wire;
const { serial, signature, signedAmount, text, time } = wire;

export const volume = fields<Volume>({ lots: amount, cash: amount });
export const amounts = fields<Amounts>({ cash: amount, tokens: amount });

export const facts = checking(
  fields<MarketFacts>({
    address,
    creator: address,
    name: text,
    cashMint: address,
    tokenMint: address,
    cashDecimals: count(255),
    tokenDecimals: count(255),
    lotSize: amount,
    feeBps: count(),
    start: time,
    retrieval: time,
    expiry: time,
  }),
  areSound,
);

export const gaps = list(
  fields<Gap>({
    cause: oneOf(GAP_CAUSES),
    from: orNull(serial),
    to: orNull(serial),
    signature: orNull(signature),
  }),
);

export const EXTENT = { market: facts, isClosed: flag, sequence: serial, gaps };

const party: wire.Reader<Party> = (value, name) =>
  value === "pool" || value === "unknown" ? value : address(value, name);

const trade = fields<LoggedTrade>({
  sequence: serial,
  index: count(),
  time,
  kind: oneOf(TRADE_KINDS),
  buyer: party,
  seller: party,
  lots: checking(amount, (lots) => lots > 0n),
  cash: amount,
  bid: orNull(serial),
  ask: orNull(serial),
  signature,
});

export const trades: wire.Reader<Trades> = mapping(fields({ ...EXTENT, trades: list(trade) }), (page) => ({
  ...page,
  trades: page.trades.map((it) => tradeOf(it, page.market)),
}));

export const statement = fields<Statement>({
  ...EXTENT,
  owner: address,
  putIn: amounts,
  tookOut: amounts,
  stillIn: amounts,
  bought: volume,
  sold: volume,
  feesPaid: amount,
  feesEarned: amount,
  liquidated: amounts,
  auction: fields({ bought: volume, sold: volume, asProvider: amounts }),
  result: fields({ cash: signedAmount, tokens: signedAmount }),
  againstHolding: orNull(fields({ price: amount, gain: signedAmount })),
});

export const OFFER = {
  sequence: serial,
  index: count(),
  time,
  signature,
  owner: address,
  side: oneOf(["buy", "sell"]),
  order: orNull(serial),
  lots: amount,
  price: amount,
  filled: volume,
  atOnce: volume,
  inAuction: volume,
  status: oneOf(OFFER_STATUSES),
} satisfies Record<keyof Offer, unknown>;

export const saleBooks = fields<SaleBooks>({
  market: facts,
  organiser: address,
  sale: address,
  sequence: serial,
  seats: amount,
  sold: volume,
  inAuction: volume,
  paid: amount,
  owed: amount,
  other: amount,
  gaps,
});

const candle: wire.Reader<Candle> = mapping(
  fields({ start: time, open: amount, high: amount, low: amount, close: amount, volume }),
  ({ start, volume: traded, ...prices }) => ({ time: start, ...prices, ...traded }),
);

export const candles = fields({ market: facts, sequence: serial, candles: list(candle), gaps });
