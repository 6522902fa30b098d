//! What a client fills in when its user says nothing. The program itself has no defaults.

use lastcall_engine::defaults as bounds;
pub use lastcall_engine::defaults::{
    LIQUIDATION_MIN_SPOT_BPS, SLIPPAGE_BPS, THAW_MIN_SPOT_BPS, bounded_trade,
};
use lastcall_engine::{
    AuctionKind, DepositRequest, ExitKind, ExitRequest, Exponent, FloorRequest, Lots, Price, SpotBounds,
    Terms, Tokens, limits::BILLION,
};
use solana_sdk::pubkey::Pubkey;

use crate::MarketView;

/// Seconds between boundaries.
pub const EPOCH: i64 = 3_600;
/// Seconds from retrieval to expiry, in which the auction must begin.
pub const AUCTION_WINDOW: i64 = 3_600;
/// Seconds from an event's start until its passes and doors stop working.
pub const EVENT_LENGTH: i64 = 86_400;
/// Lamports for a door's fees: about 1,800 admissions without a priority fee.
pub const DOOR_FEES: u64 = 10_000_000;
pub const C: Exponent = Exponent(BILLION);
pub const C_MIN: Exponent = Exponent(BILLION / 10);
pub const C_MAX: Exponent = Exponent(BILLION * 10);
/// In billionths.
pub const C_STEP: u64 = 1_100_000_000;
pub const FEE_BPS: u16 = 30;

/// A guarded market that trades until `retrieval`. A lot is usually one whole token.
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

/// Bounds every lowering. `None` if spot may have been staged, so that the user must name a bound: it is under
/// half the provider's floor, in a pool with under a tenth of the provider's tokens or of its cash.
pub fn checked_floor_request(market: &MarketView, owner: &Pubkey, floor: Price) -> Option<FloorRequest> {
    match market.position(owner) {
        Some(position) => bounds::floor_request(&market.engine.state, &position, floor),
        None => Some(FloorRequest { floor, min_spot: Price::ZERO }),
    }
}

/// As [`checked_floor_request`], but where that gives none, the request waits for spot to regain the old floor.
pub fn floor_request(market: &MarketView, owner: &Pubkey, floor: Price) -> FloorRequest {
    checked_floor_request(market, owner, floor).unwrap_or_else(|| FloorRequest {
        floor,
        min_spot: market.position(owner).map_or(Price::ZERO, |position| position.floor),
    })
}

/// `portion` is in billionths.
pub fn exit_request(market: &MarketView, kind: ExitKind, portion: u32) -> ExitRequest {
    bounds::exit_request(&market.engine.state, kind, portion)
}

/// Spot, give or take the slippage, in an invited pool. An open pool's requests wait, so today's spot binds none.
pub fn spot_bounds(market: &MarketView, slippage_bps: u16) -> SpotBounds {
    bounds::spot_bounds(&market.engine.state, slippage_bps)
}

/// A deposit at the pool's ratio, give or take the slippage. `None` without providers: there is no ratio yet.
pub fn bounded_deposit(market: &MarketView, lots: Lots, slippage_bps: u16) -> Option<DepositRequest> {
    bounds::bounded_deposit(&market.engine.state, lots, slippage_bps)
}
