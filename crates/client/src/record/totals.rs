//! Running sums for one owner in one market, from which its statement is made.

use std::{collections::BTreeMap, ops::AddAssign};

use lastcall_engine::{Amounts, PlacedOrder, Side};
use serde::{Deserialize, Serialize};
use solana_sdk::pubkey::Pubkey;

#[cfg(feature = "openapi")]
use super::schema;
use super::{Fact, Party, SalePayment, Step, Trade, TradeKind, text};

/// Atoms of both assets. A market's life can move more of them than a `u64` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Sums {
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub cash: u128,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub tokens: u128,
}

/// Lots traded, and the cash atoms that they cost or fetched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Volume {
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub lots: u128,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub cash: u128,
}

/// Each field is a plain sum, so the order in which steps are added does not matter.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Totals {
    /// Bought and sold at once, and so settled in the same instruction.
    pub(super) taken: [Volume; 2],
    /// The escrow of orders that came to rest: bids' cash, and asks' lots.
    pub(super) escrowed: Volume,
    /// What resting orders bought and sold, the auction included.
    pub(super) filled: [Volume; 2],
    pub(super) in_auction: [Volume; 2],
    /// Bought from the curve and sold to it, on which it takes its fee.
    pub(super) with_curve: [Volume; 2],
    /// What orders have paid out.
    pub(super) released: Sums,
    pub(super) deposited: Sums,
    /// What positions have paid out.
    pub(super) claimed: Sums,
    pub(super) liquidated: Sums,
    pub(super) share_of_auction: Sums,
    /// The fees of positions that have closed.
    #[serde(with = "text")]
    pub(super) fees_earned: u128,
}

/// What has moved between an organiser and their sale.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct SaleTotals {
    #[serde(with = "text")]
    pub(super) stocked_lots: u128,
    pub(super) collected: Sums,
    /// The atoms of each mint, as `cash`.
    pub(super) recovered: BTreeMap<String, Sums>,
}

pub(super) const BUY: usize = Side::Buy as usize;
pub(super) const SELL: usize = Side::Sell as usize;

impl Step {
    /// Everyone whose [`Totals`] this step changes, once each.
    pub fn owners(&self) -> Vec<Pubkey> {
        let traders =
            self.trades.iter().flat_map(|trade| [trade.buyer, trade.seller]).filter_map(Party::owner);
        let mut owners: Vec<_> = traders.chain(self.facts.iter().filter_map(Fact::owner)).collect();
        owners.sort_unstable();
        owners.dedup();
        owners
    }
}

impl Fact {
    fn owner(&self) -> Option<Pubkey> {
        match self {
            Self::Took { owner, .. }
            | Self::Placed { owner, .. }
            | Self::Released { owner, .. }
            | Self::Deposited { owner, .. }
            | Self::Claimed { owner, .. }
            | Self::FeesEarned { owner, .. } => Some(*owner),
            Self::LiquidatorPaid(share) | Self::ProviderPaid(share) => Some(share.owner.into()),
            _ => None,
        }
    }
}

impl Totals {
    /// All that was bought, or sold, the auction included.
    pub fn volume(&self, side: Side) -> Volume {
        self.traded(side as usize)
    }

    /// Adds `owner`'s part in a step.
    pub fn add(&mut self, owner: &Pubkey, step: &Step) {
        for fact in step.facts.iter().filter(|fact| fact.owner() == Some(*owner)) {
            self.add_fact(fact);
        }
        for trade in &step.trades {
            let sides =
                [(BUY, trade.buyer, trade.bid, trade.seller), (SELL, trade.seller, trade.ask, trade.buyer)];
            for (side, _, order, other) in sides.into_iter().filter(|side| side.1 == Party::Owner(*owner)) {
                self.add_trade(trade, side, order.is_some(), other);
            }
        }
    }

    fn add_fact(&mut self, fact: &Fact) {
        match *fact {
            Fact::Took { side, fill, .. } => {
                self.taken[side as usize] += Volume::new(fill.lots.0, fill.cash.0)
            }
            Fact::Placed { order: PlacedOrder { side, lots, price, fill, resting }, .. } => {
                self.taken[side as usize] += Volume::new(fill.lots.0, fill.cash.0);
                let left = if resting.is_some() { lots.0.saturating_sub(fill.lots.0) } else { 0 };
                self.escrowed += match side {
                    Side::Buy => Volume::new(0, left.saturating_mul(price.0)),
                    Side::Sell => Volume::new(left, 0),
                };
            }
            Fact::Released { paid, .. } => self.released += paid.into(),
            Fact::Deposited { paid, .. } => self.deposited += paid.into(),
            Fact::Claimed { paid, .. } => self.claimed += paid.into(),
            Fact::FeesEarned { fees, .. } => self.fees_earned += u128::from(fees),
            Fact::LiquidatorPaid(share) => self.liquidated += share.sold.into(),
            Fact::ProviderPaid(share) => self.share_of_auction += share.sold.into(),
            _ => {}
        }
    }

    fn add_trade(&mut self, trade: &Trade, side: usize, has_rested: bool, other: Party) {
        let volume = Volume::new(trade.lots, trade.cash);
        if has_rested {
            self.filled[side] += volume;
        }
        match trade.kind {
            TradeKind::Auction => self.in_auction[side] += volume,
            // A bid that buys from several liquidators has the pool as its seller, and pays no fee.
            TradeKind::Liquidation if side == BUY => {}
            _ if other == Party::Pool => self.with_curve[side] += volume,
            _ => {}
        }
    }
}

impl SaleTotals {
    pub fn add(&mut self, payment: &SalePayment) {
        match *payment {
            SalePayment::Stocked { lots, .. } => self.stocked_lots += u128::from(lots),
            SalePayment::Collected { paid, .. } => self.collected += paid.into(),
            SalePayment::Recovered { mint, amount, .. } => {
                self.recovered.entry(mint.to_string()).or_default().cash += u128::from(amount);
            }
        }
    }

    /// All that the organiser has been paid in a market's two mints.
    pub(super) fn paid(&self, cash_mint: &Pubkey, token_mint: &Pubkey) -> Sums {
        let recovered = |mint: &Pubkey| self.recovered.get(&mint.to_string()).map_or(0, |sum| sum.cash);
        let mut paid = Sums { cash: recovered(cash_mint), tokens: recovered(token_mint) };
        paid += self.collected;
        paid
    }
}

impl Volume {
    pub fn new(lots: u64, cash: u64) -> Self {
        Self { lots: lots.into(), cash: cash.into() }
    }
}

impl From<Amounts> for Sums {
    fn from(amounts: Amounts) -> Self {
        Self { cash: amounts.cash.0.into(), tokens: amounts.tokens.0.into() }
    }
}

impl AddAssign for Sums {
    fn add_assign(&mut self, other: Self) {
        self.cash = self.cash.saturating_add(other.cash);
        self.tokens = self.tokens.saturating_add(other.tokens);
    }
}

impl AddAssign for Volume {
    fn add_assign(&mut self, other: Self) {
        self.lots = self.lots.saturating_add(other.lots);
        self.cash = self.cash.saturating_add(other.cash);
    }
}
