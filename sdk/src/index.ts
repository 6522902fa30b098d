export { claim, type ClaimAction } from "./actions/claim.js";
export {
  deposit,
  type DepositAction,
  type DepositPreview,
  previewDeposit,
  type PricedDepositAction,
} from "./actions/deposit.js";
export type { Assets, FundedAction } from "./actions/funds.js";
export { closeMarket, createMarket, type CreateMarketAction, type FirstDeposit } from "./actions/markets.js";
export { type MoveAction, moveToAssociated } from "./actions/move.js";
export {
  cancelOrder,
  type NewOrder,
  type OrderAction,
  type OrderReceipt,
  type Placement,
  placeOrder,
} from "./actions/orders.js";
export { PartlyFilledError } from "./actions/parts.js";
export { invite, type InviteAction, stay } from "./actions/provide.js";
export {
  type Change,
  type Preview,
  previewRequest,
  requestExit,
  type RequestReceipt,
  setFloor,
  vote,
} from "./actions/requests.js";
export { DEFAULT_TERMS } from "./actions/terms.js";
export { buy, sell, spend, type TradeReceipt } from "./actions/trade.js";
export { type UpdateAction, updateOrders, type UpdateReceipt } from "./actions/update.js";
export {
  findMarketAddress,
  findMarketParts,
  findProviderAddress,
  findSaleAddress,
  findTokenAccount,
} from "./addresses.js";
export {
  defaultDepositBounds,
  defaultExitMinSpot,
  defaultFloorMinSpot,
  defaultMinCash,
  defaultSpotBounds,
  DEPOSIT_PRICE_PERCENT,
  type DepositBounds,
  isSpotDoubtful,
  LIQUIDATION_MIN_SPOT_PERCENT,
  type MinSpotOptions,
  THAW_MIN_SPOT_PERCENT,
} from "./advice/defaults.js";
export { exitPortion } from "./advice/exits.js";
export {
  type AuctionForecast,
  auctionShare,
  forecastAuction,
  type NewBid,
  type OrderForecast,
  type Unknown,
} from "./advice/forecast.js";
export { fetchTicketWarnings } from "./advice/ticketWarnings.js";
export {
  exitWarnings,
  floorWarnings,
  inviteWarnings,
  joinWarnings,
  poolWarnings,
  type Warning,
} from "./advice/warnings.js";
export { addSlippage, DEFAULT_SLIPPAGE_BPS, formatAmount, parseAmount, subtractSlippage } from "./amounts.js";
export { type Client, type ClientOptions, createClient, inBackground } from "./client.js";
export * from "./entry/index.js";
export { type ErrorCode, isLastcallError, LastcallError, type RefusalCode } from "./errors.js";
export type { Amounts, Fill, SpotBounds } from "./generated/index.js";
export { foldName, MAX_NAME_BYTES, nameFault, shownName } from "./input/names.js";
export { parseAddress } from "./input/values.js";
export { BILLION, MICROLOTS_PER_LOT } from "./numbers.js";
export { fetchTime } from "./read/accounts.js";
export {
  fetchBalances,
  fetchMint,
  listOtherAccounts,
  type Mint,
  type OtherAccount,
} from "./read/balances.js";
export type { Order, OrderRef, Side } from "./read/book.js";
export type { Floor } from "./read/floors.js";
export { fetchHistory, type History, type HistoryOptions, type MarketEvent } from "./read/history.js";
export {
  type Asset,
  type AuctionResult,
  depositCash,
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- A released name stays.
  estimateDeposit,
  fetchMarket,
  hasVotes,
  isCrankDue,
  listMarkets,
  type Market,
  POOL_KINDS,
  type PoolKind,
  type Stage,
  stageOf,
  type Terms,
} from "./read/market.js";
export { fetchSnapshot, listOrders, refreshSnapshot, type Snapshot, snapshotAt } from "./read/snapshot.js";
export { watchMarket, type WatchOptions } from "./read/watch.js";
export * from "./record/index.js";
export * from "./sales/index.js";
export type { Receipt } from "./send/deliver.js";
export { type Action, crank, type OnProgress, type Progress, type Sender } from "./send/execute.js";
export { type Fee, maxPriorityLamports } from "./send/fees.js";
export { fetchSpendable } from "./send/spendable.js";
export * from "./server/index.js";
export { isNativeMint, NATIVE_MINT } from "./tokens/native.js";
export { fetchScaling, type Scaling, toWalletAmount } from "./tokens/scaling.js";
export type { OnDelay } from "./transport/delays.js";
export type { Pace } from "./transport/pacer.js";
export {
  type Exit,
  fetchPosition,
  listInvited,
  listPositions,
  listProviders,
  type Position,
} from "./views/positions.js";
export { quoteBuy, type QuoteRequest, quoteSell, quoteSpend } from "./views/quotes.js";
export { fetchTicketFraction } from "./views/roster.js";
