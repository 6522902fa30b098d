//! What a client fills in when its user says nothing. The program itself has no defaults.

use lastcall_engine::{
    AuctionKind, BuyRequest, Cash, DepositRequest, ExitKind, ExitRequest, Exponent, Fill, FloorRequest, Lots,
    Price, SellRequest, SpendRequest, Terms, Tokens, Trade, limits::BILLION,
};
use solana_sdk::pubkey::Pubkey;

use crate::MarketView;

/// Seconds between boundaries.
pub const EPOCH: i64 = 3_600;
/// Seconds from retrieval to expiry, in which the auction must begin.
pub const AUCTION_WINDOW: i64 = 3_600;
pub const C: Exponent = Exponent(BILLION);
pub const C_MIN: Exponent = Exponent(BILLION / 10);
pub const C_MAX: Exponent = Exponent(BILLION * 10);
/// In billionths.
pub const C_STEP: u64 = 1_100_000_000;
pub const FEE_BPS: u16 = 30;
pub const SLIPPAGE_BPS: u16 = 100;
/// Of spot: a frozen provider's lower floor waits for at least this, so that it cannot thaw into a crashed pool.
pub const THAW_MIN_SPOT_BPS: u16 = 8_000;
/// Of spot: below this, a liquidation is a removal instead.
pub const LIQUIDATION_MIN_SPOT_BPS: u16 = 9_000;

const WHOLE_BPS: u128 = 10_000;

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

pub fn floor_request(market: &MarketView, owner: &Pubkey, floor: Price) -> FloorRequest {
    let may_thaw = market.position(owner).is_some_and(|position| position.frozen && floor < position.floor);
    FloorRequest {
        floor,
        min_spot: if may_thaw { part_of_spot(market, THAW_MIN_SPOT_BPS) } else { Price::ZERO },
    }
}

/// `portion` is in billionths.
pub fn exit_request(market: &MarketView, kind: ExitKind, portion: u32) -> ExitRequest {
    let min_spot = match kind {
        ExitKind::Liquidate => part_of_spot(market, LIQUIDATION_MIN_SPOT_BPS),
        ExitKind::Remove => Price::ZERO,
    };
    ExitRequest { kind, portion, min_spot }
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
pub fn bounded_deposit(market: &MarketView, lots: Lots, slippage_bps: u16) -> Option<DepositRequest> {
    let Cash(cash) = market.engine.state.deposit_cash(lots)?;
    let min_cash = Cash(lowered(cash, slippage_bps));
    Some(DepositRequest { min_cash, ..DepositRequest::new(lots, Cash(raised(cash, slippage_bps))) })
}

fn part_of_spot(market: &MarketView, bps: u16) -> Price {
    Price(market.spot().map_or(0, |spot| part(spot.whole, bps)))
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
