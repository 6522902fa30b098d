// Generated from the IDL by sdk/scripts/generate.ts. Do not edit.

import * as types from "./types/index.js";

/** The address of a book of asks is derived from this seed and its market. */
export const ASKS_SEED = new Uint8Array([97, 115, 107, 115]);
/** The address of a book of bids is derived from this seed and its market. */
export const BIDS_SEED = new Uint8Array([98, 105, 100, 115]);
/** The address of a cash vault is derived from this seed and its market. */
export const CASH_VAULT_SEED = new Uint8Array([99, 97, 115, 104, 95, 118, 97, 117, 108, 116]);
/** The format version of each of the exchange's accounts. */
export const FORMAT_VERSION = 1;
/** The address of a ladder is derived from this seed and its market. */
export const LADDER_SEED = new Uint8Array([108, 97, 100, 100, 101, 114]);
/** A market's address is derived from this seed, its creator, and its id in little-endian. */
export const MARKET_SEED = new Uint8Array([109, 97, 114, 107, 101, 116]);
/** A provider account's address is derived from this seed, its market and its owner. */
export const PROVIDER_SEED = new Uint8Array([112, 114, 111, 118, 105, 100, 101, 114]);
/** The address of a roster is derived from this seed and its market. */
export const ROSTER_SEED = new Uint8Array([114, 111, 115, 116, 101, 114]);
/** The address of a token vault is derived from this seed and its market. */
export const TOKEN_VAULT_SEED = new Uint8Array([116, 111, 107, 101, 110, 95, 118, 97, 117, 108, 116]);

export const EVENTS = {
  Claimed: { discriminator: new Uint8Array([217, 192, 123, 72, 108, 150, 248, 33]), getDecoder: types.getClaimedDecoder },
  Cranked: { discriminator: new Uint8Array([87, 125, 245, 87, 10, 38, 142, 239]), getDecoder: types.getCrankedDecoder },
  Deposited: { discriminator: new Uint8Array([111, 141, 26, 45, 161, 35, 100, 57]), getDecoder: types.getDepositedDecoder },
  ExitRequested: { discriminator: new Uint8Array([92, 125, 6, 23, 233, 196, 149, 70]), getDecoder: types.getExitRequestedDecoder },
  ExitWithdrawn: { discriminator: new Uint8Array([66, 149, 248, 197, 124, 244, 18, 81]), getDecoder: types.getExitWithdrawnDecoder },
  FeesEarned: { discriminator: new Uint8Array([129, 156, 74, 206, 106, 132, 180, 244]), getDecoder: types.getFeesEarnedDecoder },
  Filled: { discriminator: new Uint8Array([134, 4, 17, 63, 221, 45, 177, 173]), getDecoder: types.getFilledDecoder },
  FloorRequested: { discriminator: new Uint8Array([57, 50, 188, 188, 75, 10, 101, 10]), getDecoder: types.getFloorRequestedDecoder },
  Invited: { discriminator: new Uint8Array([246, 87, 170, 9, 126, 103, 6, 249]), getDecoder: types.getInvitedDecoder },
  LapsedCleared: { discriminator: new Uint8Array([141, 20, 224, 144, 219, 3, 160, 57]), getDecoder: types.getLapsedClearedDecoder },
  MarketClosed: { discriminator: new Uint8Array([86, 91, 119, 43, 94, 0, 217, 113]), getDecoder: types.getMarketClosedDecoder },
  MarketCreated: { discriminator: new Uint8Array([88, 184, 130, 231, 226, 84, 6, 58]), getDecoder: types.getMarketCreatedDecoder },
  MarketDescribed: { discriminator: new Uint8Array([143, 74, 93, 63, 180, 48, 227, 157]), getDecoder: types.getMarketDescribedDecoder },
  OrderCancelled: { discriminator: new Uint8Array([108, 56, 128, 68, 168, 113, 168, 239]), getDecoder: types.getOrderCancelledDecoder },
  OrderClaimed: { discriminator: new Uint8Array([216, 186, 131, 38, 14, 138, 182, 248]), getDecoder: types.getOrderClaimedDecoder },
  OrderPlaced: { discriminator: new Uint8Array([96, 130, 204, 234, 169, 219, 216, 227]), getDecoder: types.getOrderPlacedDecoder },
  OrderPutOut: { discriminator: new Uint8Array([163, 132, 179, 121, 4, 199, 39, 74]), getDecoder: types.getOrderPutOutDecoder },
  OrdersUpdated: { discriminator: new Uint8Array([224, 180, 4, 252, 203, 32, 242, 123]), getDecoder: types.getOrdersUpdatedDecoder },
  Traded: { discriminator: new Uint8Array([225, 202, 73, 175, 147, 43, 160, 150]), getDecoder: types.getTradedDecoder },
  Voted: { discriminator: new Uint8Array([189, 74, 101, 127, 109, 214, 95, 130]), getDecoder: types.getVotedDecoder },
};

