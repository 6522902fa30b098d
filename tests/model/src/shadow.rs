//! Puts the engine's terms, steps and numbers in the reference's language.

use lastcall_engine::math::{Fixed, Scaled};
use lastcall_engine::{
    AuctionKind, Change, ExitKind, ExitRequest, OrderKind, Price, Side, SpotBounds, Terms, Trade,
};

use crate::real::Real;
use crate::reference::{self, Bounds, Exit, NewFloor, Request};
use crate::sim::{Action, CREATOR, START, Step, Who};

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

pub fn params(terms: &Terms, invited: bool) -> reference::Params {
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
        inviter: invited.then_some(CREATOR),
    }
}

/// `None` for cranks and claims: the reference runs what is due when it waits, and pays everyone at the end.
/// Its books have no size, so nothing is ever put out of them.
pub fn action(step: Step) -> Option<reference::Action> {
    use reference::Action as Naive;
    let (who, action) = match step {
        Step::By(who, action) => (who, action),
        Step::WaitUntil(time) => return Some(Naive::Wait { until: since_start(time) }),
        Step::Crank(_) => return None,
    };
    Some(match action {
        Action::Trade(request) => trade(who, request),
        Action::Place(order) | Action::PlaceToAuction(order) => Naive::Place {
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
            to_auction: matches!(action, Action::PlaceToAuction(_)),
        },
        Action::Cancel(order, _) => Naive::Cancel { who, order: order.id.wrapping_sub(1) },
        Action::Deposit(deposit) | Action::TopUp(deposit) => Naive::Deposit {
            who,
            lots: deposit.lots.0,
            min_cash: deposit.min_cash.0,
            max_cash: deposit.max_cash.0,
            vote: deposit.vote.map(|vote| vote.0),
            floor: deposit.floor.0,
        },
        Action::Vote(vote) => request(who, Change::Vote(vote), SpotBounds::ANY),
        Action::SetFloor(floor) => request(who, Change::Floor(floor), SpotBounds::ANY),
        Action::RequestExit(exit) => request(who, Change::Exit(exit), SpotBounds::ANY),
        Action::Within(change, bounds) => request(who, change, bounds),
        Action::Stay => Naive::Stay { who },
        Action::Invite => Naive::Invite { who },
        Action::ClearLapsed(..) => Naive::ClearLapsed,
        Action::Crank(_) | Action::Claim(_) | Action::ClaimOrder(..) | Action::PutOut(_) => return None,
    })
}

pub fn side(side: Side) -> reference::Side {
    match side {
        Side::Buy => reference::Side::Buy,
        Side::Sell => reference::Side::Sell,
    }
}

fn request(who: Who, change: Change, bounds: SpotBounds) -> reference::Action {
    let request = match change {
        Change::Vote(vote) => Request::Vote { c: vote.0 },
        Change::Floor(floor) => {
            Request::Floor(NewFloor { price: floor.floor.0, min_spot: Some(floor.min_spot.0) })
        }
        Change::Exit(exit) => {
            assert_eq!(exit.portion % BASIS_POINT, 0, "the reference takes exits in basis points");
            let bps = (exit.portion / BASIS_POINT) as u16;
            Request::Exit(match exit.kind {
                ExitKind::Remove => Exit::Remove { bps },
                ExitKind::Liquidate => Exit::Liquidate { bps, min_spot: Some(exit.min_spot.0) },
            })
        }
    };
    let most_spot = (bounds.most != Price::MAX).then_some(bounds.most.0);
    reference::Action::Request { who, request, least_spot: Some(bounds.least.0), most_spot }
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
