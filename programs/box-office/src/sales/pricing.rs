//! The pricing rule. It reads no account and no clock, and so nothing that a trader could feed it but the stock left.
//!
//! ```text
//! plan  = seats · (1 − 0.8 · period / 30)
//! price = list · (plan / (left − (n − 1) / 2))²    for a rung of n tickets, with `left` still to be placed
//! ```

use std::iter;

use anchor_lang::prelude::{AnchorDeserialize, AnchorSerialize, constant};
use lastcall::engine::limits::MAX_ORDERS_PLACED;
use lastcall::engine::{Lots, Price};

use crate::error::BoxOfficeError;
use crate::limits::MAX_SEATS;

/// The time from a sale's opening to retrieval is cut into this many equal periods, each with its own prices.
#[constant]
pub const PERIODS: u8 = 30;

// The rungs double, and one call to the exchange places them all.
const _: () = assert!(MAX_SEATS < 1 << MAX_ORDERS_PLACED);

/// The plan counts in 75ths of the seats, and falls by 2 of them in each period: 0.8 / 30.
const PLAN_PARTS: u64 = 75;
const PLAN_FALL: u64 = 2;

/// What a sale offers. Prices are cash atoms for one seat, which is one of the market's lots.
#[derive(AnchorSerialize, AnchorDeserialize, Clone, Copy, Debug, PartialEq, Eq)]
pub struct SaleTerms {
    pub seats: Lots,
    /// The price while sales keep to the plan.
    pub list: Price,
    pub lowest: Price,
    pub highest: Price,
}

/// One of a sale's asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rung {
    pub lots: Lots,
    pub price: Price,
}

impl SaleTerms {
    /// Terms with the default limits: 60% of the list price, rounded up, and three times it.
    pub fn new(seats: Lots, list: Price) -> Self {
        let lowest = Price((u128::from(list.0) * 3).div_ceil(5) as u64);
        Self { seats, list, lowest, highest: Price(list.0.saturating_mul(3)) }
    }

    /// Refuses terms that no sale can have. The other methods assume terms that pass this check.
    pub fn check(&self) -> Result<(), BoxOfficeError> {
        if !(1..=MAX_SEATS).contains(&self.seats.0) {
            Err(BoxOfficeError::InvalidSeats)
        } else if ![Price(1), self.lowest, self.list, self.highest].is_sorted() {
            Err(BoxOfficeError::InvalidPrices)
        } else {
            Ok(())
        }
    }

    /// The stock that should be left in this period, rounded up.
    pub fn plan(&self, period: u8) -> Lots {
        Lots(self.plan_in_parts(period).div_ceil(PLAN_PARTS))
    }

    /// Asks of 1, 2, 4, … tickets for all that is unsold, cheapest first. The last takes the rest.
    pub fn rungs(&self, period: u8, unsold: Lots) -> impl Iterator<Item = Rung> {
        let (mut left, mut size) = (unsold.0, 1);
        iter::from_fn(move || {
            let lots = size.min(left);
            let rung =
                (lots > 0).then(|| Rung { lots: Lots(lots), price: self.price(period, left, lots) })?;
            (left, size) = (left - lots, 2 * size);
            Some(rung)
        })
    }

    fn price(&self, period: u8, left: u64, lots: u64) -> Price {
        // The plan and the rung's middle are doubled, to be whole. Each is below 2^31, so the product below fits.
        let plan = u128::from(2 * self.plan_in_parts(period));
        let middle = u128::from(PLAN_PARTS * (2 * left - (lots - 1)));
        let atoms = (u128::from(self.list.0) * plan * plan).div_ceil(middle * middle);
        let rounded = u64::try_from(atoms).map_or(u64::MAX, up_to_three_digits);
        Price(rounded).clamp(self.lowest, self.highest)
    }

    fn plan_in_parts(&self, period: u8) -> u64 {
        self.seats.0 * (PLAN_PARTS - PLAN_FALL * u64::from(period))
    }
}

/// The period in which `now` falls. The first covers all before it, and the last all after.
pub fn period_at(opened: i64, retrieval: i64, now: i64) -> u8 {
    let elapsed = (now.clamp(opened, retrieval - 1) - opened).unsigned_abs();
    (elapsed * u64::from(PERIODS) / (retrieval - opened).unsigned_abs()) as u8
}

/// The first second of a period. That of period 30 is retrieval.
pub fn period_start(opened: i64, retrieval: i64, period: u8) -> i64 {
    opened + ((retrieval - opened).unsigned_abs() * u64::from(period)).div_ceil(PERIODS.into()) as i64
}

fn up_to_three_digits(atoms: u64) -> u64 {
    let step = 10u64.pow(atoms.max(100).ilog10() - 2);
    atoms.div_ceil(step).saturating_mul(step)
}
