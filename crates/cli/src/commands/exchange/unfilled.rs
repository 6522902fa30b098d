//! Says why nothing can be traded, in a trader's words.

use lastcall_client::{
    Error, LastcallError, MarketView,
    engine::{Fill, Lots, Side, Trade},
};

use crate::{output::Reworded, units::Units};

/// The trade's quote. The program gives one refusal for a sold-out market, a tight limit and a small budget.
pub fn quote(view: &MarketView, units: &Units, trade: &Trade) -> anyhow::Result<Fill> {
    view.quote(trade).map_err(|error| match error {
        Error::Rule(LastcallError::NothingFilled) => {
            anyhow::Error::new(error).context(Reworded(cause(view, units, trade.side())))
        }
        _ => error.into(),
    })
}

fn cause(view: &MarketView, units: &Units, side: Side) -> String {
    let one_lot = if side == Side::Buy { Trade::buy(Lots::ONE) } else { Trade::sell(Lots::ONE) };
    let cause = match (side, view.quote(&one_lot).map(|fill| units.cash(fill.cash))) {
        (Side::Buy, Ok(price)) => {
            format!("the cheapest lot costs {price}, which is over your limit or budget")
        }
        (Side::Sell, Ok(price)) => format!("the best offer for a lot is {price}, which is under your limit"),
        (Side::Buy, Err(_)) => {
            "it is sold out. `lastcall bid` waits for a seller, or for the auction".to_owned()
        }
        (Side::Sell, Err(_)) => "nobody is buying now. `lastcall ask` waits for a buyer".to_owned(),
    };
    format!("Nothing could be filled: {cause}")
}
