//! Every refusal, with its number (7000 more than the one here) and message. Numbers never change: each group leaves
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
    #[msg("The sale has a format version that this program does not know")]
    UnknownFormatVersion = 20,
    #[msg("The market is not this sale's")]
    WrongMarket,
    #[msg("A token account is not this sale's")]
    WrongSaleAccount,
    #[msg("A mint is not this sale's")]
    WrongMint,
    #[msg("A token program is not the one that owns its mint")]
    WrongTokenProgram,
    #[msg("The account is not this sale's organiser")]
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
