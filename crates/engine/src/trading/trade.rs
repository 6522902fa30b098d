//! Buying, selling and spending at once, within the trader's bounds.

use super::{Demand, Fill};
use crate::encoding::{Decode, Encode};
use crate::limits::MAX_LOTS;
use crate::refusal::{Refusal, Result, require};
use crate::state::{Exchange, State};
use crate::tables::{Level, Queue};
use crate::units::{Amounts, Cash, Lots, Price, Side};
use crate::work::Work;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct BuyRequest {
    pub lots: Lots,
    /// Stop before a lot that costs more than this, fee included.
    pub limit: Option<Price>,
    /// Refuse unless at least this many fill.
    pub min_lots: Lots,
    /// Refuse if they cost more than this in all.
    pub max_cash: Cash,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct SellRequest {
    pub lots: Lots,
    /// Stop before a lot that fetches less than this, after the fee.
    pub limit: Option<Price>,
    /// Refuse unless at least this many fill.
    pub min_lots: Lots,
    /// Refuse if they fetch less than this in all.
    pub min_cash: Cash,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct SpendRequest {
    /// Buy as many lots as this affords.
    pub cash: Cash,
    /// Stop before a lot that costs more than this, fee included.
    pub limit: Option<Price>,
    /// Refuse unless at least this many fill.
    pub min_lots: Lots,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum Trade {
    Buy(BuyRequest),
    Sell(SellRequest),
    Spend(SpendRequest),
}

/// A fill, and the transfers that settle it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Traded {
    pub fill: Fill,
    pub paid: Amounts,
    pub received: Amounts,
}

impl Trade {
    /// With no limit and no bounds.
    pub const fn buy(lots: Lots) -> Self {
        Self::Buy(BuyRequest { lots, limit: None, min_lots: Lots::ZERO, max_cash: Cash::MAX })
    }

    /// With no limit and no bounds.
    pub const fn sell(lots: Lots) -> Self {
        Self::Sell(SellRequest { lots, limit: None, min_lots: Lots::ZERO, min_cash: Cash::ZERO })
    }

    /// With no limit and no bounds.
    pub const fn spend(cash: Cash) -> Self {
        Self::Spend(SpendRequest { cash, limit: None, min_lots: Lots::ZERO })
    }

    pub const fn side(&self) -> Side {
        if matches!(self, Self::Sell(_)) { Side::Sell } else { Side::Buy }
    }

    fn demand(&self) -> Result<Demand> {
        let demand = match *self {
            Self::Buy(BuyRequest { lots, limit, .. }) | Self::Sell(SellRequest { lots, limit, .. }) => {
                Demand::new(self.side(), lots, limit)
            }
            Self::Spend(SpendRequest { cash, limit, .. }) => {
                require(!cash.is_zero(), Refusal::ZeroCash)?;
                Demand { budget: Some(cash), ..Demand::new(Side::Buy, MAX_LOTS, limit) }
            }
        };
        require(!demand.lots.is_zero(), Refusal::ZeroLots)?;
        Ok(demand)
    }

    fn check(&self, fill: &Fill) -> Result<()> {
        let (min_lots, min_cash, max_cash) = match *self {
            Self::Buy(buy) => (buy.min_lots, Cash::ZERO, buy.max_cash),
            Self::Sell(sell) => (sell.min_lots, sell.min_cash, Cash::MAX),
            Self::Spend(spend) => (spend.min_lots, Cash::ZERO, spend.cash),
        };
        require(!fill.lots.is_zero(), Refusal::NothingFilled)?;
        require(!fill.cash.is_zero(), Refusal::ProceedsRoundToZero)?;
        require(fill.lots >= min_lots, Refusal::TooFewLots)?;
        require(fill.cash >= min_cash, Refusal::CashBelowBound)?;
        require(fill.cash <= max_cash, Refusal::CashAboveBound)
    }
}

impl State {
    /// What `trade` would fill now, or why it would be refused. `queue` is the book opposite the trader.
    pub fn quote(&self, levels: &[Level], queue: Queue, trade: &Trade, now: i64) -> Result<Fill> {
        self.check_open(now)?;
        let plan = self.plan(levels, queue, &trade.demand()?, now.max(self.clock), &mut { Work::TRADE });
        trade.check(&plan.fill)?;
        Ok(self.settle(trade.side(), plan.fill)?.fill)
    }

    /// The transfers that a fill needs, if the market's limits allow them.
    pub(super) fn settle(&self, side: Side, fill: Fill) -> Result<Traded> {
        let (paid, received) = match side {
            Side::Buy => {
                (self.admit(fill.cash, Lots::ZERO)?, Amounts::of_tokens(self.params.tokens(fill.lots)))
            }
            Side::Sell => (self.admit(Cash::ZERO, fill.lots)?, Amounts::of_cash(fill.cash)),
        };
        Ok(Traded { fill, paid, received })
    }
}

impl Exchange<'_> {
    pub fn trade(&mut self, trade: &Trade, now: i64) -> Result<Traded> {
        let now = self.prepare(now)?;
        let plan = self.plan(&trade.demand()?, now, &mut { Work::TRADE });
        trade.check(&plan.fill)?;
        let traded = self.state.settle(trade.side(), plan.fill)?;

        self.state.clock = now;
        self.execute(&plan);
        self.state.held += traded.paid;
        self.state.held -= traded.received;
        self.wake_some();
        Ok(traded)
    }
}
