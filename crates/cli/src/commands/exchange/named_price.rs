//! What a ticket is worth to the provider: the price that bounds a deposit, a liquidation or a lower floor.

use anyhow::{Result, ensure};
use lastcall_client::{Error, engine::Price};
use lastcall_operator::prompt;

use super::{context::MarketContext, describe};
use crate::{input::Number, output::Record, session::Session};

/// The price that `--price` gave or, if `should_ask`, the one that a person types. A script may name none.
pub fn read(
    session: &Session,
    context: &MarketContext,
    flag: &Option<Number>,
    should_ask: bool,
) -> Result<Option<Price>> {
    let units = &context.units;
    let price = |typed: &Number| {
        let price = units.read_price(typed)?;
        ensure!(!price.is_zero(), Error::ZeroWorth);
        Ok(price)
    };
    if let Some(typed) = flag {
        return price(typed).map(Some);
    }
    if !should_ask || !session.can_ask() {
        return Ok(None);
    }
    // Neither price is offered as a default: a staged spot would then pass with one key.
    let known = Record::new()
        .with("spot", describe::spot(&context.view.engine.state, units))
        .remark("anyone can move it, so do not just copy it")
        .with("your_entry_price", context.view.entry_price().map(|price| units.price(price)));
    eprint!("{known}");
    let question = format!("What is one lot ({} tokens) worth to you now?", units.tokens(units.lot_size));
    let is_one_ticket = units.lot_size.0 == 10u64.saturating_pow(units.token.decimals.into());
    let question = if is_one_ticket { "What is a ticket worth now?" } else { &question };
    prompt::ask(question, |answer| price(&answer.parse()?)).map(Some)
}
