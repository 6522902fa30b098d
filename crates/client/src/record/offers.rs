//! What became of each order.

use lastcall_engine::{OwnedMarket, PlacedOrder, Side};
use serde::{Deserialize, Serialize};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey, signature::Signature};

#[cfg(feature = "openapi")]
use super::schema;
use super::{Fact, MarketFacts, Release, Step, TradeKind, Volume, text};

/// An order, from its placing to its end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Offer {
    /// The number of the market's event that placed it.
    pub sequence: u64,
    /// Its place among the orders of that event, from 0.
    pub index: u32,
    #[cfg_attr(feature = "openapi", schema(value_type = i64))]
    pub time: UnixTimestamp,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Signature))]
    pub signature: Signature,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub owner: Pubkey,
    #[serde(with = "text::SideName")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Side))]
    pub side: Side,
    /// Its id, if any of it came to rest.
    pub order: Option<u64>,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub lots: u64,
    /// Its limit, in cash atoms per lot. `filled` has what it really paid or got.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub price: u64,
    pub filled: Volume,
    /// The part of `filled` that traded as it was placed.
    pub at_once: Volume,
    /// The part of `filled` that traded in the auction.
    pub in_auction: Volume,
    pub status: OfferStatus,
}

/// What became of an order's last lot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum OfferStatus {
    Open,
    Filled,
    Cancelled,
    /// It was sent back to make room in a full book.
    PutOut,
    /// Its good-till time passed.
    Lapsed,
    /// More was on offer than fits a transaction, so the rest never came to rest.
    CutShort,
    /// The market ended, and neither trading nor the auction had filled it.
    Unfilled,
}

/// What has happened to an order since it came to rest. The order in which steps are added does not matter.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct OrderTotals {
    filled: Volume,
    in_auction: Volume,
    /// What it has paid out of the asset that it escrowed.
    #[serde(with = "text")]
    returned: u128,
    last_release: UnixTimestamp,
    was_cancelled: bool,
    was_put_out: bool,
}

impl Step {
    /// The orders that this step placed, as they stood then. [`Offer::after`] brings one up to date.
    pub fn offers(&self) -> Vec<Offer> {
        let Self { sequence, time, signature, .. } = *self;
        let placed = self.facts.iter().filter_map(|fact| match *fact {
            Fact::Placed { owner, order } => Some((owner, order)),
            _ => None,
        });
        let offer = |(index, (owner, PlacedOrder { side, lots, price, fill, resting }))| {
            let at_once = Volume::new(fill.lots.0, fill.cash.0);
            let status = match resting {
                Some(_) => OfferStatus::Open,
                None if fill.lots == lots => OfferStatus::Filled,
                None => OfferStatus::CutShort,
            };
            Offer {
                sequence,
                index,
                time,
                signature,
                owner,
                side,
                order: resting.map(|order| order.id),
                lots: lots.0,
                price: price.0,
                filled: at_once,
                at_once,
                in_auction: Volume::default(),
                status,
            }
        };
        (0..).zip(placed).map(offer).collect()
    }

    /// The ids of the resting orders whose [`OrderTotals`] this step changes, once each.
    pub fn orders(&self) -> Vec<u64> {
        let released = self.facts.iter().filter_map(|fact| match fact {
            Fact::Released { order, .. } => Some(*order),
            _ => None,
        });
        let mut orders: Vec<_> =
            self.trades.iter().flat_map(|trade| [trade.bid, trade.ask]).flatten().chain(released).collect();
        orders.sort_unstable();
        orders.dedup();
        orders
    }
}

impl OrderTotals {
    /// Adds what a step did to the order with this id.
    pub fn add(&mut self, id: u64, step: &Step) {
        for trade in step.trades.iter().filter(|trade| [trade.bid, trade.ask].contains(&Some(id))) {
            self.filled += Volume::new(trade.lots, trade.cash);
            if trade.kind == TradeKind::Auction {
                self.in_auction += Volume::new(trade.lots, trade.cash);
            }
        }
        for fact in &step.facts {
            if let Fact::Released { side, order, paid, how, .. } = *fact
                && order == id
            {
                self.returned += u128::from(if side == Side::Buy { paid.cash.0 } else { paid.tokens.0 });
                self.last_release = self.last_release.max(step.time);
                self.was_cancelled |= how == Release::Cancelled;
                self.was_put_out |= how == Release::PutOut;
            }
        }
    }
}

/// Where a market is in its life, as far as its orders go.
#[derive(Clone, Copy, Debug)]
pub enum Stage<'a> {
    /// The market as it is stored, and the time by the chain's clock.
    Trading(&'a OwnedMarket, UnixTimestamp),
    /// The auction has finished, or was dropped.
    Over,
}

impl Offer {
    /// This offer, as [`Step::offers`] gave it, after all that has happened to its order.
    pub fn after(mut self, since: &OrderTotals, market: &MarketFacts, stage: Stage) -> Self {
        let Some(id) = self.order else { return self };
        self.filled += since.filled;
        self.in_auction = since.in_auction;
        // A bid that fills under its price gets the difference back, and anything more is escrow for unfilled lots.
        let saved = match self.side {
            Side::Buy => {
                since.filled.lots.saturating_mul(self.price.into()).saturating_sub(since.filled.cash)
            }
            Side::Sell => 0,
        };
        let was_returned_early = since.returned > saved && since.last_release < market.retrieval;
        self.status = match stage {
            _ if self.filled.lots >= self.lots.into() => OfferStatus::Filled,
            _ if since.was_cancelled => OfferStatus::Cancelled,
            _ if since.was_put_out => OfferStatus::PutOut,
            _ if was_returned_early => OfferStatus::Lapsed,
            Stage::Over => OfferStatus::Unfilled,
            Stage::Trading(live, now) => {
                let mut orders = live.queue(self.side).all();
                let has_lapsed =
                    orders.any(|(_, it)| it.id == id && it.has_expired(now.min(market.retrieval)));
                if has_lapsed { OfferStatus::Lapsed } else { OfferStatus::Open }
            }
        };
        self
    }
}
