//! The parts of a preview or a result that several commands print.

use anyhow::Result;
use lastcall_client::{
    MarketView, Outcome, Warning,
    engine::{
        AuctionKind, Cash, ExitKind, ExitRequest, Fill, FloorRequest, Lots, Params, Phase, Price, Side,
        Standing, State, Trade, math::Fixed,
    },
};
use solana_sdk::pubkey::Pubkey;

use super::context::MarketContext;
use crate::{
    output::{Amount, Decimal, Record, span},
    session::Session,
    units::Units,
};

pub fn spot(state: &State, units: &Units) -> Option<Amount> {
    state.spot().filter(|_| state.phase() != Phase::Settled).map(|spot| units.rounded_cash(spot.fixed()))
}

pub fn terms(params: &Params, units: &Units, now: i64) -> Record {
    let epoch = Some(params.epoch.unsigned_abs()).filter(|_| !params.is_invited());
    let step = Some(params.c_step).filter(|step| *step > 0);
    let guard = if params.is_invited() { Record::detail } else { Record::with };
    Record::new()
        .with("c_min", Decimal::of_billionths(params.c_min.0))
        .with("c_max", Decimal::of_billionths(params.c_max.0))
        .with("c_step", step.map(Decimal::of_billionths))
        .and(guard(Record::new(), "guard", params.is_guarded()))
        .with("epoch_seconds", epoch)
        .optional_remark(epoch.filter(|epoch| *epoch >= 60).map(span))
        .date("retrieval", params.retrieval, now)
        .date("expiry", params.expiry, now)
        .with("lot", units.tokens(params.lot_size))
        .remark("in tokens; prices are per lot")
        .with("fee_percent", Decimal::new(params.fee_bps, 2u8))
        .with("reserve_price", units.price(params.reserve_price))
        .with("auction", if params.auction_kind() == AuctionKind::Uniform { "uniform" } else { "next-bid" })
        .with("min_deposit", units.lots(params.min_deposit))
}

pub fn next_lot(view: &MarketView, units: &Units) -> Record {
    next_lot_cost(view.quote(&Trade::buy(Lots::ONE)).ok().map(|fill| fill.cash), units)
}

/// What the next buyer pays, which a small or a frozen pool puts far above spot.
pub fn next_lot_cost(cost: Option<Cash>, units: &Units) -> Record {
    let for_sale = if cost.is_some() { Record::detail } else { Record::with };
    let price = Record::new()
        .with("next_lot_costs", cost.map(|cash| units.cash(cash)))
        .remark("a buyer, with the fee");
    for_sale(price, "can_be_bought", cost.is_some())
}

/// What can make a ticket worth less than it looks.
pub async fn ticket_risks(session: &Session, token_mint: &Pubkey) -> Result<Record> {
    let warnings = session.reader().ticket_warnings(token_mint).await?;
    Ok(Record::new()
        .with("more_can_be_minted", warnings.contains(&Warning::TicketsCanBeMinted))
        .with("can_be_frozen", warnings.contains(&Warning::TicketsCanBeFrozen)))
}

pub fn position_status(view: &MarketView, standing: &Standing) -> &'static str {
    if view.is_only_invited(standing) { "invited" } else { provider_status(standing) }
}

pub fn provider_status(standing: &Standing) -> &'static str {
    match standing {
        Standing { providing: false, .. } => "left",
        Standing { frozen: true, .. } => "frozen",
        _ => "active",
    }
}

/// The part of a ticket that an exit left over, unless it is too small to show.
pub fn token_fraction(atoms: Fixed, units: &Units) -> Record {
    Record::new()
        .with("tokens_for_auction", units.token_fraction(atoms))
        .remark("less than can be paid out, so it waits for the closing auction")
}

pub fn floor_request(request: &FloorRequest, units: &Units) -> Record {
    Record::new()
        .with("floor", units.price(request.floor))
        .with("min_spot", min_spot(request.min_spot, units))
        .remark("it waits while spot is below this")
}

pub fn exit_request(request: &ExitRequest, units: &Units) -> Record {
    Record::new()
        .with("kind", if request.kind == ExitKind::Remove { "remove" } else { "liquidate" })
        .with("percent", Decimal::new(request.portion, 7u8))
        .with("min_spot", min_spot(request.min_spot, units))
        .remark("no lot sells for less, and below this it is a removal")
}

pub fn fill(fill: &Fill, units: &Units) -> Record {
    Record::new()
        .with("tokens", units.lots(fill.lots))
        .with("cash", units.cash(fill.cash))
        .with("average_price", units.average_price(fill.cash, fill.lots))
        .remark("per lot, with the fee")
        .detail("tokens_from_book", units.lots(fill.book_lots))
        .detail("cut_short", fill.cut_short)
}

pub fn to_auction(context: &MarketContext, joins: bool) -> Record {
    if !joins {
        return Record::new().detail("to_auction", false);
    }
    let reserve = context.units.price(context.view.engine.state.params.reserve_price);
    Record::new()
        .with("to_auction", true)
        .remark(format!("if unsold, it takes the auction's price, which can be {reserve}"))
}

pub fn order_side(side: Side) -> &'static str {
    if side == Side::Buy { "bid" } else { "ask" }
}

pub fn trade_side(side: Side) -> &'static str {
    if side == Side::Buy { "buy" } else { "sell" }
}

pub fn signatures(outcomes: &[Outcome]) -> Vec<Record> {
    outcomes.iter().map(|outcome| Record::new().with("signature", outcome.signature)).collect()
}

fn min_spot(price: Price, units: &Units) -> Option<Amount> {
    (!price.is_zero()).then(|| units.price(price))
}
