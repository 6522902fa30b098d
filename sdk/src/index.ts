export { claim, type ClaimAction } from "./actions/claim.js";
export type { Assets, FundedAction } from "./actions/funds.js";
export { closeMarket, createMarket, type CreateMarketAction, DEFAULT_TERMS } from "./actions/markets.js";
export { cancelOrder, type OrderAction, type OrderReceipt, placeOrder } from "./actions/orders.js";
export {
  deposit,
  type DepositAction,
  LIQUIDATION_MIN_SPOT_PERCENT,
  requestExit,
  setFloor,
  stay,
  THAW_MIN_SPOT_PERCENT,
  vote,
} from "./actions/provide.js";
export { buy, sell, spend, type TradeReceipt } from "./actions/trade.js";
export { findMarketAddress, findMarketParts, findProviderAddress, findTokenAccount } from "./addresses.js";
export { addSlippage, DEFAULT_SLIPPAGE_BPS, formatAmount, parseAmount, subtractSlippage } from "./amounts.js";
export { type Client, type ClientOptions, createClient } from "./client.js";
export { type ErrorCode, isLastcallError, LastcallError, type RefusalCode } from "./errors.js";
export type { Amounts, Fill } from "./generated/index.js";
export { BILLION, MICROLOTS_PER_LOT } from "./numbers.js";
export { fetchTime } from "./read/accounts.js";
export { fetchBalances, fetchMint } from "./read/balances.js";
export type { Order, OrderRef, Side } from "./read/book.js";
export type { Floor } from "./read/floors.js";
export { fetchHistory, type History, type MarketEvent } from "./read/history.js";
export {
  type Asset,
  type AuctionResult,
  estimateDeposit,
  fetchMarket,
  isCrankDue,
  listMarkets,
  type Market,
  type Stage,
  stageOf,
  type Terms,
} from "./read/market.js";
export { type Exit, fetchPosition, listPositions, listProviders, type Position } from "./read/positions.js";
export { quoteBuy, type QuoteRequest, quoteSell, quoteSpend } from "./read/quotes.js";
export { fetchSnapshot, listOrders, type Snapshot } from "./read/snapshot.js";
export { watchMarket, type WatchOptions } from "./read/watch.js";
export type { Receipt } from "./send/deliver.js";
export { type Action, crank, type Progress, type Sender } from "./send/execute.js";
