//! The bounds that a client signs when its user names none. The program itself has no defaults.
//!
//! They live beside the rules so that the adversary in the tests attacks the very ones that clients send.

use crate::curve::Holdings;
use crate::providers::{DepositRequest, ExitRequest, FloorRequest, SpotBounds, Standing};
use crate::state::State;
use crate::tables::ExitKind;
use crate::trading::{BuyRequest, Fill, SellRequest, SpendRequest, Trade};
use crate::units::{Cash, Lots, Price};

pub const SLIPPAGE_BPS: u16 = 100;
/// Of spot: a frozen provider's lower floor waits for at least this, so that it cannot thaw into a crashed pool.
pub const THAW_MIN_SPOT_BPS: u16 = 8_000;
/// Of spot: below this a liquidation is a removal instead, and none of its lots sells for less.
pub const LIQUIDATION_MIN_SPOT_BPS: u16 = 9_000;

const WHOLE_BPS: u128 = 10_000;

/// Whether spot is far under this provider's floor, in a pool so small that anyone could have put it there.
pub fn is_spot_doubtful(state: &State, provider: &Standing) -> bool {
    let is_far_under = state.pool.point.spot.fixed().times(2).whole < provider.floor.0;
    let Holdings { cash, lots } = state.pool.reserves;
    // Selling into a staged crash swells its lots for nothing, but not its cash.
    is_far_under && (lots.times(10) < provider.lots || cash.whole < provider.cash.0 / 10)
}

/// Bounds every lowering. `None` if spot is too doubtful to take a bound from, so that the user must name one.
pub fn floor_request(state: &State, provider: &Standing, floor: Price) -> Option<FloorRequest> {
    let min_spot = if floor >= provider.floor {
        Price::ZERO
    } else if !provider.frozen {
        provider.floor
    } else if is_spot_doubtful(state, provider) {
        return None;
    } else {
        part_of_spot(state, THAW_MIN_SPOT_BPS)
    };
    Some(FloorRequest { floor, min_spot })
}

/// `portion` is in billionths.
pub fn exit_request(state: &State, kind: ExitKind, portion: u32) -> ExitRequest {
    let min_spot = match kind {
        ExitKind::Liquidate => part_of_spot(state, LIQUIDATION_MIN_SPOT_BPS),
        ExitKind::Remove => Price::ZERO,
    };
    ExitRequest { kind, portion, min_spot }
}

/// Spot, give or take the slippage, in an invited pool. An open pool's requests wait, so today's spot binds none.
pub fn spot_bounds(state: &State, slippage_bps: u16) -> SpotBounds {
    let spot = state.spot().filter(|_| state.params.is_invited()).map(|spot| spot.fixed().snapped());
    spot.map_or(SpotBounds::ANY, |spot| SpotBounds {
        least: Price(lowered(spot.whole, slippage_bps)),
        most: Price(raised(spot.ceil(), slippage_bps)),
    })
}

/// Holds a trade to its quote, give or take the slippage. Bounds that are tighter already stay.
pub fn bounded_trade(trade: Trade, quote: &Fill, slippage_bps: u16) -> Trade {
    let lots = quote.lots;
    match trade {
        Trade::Buy(buy) => {
            let max_cash = buy.max_cash.min(Cash(raised(quote.cash.0, slippage_bps)));
            Trade::Buy(BuyRequest { lots, min_lots: lots, max_cash, ..buy })
        }
        Trade::Sell(sell) => {
            let min_cash = sell.min_cash.max(Cash(lowered(quote.cash.0, slippage_bps)));
            Trade::Sell(SellRequest { lots, min_lots: lots, min_cash, ..sell })
        }
        Trade::Spend(spend) => {
            // A budget's remainder would otherwise pay a far worse price for the same lots.
            let cash = spend.cash.min(Cash(raised(quote.cash.0, slippage_bps)));
            let min_lots = spend.min_lots.max(Lots(lowered(lots.0, slippage_bps)));
            Trade::Spend(SpendRequest { cash, min_lots, ..spend })
        }
    }
}

/// A deposit at the pool's ratio, give or take the slippage. `None` without providers: there is no ratio yet.
pub fn bounded_deposit(state: &State, lots: Lots, slippage_bps: u16) -> Option<DepositRequest> {
    let Cash(cash) = state.deposit_cash(lots)?;
    Some(with_min_cash(state, DepositRequest::new(lots, Cash(raised(cash, slippage_bps))), slippage_bps))
}

/// Gives a deposit that has no lower bound one just under what it would take now. For a first deposit that is
/// `max_cash`, so a stranger who gets in first cannot choose its ratio.
pub fn with_min_cash(state: &State, request: DepositRequest, slippage_bps: u16) -> DepositRequest {
    if !request.min_cash.is_zero() {
        return request;
    }
    let Cash(cash) = state.deposit_cash(request.lots).unwrap_or(request.max_cash);
    DepositRequest { min_cash: Cash(lowered(cash, slippage_bps)), ..request }
}

fn part_of_spot(state: &State, bps: u16) -> Price {
    Price(state.spot().map_or(0, |spot| part(spot.fixed().whole, bps)))
}

fn raised(amount: u64, bps: u16) -> u64 {
    amount.saturating_add(part(amount, bps))
}

fn lowered(amount: u64, bps: u16) -> u64 {
    amount.saturating_sub(part(amount, bps))
}

fn part(amount: u64, bps: u16) -> u64 {
    (u128::from(amount) * u128::from(bps) / WHOLE_BPS).try_into().unwrap_or(u64::MAX)
}