export const REFUSALS = {
  6000: { name: "ZeroLotSize", message: "A lot must hold at least one token atom" },
  6001: { name: "InvalidEpoch", message: "The epoch must be from one second to a century long" },
  6002: { name: "RetrievalPassed", message: "Retrieval must be in the future" },
  6003: { name: "InvalidExpiry", message: "Expiry must come after retrieval, and within a century" },
  6004: { name: "ExponentOutOfRange", message: "The exponents must satisfy 0.01 <= c_min <= c <= c_max <= 100" },
  6005: { name: "StepBelowOne", message: "c_step must be at least 1" },
  6006: { name: "FeeTooHigh", message: "The fee must be at most 5,000 basis points" },
  6007: { name: "InvalidMinimumDeposit", message: "The minimum deposit must be from 1 to 4 billion lots" },
  6008: { name: "InvalidName", message: "The name must be 1 to 64 bytes long, with no NUL" },
  6009: { name: "SameMint", message: "Cash and tokens must be different mints" },
  6010: { name: "AddressRetired", message: "A market that has closed had this address, which is never used again; choose another id" },
  6020: { name: "TransferFeeMint", message: "The mint has a transfer fee, or an authority that can set one" },
  6021: { name: "TransferHookMint", message: "The mint has a transfer hook, or an authority that can set one" },
  6022: { name: "ClosableMint", message: "The mint has a close authority" },
  6023: { name: "PermanentDelegateMint", message: "The mint has a permanent delegate, who could empty the vault" },
  6024: { name: "PausableMint", message: "The mint is paused, or has an authority that can pause it" },
  6025: { name: "NonTransferableMint", message: "The mint is non-transferable" },
  6026: { name: "FrozenByDefaultMint", message: "The mint's default account state is frozen" },
  6027: { name: "UnknownMintExtension", message: "The mint has an extension that is not known to be harmless; the log names it" },
  6040: { name: "UnknownFormatVersion", message: "The account has a format version that this program does not know" },
  6041: { name: "WrongTable", message: "A ladder, roster or book is not this market's" },
  6042: { name: "WrongVault", message: "A vault is not this market's" },
  6043: { name: "WrongMint", message: "A mint is not this market's" },
  6044: { name: "WrongTokenProgram", message: "A token program is not the one that owns its mint" },
  6045: { name: "WrongProvider", message: "The provider account is another owner's or another market's" },
  6046: { name: "WrongCreator", message: "The account is not this market's creator" },
  6047: { name: "VaultAsWallet", message: "A vault cannot stand in for your own token account" },
  6048: { name: "WrongDestination", message: "Someone else's funds can go only to their associated token account" },
  6060: { name: "CrankDue", message: "Crank due: run crank first" },
  6061: { name: "TradingClosed", message: "Retrieval has come: only cranks, claims and closing are left" },
  6062: { name: "NoBoundaryLeft", message: "No boundary is left before retrieval" },
  6063: { name: "CashLimit", message: "The market would hold more than 4e18 cash atoms" },
  6064: { name: "TokenLimit", message: "The market would hold more than 4 billion lots, or more atoms than a u64" },
  6080: { name: "ZeroLots", message: "The number of lots must be above zero" },
  6081: { name: "ZeroCash", message: "The amount of cash must be above zero" },
  6082: { name: "NothingFilled", message: "Nothing could be filled: the curve and the book have no lot within the limit or budget" },
  6083: { name: "ProceedsRoundToZero", message: "The proceeds round to zero" },
  6084: { name: "TooFewLots", message: "Fewer lots would fill than the minimum given" },
  6085: { name: "CashAboveBound", message: "It would take more cash than the maximum given" },
  6086: { name: "CashBelowBound", message: "It would come to less cash than the minimum given" },
  6100: { name: "ZeroPrice", message: "An order's price must be above zero" },
  6101: { name: "BidBelowReserve", message: "The bid is below the market's reserve price" },
  6102: { name: "GoodTillPassed", message: "The order's good-till time has passed" },
  6103: { name: "PostOnlyWouldTrade", message: "The post-only order would trade at once" },
  6104: { name: "NotFullyFilled", message: "The fill-or-kill order cannot be filled in full" },
  6105: { name: "BookFull", message: "This side of the book is at its limit of 100,000 orders" },
  6106: { name: "OrderNotFound", message: "There is no such order" },
  6107: { name: "OrderNotResting", message: "The order is no longer resting; claim it instead" },
  6108: { name: "NotOrderOwner", message: "The order is someone else's" },
  6109: { name: "BidToAuction", message: "Only an ask can join the auction as a seller" },
  6110: { name: "NotWorstOrder", message: "Only the worst order can be put out, and only after those that wait to be claimed" },
  6111: { name: "TooManyOrders", message: "One update cancels and collects at most 64 orders, and places at most 24" },
  6112: { name: "TradesBothWays", message: "An update's new orders may trade at once on one side only" },
  6120: { name: "DepositTooSmall", message: "The deposit is below the market's minimum" },
  6121: { name: "VoteOutOfRange", message: "The vote is outside the market's range, c_min to c_max" },
  6122: { name: "FloorTooPrecise", message: "A floor may have at most three significant digits" },
  6123: { name: "FloorAboveSpot", message: "A joining provider's floor cannot be above the spot price" },
  6124: { name: "ProviderFrozen", message: "A frozen provider cannot top up" },
  6125: { name: "NotAProvider", message: "This owner is not a provider in this market" },
  6126: { name: "RosterFull", message: "The market is at its limit of 32,000 providers" },
  6127: { name: "InvalidPortion", message: "An exit must be for more than 0 and at most 100 percent" },
  6128: { name: "NotInvited", message: "This pool is by invitation, and its creator has not invited this owner" },
  6129: { name: "PoolIsOpen", message: "This pool is open to anyone, so it takes no invitations" },
  6130: { name: "SpotBelowBound", message: "The spot price is below the least given" },
  6131: { name: "SpotAboveBound", message: "The spot price is above the most given" },
  6140: { name: "NothingToClaim", message: "There is nothing to claim" },
  6141: { name: "NotSettled", message: "The market is not over: its auction has not finished" },
  6142: { name: "ClaimsOutstanding", message: "The market still owes providers or orders; deliver their claims first" },
} as const;
