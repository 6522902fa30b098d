//! The parts that the record's commands share.

use lastcall_client::{
    engine::{Cash, Lots},
    record::{Gap, MarketFacts, Trade, Volume},
};

use crate::{
    output::{Date, Record},
    units::Units,
};

pub fn heading(market: &MarketFacts, units: &Units) -> Record {
    Record::new()
        .with("market", market.address)
        .with("name", market.name.as_str())
        .detail("token_mint", market.token_mint)
        .detail("cash_mint", market.cash_mint)
        .and(units.describe_scales())
}

/// Whether the figures are whole and, if not, what they lack.
pub fn gaps(gaps: &[Gap]) -> Record {
    let row = |gap: &Gap| {
        Record::new()
            .detail("cause", gap.cause.name())
            .detail("from", gap.from)
            .detail("to", gap.to)
            .detail("signature", gap.signature)
            .with("message", gap.to_string())
    };
    let rows: Vec<_> = gaps.iter().map(row).collect();
    if gaps.is_empty() {
        return Record::new().detail("complete", true).detail("gaps", rows);
    }
    Record::new()
        .with("complete", false)
        .remark("the record has gaps, so figures may be wrong")
        .with("gaps", rows)
}

pub fn trades(trades: &[Trade], units: &Units) -> Vec<Record> {
    let row = |trade: &Trade| {
        Record::new()
            .with("time", Date(trade.time))
            .with("kind", trade.kind.name())
            .with("tokens", units.lots(Lots(trade.lots)))
            .with("cash", units.cash(Cash(trade.cash)))
            .with("price", units.average_price(Cash(trade.cash), Lots(trade.lots)))
            .with("buyer", trade.buyer.to_string())
            .with("seller", trade.seller.to_string())
            .detail("bid", trade.bid)
            .detail("ask", trade.ask)
            .detail("sequence", trade.sequence)
            .detail("signature", trade.signature)
    };
    trades.iter().map(row).collect()
}

pub fn volume(volume: Volume, market: &MarketFacts, units: &Units) -> Record {
    Record::new()
        .with("tokens", units.token.amount(market.tokens(volume.lots)))
        .with("cash", units.cash.amount(volume.cash))
}
