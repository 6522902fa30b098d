use bytemuck::{Pod, Zeroable};

use super::slots::Vacancy;
use crate::curve::Holdings;
use crate::encoding::{Decode, Encode};
use crate::math::{Fixed, Growth, Log, Scaled};
use crate::units::{Amounts, Exponent, Price};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Vacant,
    /// Active or frozen, as its level is.
    Providing,
    /// Out of the pool, and still owed something or invited.
    Departed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum ExitKind {
    /// Take cash and tokens as they are.
    Remove,
    /// Take the cash, and sell the tokens.
    Liquidate,
}

/// Less than one atom of each asset, in units of 2^-64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Fractions {
    pub cash: u64,
    pub tokens: u64,
}

/// One place in the auction's order of sellers. It is stored in a row, but is not about that row's owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct SellerEntry {
    /// Orders sellers by stock over risk, which is how soon they run out.
    pub key: u64,
    /// The risk of this seller and all that outlast it.
    pub risk_left: Scaled,
    pub row: u32,
    pub spare: u32,
}

/// A provider's row. Trades never touch it: it catches up with its level whenever it is next used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Position {
    pub owner: [u8; 32],
    /// `d`: it is active while spot is at least this.
    pub floor: Price,
    /// Its part of the level with that floor.
    pub liquidity: Fixed,
    /// Holdings that do not fit the curve at its floor. In the auction, its stock.
    pub surplus: Holdings,
    /// Its level's growth when it last caught up.
    pub mark: Growth,
    /// `r`: its share of all the cash that has moved along the curve.
    pub risk: Scaled,
    /// Cash atoms earned in fees, claimed or not.
    pub fees: Fixed,
    pub claimable: Amounts,
    /// Owed beyond `claimable`.
    pub fractions: Fractions,
    pub vote: Exponent,
    /// Saves every boundary from taking the logarithm again.
    pub vote_log: Log,
    pub next_floor: Price,
    pub floor_min_spot: Price,
    pub exit_min_spot: Price,
    /// Lots that it has put into the running boundary's sale.
    pub liquidating: Fixed,
    pub seller: SellerEntry,
    /// Billionths of the position that leave at the next boundary; 0 for no exit.
    pub exit_portion: u32,
    pub next_vacant: u32,
    /// 0 vacant, 1 providing, 2 departed.
    pub status: u8,
    /// 0 to remove, 1 to liquidate.
    pub exit_kind: u8,
    /// 1 if `next_floor` waits for a boundary.
    pub floor_waits: u8,
    /// 1 if no boundary has counted `vote` yet.
    pub vote_waits: u8,
    pub spare: [u8; 4],
}

impl Position {
    pub fn is(&self, status: Status) -> bool {
        self.status == status as u8
    }

    pub(crate) fn set_vote(&mut self, vote: Exponent) {
        self.vote = vote;
        self.vote_log = Log::of(Scaled::from_whole(vote.0));
        self.vote_waits = 1;
    }

    /// Ends the position, and keeps what it is owed.
    pub(crate) fn depart(&mut self) {
        self.status = Status::Departed as u8;
        self.liquidity = Fixed::ZERO;
        self.exit_portion = 0;
        self.floor_waits = 0;
        self.vote_waits = 0;
    }
}

impl Vacancy for Position {
    fn next_vacant(&mut self) -> &mut u32 {
        &mut self.next_vacant
    }
}
