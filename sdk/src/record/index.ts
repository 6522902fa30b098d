export type { Candle, Candles } from "./candles.js";
export { statementToCsv, takingsToCsv, tradesToCsv } from "./csv.js";
export type { MarketFacts } from "./facts.js";
export type { Sourced } from "./fallback.js";
export {
  fetchCandles,
  fetchMarketFacts,
  fetchMarketResult,
  fetchOffers,
  fetchRecentTrades,
  fetchStatement,
  fetchTakings,
  fetchTrades,
  type TakingsOptions,
  type TradesOptions,
} from "./fetch.js";
export { type FollowOptions, followTrades } from "./follow.js";
export { describeGap, type Gap, type GapCause } from "./gaps.js";
export type { Trades } from "./gathering.js";
export type { Offer, Offers, OfferStatus } from "./offers.js";
export type { ReadingOptions } from "./reading.js";
export type { MarketResult, RecentTrades } from "./result.js";
export { type Statement, valuedAt } from "./statement.js";
export type { Volume } from "./sums.js";
export type { SaleBooks, Takings } from "./takings.js";
export type { Party, Trade, TradeKind } from "./trade.js";
