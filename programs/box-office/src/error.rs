//! Every refusal of sales and of entry, with its number (7000 more than the one here) and message. Numbers never change: each group leaves
//! room for new ones at its end. The exchange's refusals pass through with their own, which start at 6000.

use anchor_lang::prelude::*;

#[error_code(offset = 7000)]
#[derive(PartialEq, Eq)]
pub enum BoxOfficeError {
    // A sale's terms
    #[msg("A sale has from 1 to 10,000,000 seats")]
    InvalidSeats,
    #[msg("The prices must satisfy 0 < lowest <= list <= highest")]
    InvalidPrices,
    #[msg("The account holds fewer tickets than the sale has seats")]
    TooFewTickets,

    // Accounts
    #[msg("An account has a format version that this program does not know")]
    UnknownFormatVersion = 20,
    #[msg("The account is not a market, or not this sale's")]
    WrongMarket,
    #[msg("A token account is not this sale's")]
    WrongSaleAccount,
    #[msg("A mint is not this sale's or this event's")]
    WrongMint,
    #[msg("A token program is not the one that owns its mint")]
    WrongTokenProgram,
    #[msg("The account is not the organiser")]
    WrongOrganiser,
    #[msg(
        "A sale pays only into its organiser's own accounts, and for anyone else only into the associated ones"
    )]
    WrongDestination,
    #[msg("This is one of the open sale's own two accounts; collect pays from those")]
    AccountInUse,

    // A sale's life
    #[msg("The sale has this period's prices already")]
    AlreadyRepriced = 40,
    #[msg("The sale is over: its organiser ended it, or the market's trading has closed")]
    SaleOver,
    #[msg("The sale is still selling: end it, or wait for the market's auction")]
    SaleNotOver,
    #[msg("Only the organiser can end a sale")]
    NotOrganiser,
    #[msg("There is nothing to collect")]
    NothingToCollect,
    #[msg("The sale has used up its SOL for rows in the book; anyone can send it more")]
    RentFloatEmpty,

    // An entrance
    #[msg("An event ends after it starts and within 366 days of that, and its end can only move later")]
    InvalidEnd = 60,
    #[msg("Only the market's creator can open its entrance")]
    NotMarketCreator,
    #[msg("The pass or the door belongs to another event")]
    WrongEntrance,
    #[msg("The rent goes back only to whoever paid it")]
    WrongPayer,
    #[msg("The event is over")]
    EventOver,
    #[msg("The event is not over yet")]
    EventNotOver,
    #[msg("Close the event's passes and doors first")]
    EntranceInUse,

    // Passes
    #[msg("A pass has from 1 to 10,000,000 seats")]
    InvalidPassSeats = 80,
    #[msg("The account holds fewer tickets than that")]
    TooFewTicketsForPass,
    #[msg("Only its holder can change a pass")]
    NotHolder,
    #[msg("Only a token account's owner or delegate can burn its tickets for a pass")]
    NotTicketOwner,
    #[msg("The pass has changed since it was read")]
    PassChanged,
    #[msg("A restoration is of one seat or more, and of no more than the door took from the pass")]
    InvalidRestoration,

    // Doors
    #[msg("A door's name has from 1 to 32 bytes, and no NUL")]
    InvalidDoorName = 100,
    #[msg("The signer is not this door's key")]
    WrongDoorKey,
    #[msg("The organiser has revoked this door")]
    DoorRevoked,
    #[msg("The pass has been used since this door read it")]
    AdmittedMeanwhile,
    #[msg("An admission is of one seat or more, and of no more than the pass has left")]
    InvalidAdmission,
}

impl BoxOfficeError {
    pub const ALL: &[Self] = &[
        Self::InvalidSeats,
        Self::InvalidPrices,
        Self::TooFewTickets,
        Self::UnknownFormatVersion,
        Self::WrongMarket,
        Self::WrongSaleAccount,
        Self::WrongMint,
        Self::WrongTokenProgram,
        Self::WrongOrganiser,
        Self::WrongDestination,
        Self::AccountInUse,
        Self::AlreadyRepriced,
        Self::SaleOver,
        Self::SaleNotOver,
        Self::NotOrganiser,
        Self::NothingToCollect,
        Self::RentFloatEmpty,
        Self::InvalidEnd,
        Self::NotMarketCreator,
        Self::WrongEntrance,
        Self::WrongPayer,
        Self::EventOver,
        Self::EventNotOver,
        Self::EntranceInUse,
        Self::InvalidPassSeats,
        Self::TooFewTicketsForPass,
        Self::NotHolder,
        Self::NotTicketOwner,
        Self::PassChanged,
        Self::InvalidRestoration,
        Self::InvalidDoorName,
        Self::WrongDoorKey,
        Self::DoorRevoked,
        Self::AdmittedMeanwhile,
        Self::InvalidAdmission,
    ];

    pub fn from_number(number: u32) -> Option<Self> {
        Self::ALL.iter().copied().find(|&error| u32::from(error) == number)
    }
}

/// Like `require!`, out of line, which keeps the program small.
#[inline(never)]
pub(crate) fn check(condition: bool, error: BoxOfficeError) -> Result<()> {
    if condition { Ok(()) } else { Err(error.into()) }
}
