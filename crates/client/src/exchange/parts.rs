//! Cuts a trade or an order into parts, each of whose fills one transaction's log can hold.
//!
//! A part gets its share of the whole's bounds, and the rest gets what the part has left of them. So the totals stay
//! within the bounds, and whoever moves the price between two parts gains no more than against one transaction.

use lastcall_engine::{
    BuyRequest, Cash, Fill, Lots, OrderKind, OrderRequest, Price, SellRequest, Side, SpendRequest, Trade,
};

use super::MarketView;
use crate::Result;

/// The atoms that one more trade with the curve can cost, since each rounds in the pool's favour.
const ROUNDING: u64 = 2;

/// A request that can be sent in parts.
pub(super) trait Divisible: Copy {
    /// The trade that fills what this request fills at once.
    fn as_trade(&self) -> Trade;

    /// The request for just the `front` of what this one fills, which is `whole`. It fills no fewer than `at_once`
    /// lots. `None` if its bounds leave nothing for the rounding.
    fn part(&self, front: &Fill, whole: &Fill, at_once: Lots) -> Option<Self>;

    /// What is left to ask for after `part`. If its fill is not known, it counts as the worst that it allowed.
    fn rest(&self, part: &Self, filled: Option<Fill>, whole: &Fill) -> Self;
}

impl Divisible for Trade {
    fn as_trade(&self) -> Trade {
        *self
    }

    fn part(&self, front: &Fill, whole: &Fill, at_once: Lots) -> Option<Self> {
        let lots = front.lots;
        let share_of =
            |bound: Cash| (u128::from(bound.0) * u128::from(front.cash.0), u128::from(whole.cash.0));
        let (part, slack) = match *self {
            Self::Buy(buy) => {
                let (top, bottom) = share_of(buy.max_cash);
                let max_cash = Cash((top / bottom) as u64);
                (Self::Buy(BuyRequest { lots, min_lots: lots, max_cash, ..buy }), buy.max_cash - whole.cash)
            }
            Self::Sell(sell) => {
                let (top, bottom) = share_of(sell.min_cash);
                let min_cash = Cash(top.div_ceil(bottom) as u64);
                (
                    Self::Sell(SellRequest { lots, min_lots: lots, min_cash, ..sell }),
                    whole.cash - sell.min_cash,
                )
            }
            Self::Spend(spend) => {
                // Lots are under 2^32, so the product fits.
                let min_lots = Lots((spend.min_lots.0 * lots.0).div_ceil(whole.lots.0)).max(at_once);
                let slack = if spend.min_lots < whole.lots { Cash::MAX } else { spend.cash - whole.cash };
                (Self::Spend(SpendRequest { cash: front.cash, min_lots, ..spend }), slack)
            }
        };
        (whole.book_lots == whole.lots || slack.0 >= ROUNDING).then_some(part)
    }

    fn rest(&self, part: &Self, filled: Option<Fill>, whole: &Fill) -> Self {
        let (lots, cash) = filled.map_or_else(|| worst_fill(part), |fill| (fill.lots, fill.cash));
        let fewer = |bound: Lots| Lots(bound.0.saturating_sub(lots.0));
        let less = |bound: Cash| Cash(bound.0.saturating_sub(cash.0));
        match *self {
            Self::Buy(buy) if buy.max_cash == Cash::MAX => {
                Self::Buy(BuyRequest { lots: fewer(buy.lots), min_lots: fewer(buy.min_lots), ..buy })
            }
            // The bound is known to pay only for what was quoted, and a later part could reach further.
            Self::Buy(BuyRequest { limit, min_lots, max_cash, .. }) => Self::Buy(BuyRequest {
                lots: fewer(whole.lots),
                limit,
                min_lots: fewer(min_lots),
                max_cash: less(max_cash),
            }),
            Self::Sell(SellRequest { lots, limit, min_lots, min_cash }) => Self::Sell(SellRequest {
                lots: fewer(lots),
                limit,
                min_lots: fewer(min_lots),
                min_cash: less(min_cash),
            }),
            Self::Spend(SpendRequest { cash, limit, min_lots }) => {
                Self::Spend(SpendRequest { cash: less(cash), limit, min_lots: fewer(min_lots) })
            }
        }
    }
}

impl Divisible for OrderRequest {
    fn as_trade(&self) -> Trade {
        marketable(self.side, self.lots, Some(self.price))
    }

    /// A part must not rest, or the order would end up as two.
    fn part(&self, front: &Fill, _: &Fill, _: Lots) -> Option<Self> {
        Some(Self { lots: front.lots, kind: OrderKind::FillOrKill, ..*self })
    }

    fn rest(&self, part: &Self, _: Option<Fill>, _: &Fill) -> Self {
        Self { lots: self.lots - part.lots, ..*self }
    }
}

impl MarketView {
    /// The beginning of a fill, up to the end of its first `orders` resting orders. `None` if that is all of it.
    pub(super) fn front_of(&self, side: Side, whole: &Fill, orders: usize) -> Result<Option<Fill>> {
        let best: Vec<_> = self.live_orders(side.opposite()).take(orders).collect();
        let book_lots = Lots(best.iter().map(|order| order.lots.0).sum());
        let Some(last) = best.last().filter(|_| book_lots < whole.book_lots) else { return Ok(None) };
        let quote = self.quote(&marketable(side, whole.lots, Some(last.price)))?;
        // Later orders at the same price are in the quote too.
        let beyond = Lots(quote.book_lots.0.saturating_sub(book_lots.0));
        Ok(Some(Fill {
            lots: quote.lots - beyond,
            cash: quote.cash - beyond * last.price,
            book_lots: quote.book_lots - beyond,
            cut_short: false,
        }))
    }
}

/// The fewest lots, and the most cash paid or the least received, with which a trade succeeds.
pub(super) fn worst_fill(trade: &Trade) -> (Lots, Cash) {
    match *trade {
        Trade::Buy(buy) => (buy.min_lots, buy.max_cash),
        Trade::Sell(sell) => (sell.min_lots, sell.min_cash),
        Trade::Spend(spend) => (spend.min_lots, spend.cash),
    }
}

fn marketable(side: Side, lots: Lots, limit: Option<Price>) -> Trade {
    let min_lots = Lots::ZERO;
    match side {
        Side::Buy => Trade::Buy(BuyRequest { lots, limit, min_lots, max_cash: Cash::MAX }),
        Side::Sell => Trade::Sell(SellRequest { lots, limit, min_lots, min_cash: Cash::ZERO }),
    }
}
