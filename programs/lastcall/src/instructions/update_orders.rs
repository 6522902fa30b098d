use anchor_lang::prelude::*;
use lastcall_engine::{Amounts, Assets, NewOrder, OrderChanges, OrderRef, Update};

use super::{PlaceOrder, Placement};
use crate::access::*;
use crate::error::refuse;
use crate::events::{Fills, OrdersUpdated};

/// Done in this order, wholly or not at all.
#[derive(AnchorSerialize, AnchorDeserialize, Clone, Debug, PartialEq, Eq)]
pub struct OrderUpdate {
    pub cancel: Vec<OrderRef>,
    /// Paid what they are owed, as by `claim_order`.
    pub collect: Vec<OrderRef>,
    pub place: Vec<NewOrder>,
    /// What is taken out of the orders that are cancelled or collected.
    pub assets: Assets,
}

#[derive(AnchorSerialize, AnchorDeserialize, Clone, Debug, PartialEq, Eq)]
pub struct Updated {
    /// To the vaults, after netting.
    pub paid_in: Amounts,
    /// From the vaults, after netting.
    pub paid_out: Amounts,
    /// One for each new order.
    pub placements: Vec<Placement>,
}

impl Default for OrderUpdate {
    fn default() -> Self {
        Self { cancel: Vec::new(), collect: Vec::new(), place: Vec::new(), assets: Assets::Both }
    }
}

impl OrderUpdate {
    pub fn changes(&self) -> OrderChanges<'_> {
        OrderChanges { cancel: &self.cancel, collect: &self.collect, place: &self.place, assets: self.assets }
    }
}

impl PlaceOrder<'_> {
    pub(crate) fn update(&self, request: &OrderUpdate) -> Result<Updated> {
        let (now, venue) = (now()?, &self.venue);
        let fills = &mut Fills::default();
        let mut market = write_market(&venue.market)?;
        let vaults = self.funds.open(&venue.market, &market)?;
        let mut update = Update::new(self.owner.key.as_array(), request.changes(), now).map_err(refuse)?;
        let mut collected = Vec::with_capacity(request.cancel.len() + request.collect.len());
        let mut placed = Vec::with_capacity(request.place.len());
        let mut has_grown = false;
        while let Some((side, size)) = venue.with_exchange(&mut market, fills, |exchange| {
            let cramped = update.advance(exchange, &mut collected, &mut placed).map_err(refuse)?;
            Ok(cramped.map(|side| (side, exchange.book(side).wanted_size())))
        })? {
            has_grown |= grow_book(venue.book(side), size)?;
        }
        let (paid_in, paid_out) = update.net();
        let placements =
            placed.iter().map(|order| Placement { fill: order.fill, resting: order.resting }).collect();
        if !collected.is_empty() || !placed.is_empty() {
            let stamp = market.stamp(&venue.market.key(), now);
            OrdersUpdated { stamp, owner: self.owner.key(), paid_in, paid_out, collected, placed }.emit()?;
            fills.emit(&stamp);
        }
        drop(market);

        vaults.collect(paid_in, &self.owner)?;
        vaults.pay(paid_out, Delivery::Anywhere)?;
        if has_grown {
            RentPayer::new(&self.payer, &venue.market).pay_for([&venue.bids, &venue.asks])?;
        }
        Ok(Updated { paid_in, paid_out, placements })
    }
}
