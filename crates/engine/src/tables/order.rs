use bytemuck::{Pod, Zeroable};

use super::slots::Vacancy;
use crate::encoding::Encode;
use crate::params::Params;
use crate::units::{Amounts, Lots, Price, Side};

/// A limit order. Its row outlives it until what it is owed has been claimed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Order {
    pub owner: [u8; 32],
    /// Counts up from 1 in each market, so it is also the order's age. 0 in a vacant row.
    pub id: u64,
    pub price: Price,
    /// Still resting, and fully escrowed.
    pub lots: Lots,
    /// The last second in which it trades.
    pub good_till: i64,
    /// What its fills earned, and escrow that it no longer needs.
    pub owed: Amounts,
    /// Lots filled since it came to rest.
    pub filled: u32,
    /// In a vacant row, the next one. In an occupied row, 1 for an ask that joins the auction, and otherwise 0.
    pub next_vacant: u32,
}

impl Order {
    pub fn is_vacant(&self) -> bool {
        self.id == 0
    }

    pub fn is_resting(&self) -> bool {
        !self.lots.is_zero()
    }

    pub fn has_expired(&self, now: i64) -> bool {
        now > self.good_till
    }

    /// Whether it is an ask whose unsold lots join the closing auction.
    pub fn is_to_auction(&self) -> bool {
        !self.is_vacant() && self.next_vacant != 0
    }

    pub fn escrow(&self, side: Side, params: &Params) -> Amounts {
        match side {
            Side::Buy => Amounts::of_cash(self.lots * self.price),
            Side::Sell => Amounts::of_tokens(params.tokens(self.lots)),
        }
    }

    /// Its escrow becomes owed.
    pub(super) fn retire(&mut self, side: Side, params: &Params) {
        self.owed += self.escrow(side, params);
        self.lots = Lots::ZERO;
    }
}

impl Vacancy for Order {
    fn next_vacant(&mut self) -> &mut u32 {
        &mut self.next_vacant
    }
}
