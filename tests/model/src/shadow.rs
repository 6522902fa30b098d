//! Puts the engine's terms, steps and numbers in the reference's language.

use lastcall_engine::math::{Fixed, Scaled};
use lastcall_engine::{AuctionKind, ExitKind, ExitRequest, OrderKind, Price, Side, Terms, Trade};

use crate::real::Real;
use crate::reference::{self, Bounds};
use crate::sim::{Action, START, Step, Who};

/// Billionths of a position in one basis point.
pub const BASIS_POINT: u32 = ExitRequest::WHOLE / 10_000;

impl From<Fixed> for Real {
    fn from(value: Fixed) -> Self {
        Real::from(value.bits()).times_two_to(-64)
    }
}

impl From<Scaled> for Real {
    fn from(value: Scaled) -> Self {
        Real::from(value.digits).times_two_to(value.shift as i32)
    }
}

pub fn params(terms: &Terms) -> reference::Params {
    reference::Params {
        lot: terms.lot_size.0,
        epoch: terms.epoch as u64,
        retrieval: since_start(terms.retrieval),
        expiry: since_start(terms.expiry),
        c: terms.c.0,
        c_min: terms.c_min.0,
        c_max: terms.c_max.0,
        c_step: terms.c_step,
        guard: terms.guard,
        fee_bps: terms.fee_bps,
        reserve_price: terms.reserve_price.0,
        auction: match terms.auction {
            AuctionKind::NextBid => reference::Auction::NextBid,
            AuctionKind::Uniform => reference::Auction::Uniform,
        },
        min_deposit: terms.min_deposit.0,
    }
}

/// `None` for cranks and claims: the reference runs what is due when it waits, and pays everyone at the end.
pub fn action(step: Step) -> Option<reference::Action> {
    use reference::Action as Naive;
    let (who, action) = match step {
        Step::By(who, action) => (who, action),
        Step::WaitUntil(time) => return Some(Naive::Wait { until: since_start(time) }),
        Step::Crank(_) => return None,
    };
    Some(match action {
        Action::Trade(request) => trade(who, request),
        Action::Place(order) => Naive::Place {
            who,
            side: side(order.side),
            lots: order.lots.0,
            price: order.price.0,
            kind: match order.kind {
                OrderKind::Limit => reference::OrderKind::Limit,
                OrderKind::PostOnly => reference::OrderKind::PostOnly,
                OrderKind::FillOrKill => reference::OrderKind::FillOrKill,
            },
            good_till: order.good_till.map(since_start),
        },
        Action::Cancel(order, _) => Naive::Cancel { who, order: order.id.wrapping_sub(1) },
        Action::Deposit(deposit) => Naive::Deposit {
            who,
            lots: deposit.lots.0,
            min_cash: deposit.min_cash.0,
            max_cash: deposit.max_cash.0,
            vote: deposit.vote.map(|vote| vote.0),
            floor: deposit.floor.0,
        },
        Action::Vote(vote) => Naive::Vote { who, c: vote.0 },
        Action::SetFloor(floor) => {
            Naive::Floor { who, price: floor.floor.0, min_spot: Some(floor.min_spot.0) }
        }
        Action::RequestExit(exit) => {
            assert_eq!(exit.portion % BASIS_POINT, 0, "the reference takes exits in basis points");
            let bps = (exit.portion / BASIS_POINT) as u16;
            match exit.kind {
                ExitKind::Remove => Naive::Remove { who, bps },
                ExitKind::Liquidate => Naive::Liquidate { who, bps, min_spot: Some(exit.min_spot.0) },
            }
        }
        Action::Stay => Naive::Stay { who },
        Action::Claim(_) | Action::ClaimOrder(..) => return None,
    })
}

pub fn side(side: Side) -> reference::Side {
    match side {
        Side::Buy => reference::Side::Buy,
        Side::Sell => reference::Side::Sell,
    }
}

fn trade(who: Who, trade: Trade) -> reference::Action {
    let bounds = |limit: Option<Price>, min_lots| Bounds {
        limit: limit.map(|price| price.0),
        min_lots,
        ..Bounds::default()
    };
    let (lots, bounds) = match trade {
        Trade::Buy(buy) => {
            (buy.lots.0, Bounds { max_cash: Some(buy.max_cash.0), ..bounds(buy.limit, buy.min_lots.0) })
        }
        Trade::Sell(sell) => {
            (sell.lots.0, Bounds { min_cash: Some(sell.min_cash.0), ..bounds(sell.limit, sell.min_lots.0) })
        }
        Trade::Spend(spend) => {
            let bounds = bounds(spend.limit, spend.min_lots.0);
            return reference::Action::Spend { who, cash: spend.cash.0, bounds };
        }
    };
    reference::Action::Trade { who, side: side(trade.side()), lots, bounds }
}

fn since_start(time: i64) -> u64 {
    (time - START) as u64
}
