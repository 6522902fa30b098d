//! What a client fills in for a market and its providers. The program itself has no defaults.
//!
//! A function whose name ends in `_at` takes a `price`: what the user says that a lot is worth. Unlike spot, no
//! stranger can stage it.

pub use lastcall_engine::defaults::{
    DEPOSIT_PRICE_BPS, LIQUIDATION_MIN_SPOT_BPS, SLIPPAGE_BPS, THAW_MIN_SPOT_BPS, bounded_trade,
    cash_at_price,
};
use lastcall_engine::{
    AuctionKind, Cash, DepositRequest, ExitKind, ExitRequest, Exponent, FloorRequest, Lots, Price,
    SpotBounds, Terms, Tokens, defaults as bounds, limits::BILLION,
};
use solana_sdk::pubkey::Pubkey;

use super::MarketView;
use crate::{Error, Result};

/// Seconds between boundaries.
pub const EPOCH: i64 = 3_600;
/// Seconds from retrieval to expiry, in which the auction must begin.
pub const AUCTION_WINDOW: i64 = 3_600;
pub const C: Exponent = Exponent(BILLION);
pub const C_MIN: Exponent = Exponent(BILLION / 10);
pub const C_MAX: Exponent = Exponent(BILLION * 10);
/// The largest factor by which one boundary moves `c`, in billionths.
pub const C_STEP: u64 = 1_100_000_000;
pub const FEE_BPS: u16 = 30;

/// The terms of a guarded market that trades until `retrieval`. A lot is usually one whole token.
///
/// The reserve price has no default: at zero, the auction gives unsold stock away for nothing.
pub fn terms(lot_size: Tokens, retrieval: i64, reserve_price: Price) -> Terms {
    Terms {
        lot_size,
        epoch: EPOCH,
        retrieval,
        expiry: retrieval.saturating_add(AUCTION_WINDOW),
        c: C,
        c_min: C_MIN,
        c_max: C_MAX,
        c_step: Some(C_STEP),
        guard: true,
        fee_bps: FEE_BPS,
        reserve_price,
        auction: AuctionKind::NextBid,
        min_deposit: Lots::ONE,
    }
}

/// [`floor_request`]. It is never `None`.
#[deprecated(since = "0.1.3", note = "use `floor_request`, which needs no `Option`")]
pub fn checked_floor_request(market: &MarketView, owner: &Pubkey, floor: Price) -> Option<FloorRequest> {
    Some(floor_request(market, owner, floor))
}

/// A new floor. A lower one waits for spot to reach the old floor, or 80% of that if the provider is frozen.
pub fn floor_request(market: &MarketView, owner: &Pubkey, floor: Price) -> FloorRequest {
    bounded_floor(market, owner, floor, None)
}

/// A new floor. A lower one waits for spot to reach 80% of `price`, and an active provider's for its old floor too.
pub fn floor_request_at(
    market: &MarketView,
    owner: &Pubkey,
    floor: Price,
    price: Price,
) -> Result<FloorRequest> {
    Ok(bounded_floor(market, owner, floor, Some(above_zero(price)?)))
}

/// An exit of `portion` billionths. A liquidation sells no lot under 90% of the highest of spot, the wallet's floor
/// and its entry price.
///
/// Read `market` with the client that will sign. A view from a client with no wallet knows only spot.
pub fn exit_request(market: &MarketView, kind: ExitKind, portion: u32) -> ExitRequest {
    let position = market.wallet.and_then(|wallet| market.position(&wallet));
    let price = position.map(|position| bounds::unnamed_price(&position, market.entry_price()));
    bounds::exit_request_at(&market.engine.state, kind, portion, price.unwrap_or_default())
}

/// A liquidation of `portion` billionths that sells no lot under 90% of the higher of spot and `price`.
pub fn liquidation_at(market: &MarketView, portion: u32, price: Price) -> Result<ExitRequest> {
    Ok(bounds::exit_request_at(&market.engine.state, ExitKind::Liquidate, portion, above_zero(price)?))
}

/// Holds a deposit to within 5% of `price`, or says that the pool's price is further off already.
pub fn deposit_at(market: &MarketView, request: DepositRequest, price: Price) -> Result<DepositRequest> {
    let (state, price) = (&market.engine.state, above_zero(price)?);
    let allowed = bounds::deposit_at(state, DepositRequest::new(request.lots, Cash::MAX), price);
    match (state.deposit_cash(request.lots), market.spot()) {
        (Some(cash), Some(spot)) if !(allowed.min_cash..=allowed.max_cash).contains(&cash) => {
            Err(Error::FarFromPrice { price: price.0, spot: spot.snapped().whole })
        }
        _ => Ok(bounds::deposit_at(state, request, price)),
    }
}

/// Spot, give or take the slippage, in an invited pool. An open pool's requests wait, so today's spot binds none.
pub fn spot_bounds(market: &MarketView, slippage_bps: u16) -> SpotBounds {
    bounds::spot_bounds(&market.engine.state, slippage_bps)
}

/// A deposit at the pool's ratio, give or take the slippage. `None` without providers: there is no ratio yet.
pub fn bounded_deposit(market: &MarketView, lots: Lots, slippage_bps: u16) -> Option<DepositRequest> {
    bounds::bounded_deposit(&market.engine.state, lots, slippage_bps)
}

fn bounded_floor(market: &MarketView, owner: &Pubkey, floor: Price, price: Option<Price>) -> FloorRequest {
    let bounded = |position| bounds::floor_request_at(&position, floor, price);
    market.position(owner).map_or(FloorRequest { floor, min_spot: Price::ZERO }, bounded)
}

/// Refuses a price of zero, which would bound nothing.
fn above_zero(price: Price) -> Result<Price> {
    if price.is_zero() { Err(Error::ZeroWorth) } else { Ok(price) }
}
