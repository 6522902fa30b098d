// Generated from the IDL by sdk/scripts/generate.ts. Do not edit.

import * as types from "./types/index.js";

/** How many of its latest admissions a pass remembers. */
export const ADMISSIONS_KEPT = 5;
/** The bytes of one row in the exchange's order book. */
export const BOOK_ROW_BYTES = 92;
/** A door's address is derived from this seed, its entrance and its key. */
export const DOOR_SEED = new Uint8Array([100, 111, 111, 114]);
/** An entrance's address is derived from this seed and its market. */
export const ENTRANCE_SEED = new Uint8Array([101, 110, 116, 114, 97, 110, 99, 101]);
/** The format version of an entrance, a pass and a door. */
export const ENTRY_FORMAT_VERSION = 1;
/** The rows that a float holds for each rung. A rung can lose its row before the reprice of each period but the first. */
export const FLOAT_ROWS_PER_RUNG = 29;
/** @deprecated Use `SALES_FORMAT_VERSION` or `ENTRY_FORMAT_VERSION`. This one, which they replace, stays 1. */
export const FORMAT_VERSION = 1;
/** The most seconds from an event's start to its end. An organiser cannot hold up the fans' rent for longer. */
export const LONGEST_EVENT = 31622400;
/** The most bytes of UTF-8 in a door's name. */
export const MAX_DOOR_NAME_BYTES = 32;
/** The most seats in one sale, or on one pass. */
export const MAX_SEATS = 10000000;
/** The lowest limit that `reprice_up_to` accepts; a lower one counts as this. Seats wait at the highest price until a reprice is repeated, so stopping one early must take real purchases. */
export const MIN_REPRICE_BIDS = 16;
/** A pass's address is derived from this seed, its entrance and its holder. */
export const PASS_SEED = new Uint8Array([112, 97, 115, 115]);
/** The time from a sale's opening to retrieval is cut into this many equal periods, each with its own prices. */
export const PERIODS = 30;
/** The bytes whose rent was the float of a sale that release 2 opened: 50 rows. A new sale's depends on its seats. */
export const RENT_FLOAT_BYTES = 4600;
/** The format version of a sale's account. */
export const SALES_FORMAT_VERSION = 1;
/** A sale's address is derived from this seed, its market and its organiser. */
export const SALE_SEED = new Uint8Array([115, 97, 108, 101]);

export const EVENTS = {
  Admitted: { discriminator: new Uint8Array([40, 117, 134, 192, 253, 5, 247, 243]), getDecoder: types.getAdmittedDecoder },
  Collected: { discriminator: new Uint8Array([67, 109, 138, 167, 168, 239, 2, 207]), getDecoder: types.getCollectedDecoder },
  EntranceClosed: { discriminator: new Uint8Array([252, 208, 247, 204, 96, 118, 124, 130]), getDecoder: types.getEntranceClosedDecoder },
  Recovered: { discriminator: new Uint8Array([117, 0, 54, 192, 187, 24, 240, 130]), getDecoder: types.getRecoveredDecoder },
  Redeemed: { discriminator: new Uint8Array([14, 29, 183, 71, 31, 165, 107, 38]), getDecoder: types.getRedeemedDecoder },
  Repriced: { discriminator: new Uint8Array([4, 122, 122, 39, 201, 80, 11, 66]), getDecoder: types.getRepricedDecoder },
  SaleClosed: { discriminator: new Uint8Array([159, 55, 174, 68, 129, 10, 121, 96]), getDecoder: types.getSaleClosedDecoder },
  SaleEnded: { discriminator: new Uint8Array([9, 38, 166, 246, 43, 47, 49, 88]), getDecoder: types.getSaleEndedDecoder },
  SaleOpened: { discriminator: new Uint8Array([115, 250, 188, 187, 207, 75, 82, 72]), getDecoder: types.getSaleOpenedDecoder },
  SeatsRestored: { discriminator: new Uint8Array([218, 69, 192, 234, 11, 133, 1, 188]), getDecoder: types.getSeatsRestoredDecoder },
};

export const REFUSALS = {
  7000: { name: "InvalidSeats", message: "A sale has from 1 to 10,000,000 seats" },
  7001: { name: "InvalidPrices", message: "The prices must satisfy 0 < lowest <= list <= highest" },
  7002: { name: "TooFewTickets", message: "The account holds fewer tickets than the sale has seats" },
  7020: { name: "UnknownFormatVersion", message: "An account has a format version that this program does not know" },
  7021: { name: "WrongMarket", message: "The account is not a market, or not this sale's" },
  7022: { name: "WrongSaleAccount", message: "A token account is not this sale's" },
  7023: { name: "WrongMint", message: "A mint is not this sale's or this event's" },
  7024: { name: "WrongTokenProgram", message: "A token program is not the one that owns its mint" },
  7025: { name: "WrongOrganiser", message: "The account is not the organiser" },
  7026: { name: "WrongDestination", message: "A sale pays only into its organiser's own accounts, and for anyone else only into the associated ones" },
  7027: { name: "AccountInUse", message: "This is one of the open sale's own two accounts; collect pays from those" },
  7040: { name: "AlreadyRepriced", message: "The sale has this period's prices already" },
  7041: { name: "SaleOver", message: "The sale is over: its organiser ended it, or the market's trading has closed" },
  7042: { name: "SaleNotOver", message: "The sale is still selling: end it, or wait for the market's auction" },
  7043: { name: "NotOrganiser", message: "Only the organiser can end a sale" },
  7044: { name: "NothingToCollect", message: "There is nothing to collect" },
  7045: { name: "RentFloatEmpty", message: "The sale has used up its SOL for rows in the book; anyone can send it more" },
  7060: { name: "InvalidEnd", message: "An event ends after it starts and within 366 days of that, and its end can only move later" },
  7061: { name: "NotMarketCreator", message: "Only the market's creator can open its entrance" },
  7062: { name: "WrongEntrance", message: "The pass or the door belongs to another event" },
  7063: { name: "WrongPayer", message: "The rent goes back only to whoever paid it" },
  7064: { name: "EventOver", message: "The event is over" },
  7065: { name: "EventNotOver", message: "The event is not over yet" },
  7066: { name: "EntranceInUse", message: "Close the event's passes and doors first" },
  7080: { name: "InvalidPassSeats", message: "A pass has from 1 to 10,000,000 seats" },
  7081: { name: "TooFewTicketsForPass", message: "The account holds fewer tickets than that" },
  7082: { name: "NotHolder", message: "Only its holder can change a pass" },
  7083: { name: "NotTicketOwner", message: "Only a token account's owner or delegate can burn its tickets for a pass" },
  7084: { name: "PassChanged", message: "The pass has changed since it was read" },
  7085: { name: "InvalidRestoration", message: "A restoration is of one seat or more, and of no more than the door took from the pass" },
  7100: { name: "InvalidDoorName", message: "A door's name has from 1 to 32 bytes, and no NUL" },
  7101: { name: "WrongDoorKey", message: "The signer is not this door's key" },
  7102: { name: "DoorRevoked", message: "The organiser has revoked this door" },
  7103: { name: "AdmittedMeanwhile", message: "The pass has been used since this door read it" },
  7104: { name: "InvalidAdmission", message: "An admission is of one seat or more, and of no more than the pass has left" },
} as const;
