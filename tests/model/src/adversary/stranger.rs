//! Makes the stranger's moves, and keeps it within its means.

use lastcall_engine::{
    Amounts, Assets, BuyRequest, Cash, DepositRequest, Lots, Order, OrderRef, OrderRequest, OwnedMarket,
    Owner, Price, Result, SellRequest, Side, SpendRequest, Tokens, Trade,
};

use super::moves::{KEYS, Move};
use super::setting::Means;
use super::{FAIR_PRICE, exponent};
use crate::life::rate;

pub(super) fn owner(key: u8) -> Owner {
    [u8::MAX - key; 32]
}

#[derive(Clone)]
pub(super) struct Stranger {
    /// Unsigned, so a move that overdraws it panics.
    wallet: Amounts,
    /// How many more tickets it may deposit.
    deposits: Lots,
}

impl Stranger {
    pub fn new(means: &Means) -> Self {
        let wallet = Amounts { cash: Cash(means.cash), tokens: Tokens(means.tickets) };
        Self { wallet, deposits: Lots(means.deposits) }
    }

    pub fn make(&mut self, action: Move, market: &mut OwnedMarket, now: i64) -> Result<()> {
        self.collect(market, now);
        let (cash, tickets) = (self.wallet.cash, Lots(self.wallet.tokens.0));
        let sale = |lots: Lots, limit| {
            Trade::Sell(SellRequest {
                lots: lots.min(tickets),
                limit,
                min_lots: Lots::ZERO,
                min_cash: Cash::ZERO,
            })
        };
        let spending = |limit| Trade::Spend(SpendRequest { cash, limit, min_lots: Lots::ZERO });
        match action {
            Move::Trade { side: Side::Sell, lots } => self.trade(market, &sale(lots, None), now),
            Move::Trade { side: Side::Buy, lots } => {
                let purchase = BuyRequest { lots, limit: None, min_lots: Lots::ZERO, max_cash: cash };
                self.trade(market, &Trade::Buy(purchase), now)
                    .or_else(|_| self.trade(market, &spending(None), now))
            }
            Move::TradeTo(price) => self
                .trade(market, &spending(Some(price)), now)
                .or_else(|_| self.trade(market, &sale(tickets, Some(price)), now)),
            Move::Order { side, lots, price, follows_spot, seconds } => {
                let spot = market.state.spot().filter(|_| follows_spot);
                let scale = spot.map_or(1.0, |spot| rate(spot) / FAIR_PRICE as f64);
                let price = Price((price.0 as f64 * scale) as u64);
                let most = if side == Side::Buy { Lots(cash.0 / price.0.max(1)) } else { tickets };
                let good_till = seconds.map(|seconds| now + seconds);
                let request = OrderRequest { good_till, ..OrderRequest::limit(side, lots.min(most), price) };
                let placed = market.place(&owner(0), &request, now)?;
                self.settle(placed.traded.paid, placed.traded.received);
                Ok(())
            }
            Move::Cancel(side) => orders(market, side, Order::is_resting).into_iter().try_for_each(|order| {
                market.cancel(&owner(0), order, Assets::Both, now).map(|paid| self.wallet += paid)
            }),
            Move::Deposit { key, lots, vote, floor, price } => {
                let request = DepositRequest {
                    vote: Some(vote.clamp(market.state.params.c_min, market.state.params.c_max)),
                    floor,
                    ..self.affordable_deposit(market, lots.min(tickets).min(self.deposits), price)
                };
                self.wallet -= market.deposit(&owner(key), &request, now)?.paid;
                self.deposits -= request.lots;
                Ok(())
            }
            Move::Vote { key, vote } => market.vote(&owner(key), vote, now),
            Move::Floor { key, request } => market.set_floor(&owner(key), &request, now),
            Move::Exit { key, request } => market.request_exit(&owner(key), &request, now),
            Move::Stay { key } => market.stay(&owner(key), now),
            Move::Stall => Ok(()),
        }
    }

    fn affordable_deposit(&self, market: &OwnedMarket, lots: Lots, price: Price) -> DepositRequest {
        let (state, cash) = (&market.state, self.wallet.cash);
        let ratio = exponent(state.curve.c) * state.spot().map_or(price.0 as f64, rate);
        let lots = lots.min(Lots((cash.0 as f64 / ratio) as u64));
        let first = || cash.min(Cash((lots.0 as f64 * ratio) as u64));
        DepositRequest::new(lots, if state.providers == 0 { first() } else { cash })
    }

    fn trade(&mut self, market: &mut OwnedMarket, trade: &Trade, now: i64) -> Result<()> {
        market.trade(trade, now).map(|traded| self.settle(traded.paid, traded.received))
    }

    fn settle(&mut self, paid: Amounts, received: Amounts) {
        self.wallet += received;
        self.wallet -= paid;
    }

    /// Claims all that it is owed.
    fn collect(&mut self, market: &mut OwnedMarket, now: i64) {
        for key in 0..KEYS {
            self.wallet +=
                market.claim(&owner(key), Assets::Both, now).map_or(Amounts::ZERO, |claim| claim.paid);
        }
        for side in [Side::Buy, Side::Sell] {
            for order in orders(market, side, |order| !order.owed.is_zero() || order.has_expired(now)) {
                self.wallet += market.claim_order(&owner(0), order, Assets::Both, now).unwrap_or_default();
            }
        }
    }
}

/// Only the stranger places orders.
fn orders(market: &OwnedMarket, side: Side, is_wanted: impl Fn(&Order) -> bool) -> Vec<OrderRef> {
    let wanted = market.queue(side).all().filter(|(_, order)| is_wanted(order));
    wanted.map(|(row, order)| OrderRef { side, row, id: order.id }).collect()
}
