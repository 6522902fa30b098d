//! What a client signs for an honest user. Only this file asks `defaults`, so the promises do not depend on it.

use lastcall_engine::defaults::{self, SLIPPAGE_BPS};
use lastcall_engine::{
    Amounts, Cash, Change, DepositRequest, ExitRequest, FloorRequest, Lots, Price, SpotBounds, Standing,
    State,
};

use super::FAIR_PRICE;
use super::setting::{Act, Bounds, Setting};
use crate::life::rate;

/// A depositor has this many times the cash that its tickets need at the fair price.
const DEPOSIT_BUDGET: u64 = 6;

#[derive(Clone, Copy)]
pub(super) enum Transaction {
    Deposit(DepositRequest),
    Request(Change, SpotBounds),
}

/// `deposited` is the total of the user's deposits. `None` if it has nothing to do, or cannot pay.
pub(super) fn transaction(
    setting: &Setting,
    state: &State,
    standing: Option<Standing>,
    deposited: Amounts,
) -> Option<Transaction> {
    let spot = Price(state.spot().map_or(0.0, rate) as u64);
    let price = if setting.bounds == Bounds::FromSpot { Some(spot) } else { setting.named_price };
    let request = |change| Transaction::Request(change, defaults::spot_bounds(state, SLIPPAGE_BPS));
    let transaction = match setting.act {
        Act::Nothing => return None,
        Act::Deposit(lots) => Transaction::Deposit(deposit(state, lots, price)?),
        Act::Floor(floor) => request(Change::Floor(defaults::floor_request_at(&standing?, floor, price))),
        Act::Exit(kind, portion) => {
            let unnamed = defaults::unnamed_price(&standing?, defaults::entry_price(state, deposited));
            request(Change::Exit(defaults::exit_request_at(state, kind, portion, price.unwrap_or(unnamed))))
        }
        Act::Vote(vote) => request(Change::Vote(vote)),
    };
    Some(if setting.bounds == Bounds::None { transaction.without_bounds() } else { transaction })
}

fn deposit(state: &State, lots: Lots, price: Option<Price>) -> Option<DepositRequest> {
    let fair = defaults::cash_at_price(state.curve.c, lots, Price(FAIR_PRICE))?;
    let request = defaults::bounded_deposit(state, lots, SLIPPAGE_BPS)
        .unwrap_or_else(|| defaults::with_min_cash(state, DepositRequest::new(lots, fair), SLIPPAGE_BPS));
    let request = price.map_or(request, |price| defaults::deposit_at(state, request, price));
    (request.max_cash.0 <= DEPOSIT_BUDGET * fair.0).then_some(request)
}

impl Transaction {
    /// A deposit keeps its upper bound, without which it cannot be sent.
    fn without_bounds(self) -> Self {
        let min_spot = Price::ZERO;
        let change = match self {
            Self::Deposit(request) => {
                return Self::Deposit(DepositRequest { min_cash: Cash::ZERO, ..request });
            }
            Self::Request(Change::Floor(floor), _) => Change::Floor(FloorRequest { min_spot, ..floor }),
            Self::Request(Change::Exit(exit), _) => Change::Exit(ExitRequest { min_spot, ..exit }),
            Self::Request(vote, _) => vote,
        };
        Self::Request(change, SpotBounds::ANY)
    }
}
