//! What a trader is told of a trade or an order that fills more orders than one transaction's log holds.

use anyhow::{Error as AnyError, Result};
use lastcall_client::{
    Error, Outcome, Warning,
    engine::{Fill, Lots, Side, limits::ENTRIES_IN_A_LOG},
};

use super::{context::MarketContext, describe};
use crate::{
    output::{Record, Reworded},
    session::Session,
};

/// So many fills fit in a log whatever shares it, such as the opening of two token accounts.
const ORDERS_THAT_ALWAYS_FIT: usize = 40;

/// The preview's line about a large fill, of which `at_once` lots must be in one transaction.
pub fn preview(session: &Session, context: &MarketContext, side: Side, fill: &Fill, at_once: Lots) -> Record {
    let orders = context.view.orders_in(side, fill);
    let together = context.view.orders_in(side, &Fill { book_lots: at_once.min(fill.book_lots), ..*fill });
    session.warn((together > ENTRIES_IN_A_LOG as usize).then_some(Warning::GapInRecord));
    if orders <= ORDERS_THAT_ALWAYS_FIT {
        return Record::new();
    }
    let may_be_split = together < orders && together <= ENTRIES_IN_A_LOG as usize;
    Record::new().with("orders_filled", orders as u64).optional_remark(may_be_split.then_some(
        "so many may take several transactions; if the market moves in between, only part may fill",
    ))
}

/// As [`MarketContext::explained`]. If only some parts landed, it prints what they filled, and then fails.
pub async fn explained(
    session: &Session,
    context: &MarketContext,
    result: Result<Outcome, Error>,
) -> Result<Outcome> {
    let Err(Error::PartlyFilled { fill, signatures, cause }) = &result else {
        return context.explained(result).await;
    };
    let units = &context.units;
    let landed = signatures.iter().map(|signature| Record::new().with("signature", *signature));
    let done = context
        .result()
        .with("fill", fill.map(|fill| describe::fill(&fill, units)))
        .with("transactions", landed.collect::<Vec<_>>());
    session.print(&done)?;
    let filled = fill.map_or_else(
        || "part of this".to_owned(),
        |fill| format!("{} tokens for {}", units.lots(fill.lots), units.cash(fill.cash)),
    );
    let message = format!("only {filled} filled, and the rest failed: {cause}");
    result.map_err(|error| AnyError::new(error).context(Reworded(message)))
}
