//! The bounds that a client signs for its user. The program itself has no defaults.
//!
//! Anyone can stage spot and hold it for hours, so a bound on a provider's funds comes from a price of its own: one
//! that it names, or else its floor or its entry price. These rules live beside the market's, so that the adversary
//! in the tests attacks the very bounds that clients send.

use crate::curve::Holdings;
use crate::limits::BILLION;
use crate::providers::{DepositRequest, ExitRequest, FloorRequest, SpotBounds, Standing};
use crate::state::State;
use crate::tables::ExitKind;
use crate::trading::{BuyRequest, Fill, SellRequest, SpendRequest, Trade};
use crate::units::{Amounts, Cash, Exponent, Lots, Price};

pub const SLIPPAGE_BPS: u16 = 100;
/// How far a deposit's price may lie from the one that its provider names.
pub const DEPOSIT_PRICE_BPS: u16 = 500;
/// A frozen provider's lower floor waits for this part of its named price, or else of its old floor, so that it
/// cannot thaw into a crashed pool.
pub const THAW_MIN_SPOT_BPS: u16 = 8_000;
/// A liquidation sells no lot under this part of the highest price known, and is a removal if spot is lower.
pub const LIQUIDATION_MIN_SPOT_BPS: u16 = 9_000;

const WHOLE_BPS: u128 = 10_000;

/// The mean price of a provider's deposits, from their totals. `None` if it has made none.
///
/// The totals give only a ratio. The market's opening `c` turns that into a price, because no vote can move it.
pub fn entry_price(state: &State, deposited: Amounts) -> Option<Price> {
    let lots = u128::from(deposited.tokens.0 / state.params.lot_size.0);
    let cash = u128::from(deposited.cash.0) * u128::from(BILLION);
    let price = cash.checked_div(lots * u128::from(state.params.first_c.0))?;
    Some(Price(price.try_into().unwrap_or(u64::MAX)))
}

/// Whether spot is as near to `price` as a deposit that named it would demand.
pub fn is_spot_near(state: &State, price: Price) -> bool {
    let near = lowered(price.0, DEPOSIT_PRICE_BPS)..=raised(price.0, DEPOSIT_PRICE_BPS);
    near.contains(&whole_spot(state).0)
}

/// Whether spot is far under this provider's floor, in a pool so small that anyone could have put it there.
pub fn is_spot_doubtful(state: &State, provider: &Standing) -> bool {
    let is_far_under = state.pool.point.spot.fixed().times(2).whole < provider.floor.0;
    let Holdings { cash, lots } = state.pool.reserves;
    // Selling into a staged crash swells its lots for nothing, but not its cash.
    is_far_under && (lots.times(10) < provider.lots || cash.whole < provider.cash.0 / 10)
}

/// A new floor, with a bound if it is a lower one. `price` is what the provider says that a lot is worth.
pub fn floor_request_at(provider: &Standing, floor: Price, price: Option<Price>) -> FloorRequest {
    let to_thaw = Price(part(price.unwrap_or(provider.floor).0, THAW_MIN_SPOT_BPS));
    let min_spot = if floor >= provider.floor {
        Price::ZERO
    } else if provider.frozen {
        to_thaw
    } else {
        to_thaw.max(provider.floor)
    };
    FloorRequest { floor, min_spot }
}

/// [`floor_request_at`] with no price. It is never `None`.
#[deprecated(since = "0.1.3", note = "use `floor_request_at`, with `None` for no price")]
pub fn floor_request(_state: &State, provider: &Standing, floor: Price) -> Option<FloorRequest> {
    Some(floor_request_at(provider, floor, None))
}

/// An exit of `portion` billionths. A liquidation is bounded by the higher of spot and `price`, which is the one
/// that the provider names, or else its [`unnamed_price`].
pub fn exit_request_at(state: &State, kind: ExitKind, portion: u32, price: Price) -> ExitRequest {
    let min_spot = match kind {
        ExitKind::Liquidate => Price(part(price.max(whole_spot(state)).0, LIQUIDATION_MIN_SPOT_BPS)),
        ExitKind::Remove => Price::ZERO,
    };
    ExitRequest { kind, portion, min_spot }
}

/// What bounds a liquidation whose provider names no price: the higher of its floor and its entry price.
pub fn unnamed_price(provider: &Standing, entry: Option<Price>) -> Price {
    provider.floor.max(entry.unwrap_or_default())
}

/// [`exit_request_at`] for an unknown provider. Its bound rests on spot alone, which anyone can stage.
#[deprecated(since = "0.1.3", note = "use `exit_request_at`, with a named price or `unnamed_price`")]
pub fn exit_request(state: &State, kind: ExitKind, portion: u32) -> ExitRequest {
    exit_request_at(state, kind, portion, Price::ZERO)
}

/// The cash that goes with `lots` in a pool whose spot is `price`. `None` if no mint can have so much.
///
/// It is rounded up, so that a first deposit's spot does not fall short of a floor at that price.
pub fn cash_at_price(c: Exponent, lots: Lots, price: Price) -> Option<Cash> {
    let billionths = (u128::from(price.0) * u128::from(lots.0)).checked_mul(c.0.into())?;
    billionths.div_ceil(BILLION.into()).try_into().ok().map(Cash)
}

/// Holds a deposit to within 5% of `price`. Bounds that are tighter already stay. A first deposit takes all of its
/// `max_cash`, which is therefore cut to what opens the pool at `price`.
pub fn deposit_at(state: &State, request: DepositRequest, price: Price) -> DepositRequest {
    let Cash(fair) = cash_at_price(state.curve.c, request.lots, price).unwrap_or(Cash::MAX);
    let most = if state.providers == 0 { fair } else { raised(fair, DEPOSIT_PRICE_BPS) };
    let min_cash = request.min_cash.max(Cash(lowered(fair, DEPOSIT_PRICE_BPS)));
    DepositRequest { min_cash, max_cash: request.max_cash.min(Cash(most)), ..request }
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

fn whole_spot(state: &State) -> Price {
    Price(state.spot().map_or(0, |spot| spot.fixed().whole))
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
