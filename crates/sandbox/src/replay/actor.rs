//! Turns a what-if file's actions into transactions.

use std::collections::HashMap;

use lastcall::error::LastcallError;
use lastcall_engine::{
    BuyRequest, Cash, DepositRequest, ExitKind, ExitRequest, Exponent, Fill, FloorRequest, Lots, OrderRef,
    OrderRequest, Price, SellRequest, Side, Trade,
};

use super::Moved;
use super::sales::{self, Sales};
use crate::chain::Outcome;
use crate::market::LocalMarket;
use crate::whatif::Action;

#[derive(Default)]
pub(super) struct Actor {
    /// `None` for an order that filled at once.
    labelled: HashMap<String, Option<OrderRef>>,
    pub sales: Sales,
}

impl Actor {
    /// Returns what moved at once, or why the step was refused.
    pub fn perform(
        &mut self,
        market: &mut LocalMarket,
        who: &str,
        action: &Action,
    ) -> Result<Option<Moved>, String> {
        let price = |atoms: Option<u64>| Price(atoms.unwrap_or(0));
        let exit = |kind, portion: u64, min_spot| {
            // A portion too large to send is still too large.
            ExitRequest { kind, portion: portion.try_into().unwrap_or(u32::MAX), min_spot: price(min_spot) }
        };
        let outcome = match *action {
            Action::Deposit { lots, max_cash, vote, floor } => {
                let plain = DepositRequest::new(Lots(lots), Cash(max_cash));
                deposit(
                    market,
                    who,
                    DepositRequest { vote: vote.map(Exponent), floor: price(floor), ..plain },
                )
            }
            Action::Buy { lots, limit } => in_parts(market, |market, done| {
                let (lots, limit) = (Lots(lots - done.lots), limit.map(Price));
                market.trade(
                    who,
                    Trade::Buy(BuyRequest { lots, limit, min_lots: Lots::ZERO, max_cash: Cash::MAX }),
                )
            }),
            Action::Sell { lots, limit } => in_parts(market, |market, done| {
                let (lots, limit) = (Lots(lots - done.lots), limit.map(Price));
                market.trade(
                    who,
                    Trade::Sell(SellRequest { lots, limit, min_lots: Lots::ZERO, min_cash: Cash::ZERO }),
                )
            }),
            Action::Spend { cash } => {
                in_parts(market, |market, done| market.trade(who, Trade::spend(Cash(cash - done.cash))))
            }
            Action::Bid { lots, price, ref label }
            | Action::Ask { lots, price, ref label }
            | Action::AskToAuction { lots, price, ref label } => {
                let side = if matches!(action, Action::Bid { .. }) { Side::Buy } else { Side::Sell };
                let place = match action {
                    Action::AskToAuction { .. } => LocalMarket::place_to_auction,
                    _ => LocalMarket::place,
                };
                in_parts(market, |market, done| {
                    let rest = OrderRequest::limit(side, Lots(lots - done.lots), Price(price));
                    let placement = place(market, who, rest)?;
                    self.labelled.extend(label.clone().map(|label| (label, placement.resting)));
                    Ok(placement.fill)
                })
            }
            Action::Cancel { ref label } => match self.labelled.get(label) {
                Some(Some(order)) => market.cancel(who, *order).map(|_| None),
                Some(None) => return Err(LastcallError::OrderNotResting.to_string()),
                None => return Err("No order has been placed with that label".to_owned()),
            },
            Action::Vote { c } => market.vote(who, Exponent(c)).map(|_| None),
            Action::Floor { price: floor, min_spot } => market
                .set_floor(who, FloorRequest { floor: Price(floor), min_spot: price(min_spot) })
                .map(|_| None),
            Action::Remove { portion } => {
                market.request_exit(who, exit(ExitKind::Remove, portion, None)).map(|_| None)
            }
            Action::Liquidate { portion, min_spot } => {
                market.request_exit(who, exit(ExitKind::Liquidate, portion, min_spot)).map(|_| None)
            }
            Action::Stay => market.stay(who).map(|_| None),
            Action::Invite => market.invite(who).map(|_| None),
            Action::Sale { lots, price, lowest, highest } => {
                return self.sales.open(market, who, sales::terms(lots, price, lowest, highest)).map(Some);
            }
        };
        outcome.map_err(|refusal| refusal.message)
    }
}

fn deposit(market: &mut LocalMarket, who: &str, request: DepositRequest) -> Outcome<Option<Moved>> {
    let before = market.vaults().cash;
    market.deposit(who, request)?;
    Ok(Some(Moved { lots: request.lots.0, cash: (market.vaults().cash - before).0 }))
}

/// A trade that crosses more orders or floors than one transaction can is cut short, and goes on in the next.
fn in_parts(
    market: &mut LocalMarket,
    mut send_rest: impl FnMut(&mut LocalMarket, Moved) -> Outcome<Fill>,
) -> Outcome<Option<Moved>> {
    let mut done = Moved { lots: 0, cash: 0 };
    let mut fill = send_rest(market, done)?;
    loop {
        done = Moved { lots: done.lots + fill.lots.0, cash: done.cash + fill.cash.0 };
        if !fill.cut_short || fill.lots.is_zero() {
            return Ok(Some(done));
        }
        market.crank_fully()?;
        match send_rest(market, done) {
            Ok(next) => fill = next,
            Err(_) => return Ok(Some(done)),
        }
    }
}
