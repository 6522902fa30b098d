//! The terms of a random market, and the sizes at which people use it.

use lastcall_engine::limits::{
    BILLION, MAX_CASH, MAX_EXPONENT, MAX_FEE_BPS, MAX_LIFE, MAX_LOTS, MIN_EXPONENT,
};
use lastcall_engine::{AuctionKind, Exponent, Lots, Price, Terms, Tokens};

use super::Dice;
use crate::sim::START;

/// The most participants in one life. They are numbered from 0.
pub const CAST: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// Up to the market's limits and past them, with cranks left half done.
    Any,
    /// What the reference can follow: few lots, no size limit in reach, exits in basis points, and every crank
    /// finished at once.
    LotByLot,
}

pub(super) struct Setting {
    pub scale: Scale,
    /// An invited pool ignores the epoch, which then only paces the life.
    pub terms: Terms,
    pub invited: bool,
    pub people: usize,
    /// About how many lots a deposit has.
    pub lots: u64,
    /// About how much cash the first deposit has.
    pub cash: u64,
    /// About how many steps come before retrieval.
    pub steps: u64,
}

impl Setting {
    pub fn roll(dice: &mut Dice, scale: Scale) -> Self {
        let lots = match (scale, dice.between(0, 9)) {
            (_, 0..=2) => dice.between(1, 10),
            (Scale::LotByLot, _) => dice.between(10, 60),
            (_, 3..=6) => dice.magnitude(10, 10_000),
            (_, 7..=8) => dice.magnitude(10_000, MAX_LOTS.0),
            _ => MAX_LOTS.0 / dice.between(1, 4),
        };
        let cash = match (scale, dice.between(0, 9)) {
            (_, 0) => dice.between(1, 20),
            (_, 1..=2) => lots * dice.magnitude(1, 1000),
            (Scale::LotByLot, _) | (_, 3..=7) => lots.saturating_mul(dice.magnitude(1000, 10_000_000_000)),
            (_, 8) => dice.magnitude(1, MAX_CASH.0),
            _ => MAX_CASH.0 / dice.between(1, 4),
        }
        .min(MAX_CASH.0);
        let mut terms = roll_terms(dice, scale);
        let spot = cash as f64 / lots as f64 * BILLION as f64 / terms.c.0 as f64;
        let low = dice.near(spot / 8.0);
        terms.reserve_price = Price(dice.pick(&[0, 1, 1, low]));
        Self {
            scale,
            terms,
            invited: dice.one_in(3),
            people: dice.pick(&[2, 4, 6, 8, CAST]),
            lots,
            cash,
            steps: dice.between(30, 150),
        }
    }
}

fn roll_terms(dice: &mut Dice, scale: Scale) -> Terms {
    let (lowest, highest) = (MIN_EXPONENT.0, MAX_EXPONENT.0);
    let c = match dice.between(0, 9) {
        // A lot bought at the lowest exponent can multiply the cash by 2^100, far past any limit.
        0 if scale == Scale::Any => lowest,
        1 => highest,
        2..=3 => BILLION,
        4..=5 if scale == Scale::Any => dice.magnitude(lowest, highest),
        _ => dice.magnitude(BILLION / 2, 4 * BILLION),
    };
    let (c_min, c_max) = match dice.between(0, 5) {
        0 => (c, c),
        1..=2 if scale == Scale::Any => (lowest, highest),
        _ => ((c / 2).max(lowest), (c * 2).min(highest)),
    };
    let epochs = dice.between(1, 12) as i64;
    let epoch = dice.pick(&[1, 10, 3600, 3600, 3600, MAX_LIFE / 14]);
    let retrieval = START + epochs * epoch + dice.pick(&[0, 1, epoch / 2]);
    let any_size = if scale == Scale::Any { dice.magnitude(1, u64::MAX) } else { 7 };
    let any_fee = dice.magnitude(1, MAX_FEE_BPS.into()) as u16;
    Terms {
        lot_size: Tokens(dice.pick(&[1, 1, 1, 1, 10, 1_000_000, BILLION, BILLION, any_size])),
        epoch,
        retrieval,
        expiry: retrieval + dice.pick(&[1, 3600, 3600]),
        c: Exponent(c),
        c_min: Exponent(c_min),
        c_max: Exponent(c_max),
        c_step: dice.pick(&[
            None,
            None,
            None,
            Some(1_100_000_000),
            Some(1_250_000_000),
            Some(BILLION),
            Some(u64::MAX),
        ]),
        guard: dice.one_in(2),
        fee_bps: dice.pick(&[0, 0, 0, 30, 30, any_fee, MAX_FEE_BPS]),
        reserve_price: Price::ZERO,
        auction: dice.pick(&[AuctionKind::NextBid, AuctionKind::Uniform]),
        min_deposit: Lots(dice.pick(&[1, 1, 1, 1, 1, 2])),
    }
}
