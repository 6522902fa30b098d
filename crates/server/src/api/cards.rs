//! What a market has for sale. That takes its whole books to work out, so it is kept until it can have changed.

use std::{
    collections::HashMap,
    ops::Range,
    sync::{Mutex, MutexGuard, PoisonError},
};

use lastcall_client::{
    MarketView,
    engine::{Lots, Side, Trade, math::Fixed},
};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};

use super::{
    queries::{Reading, StoredMarket},
    refusal::Result,
};

/// About 10 MB.
const MAX_KEPT: usize = 50_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Card {
    /// What one lot costs, fee included.
    pub price: Option<u64>,
    pub lots_on_sale: u64,
    pub is_buy_only: bool,
}

struct Kept {
    card: Card,
    /// That of the accounts from which the card was made.
    sequence: Option<u64>,
    /// Until an order lapses or a crank falls due, time alone changes nothing.
    times: Range<UnixTimestamp>,
}

#[derive(Default)]
pub struct Cards(Mutex<HashMap<Pubkey, Kept>>);

impl Cards {
    /// The card of a market that is trading.
    pub async fn get(&self, reading: &mut Reading, market: &StoredMarket) -> Result<Card> {
        let (now, sequence, market) = (reading.source.time, market.true_sequence, &market.address);
        let is_current = |kept: &&Kept| kept.sequence == sequence && kept.times.contains(&now);
        if let Some(kept) = self.lock().get(market).filter(is_current) {
            return Ok(kept.card);
        }
        let Some(view) = reading.view(market).await? else { return Ok(Card::default()) };
        let (card, times) = (Card::of(&view), now..next_change(&view));
        let mut all = self.lock();
        if all.len() >= MAX_KEPT {
            all.clear();
        }
        all.insert(*market, Kept { card, sequence, times });
        Ok(card)
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Pubkey, Kept>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Card {
    fn of(view: &MarketView) -> Self {
        let Ok(fill) = view.quote(&Trade::buy(Lots::ONE)) else { return Self::default() };
        let floors = view.floors();
        // The curve keeps a millionth of a lot.
        let spare = |lots: Fixed| lots.bits().saturating_sub(Fixed::MILLIONTH.bits());
        let pooled = Fixed::from_bits(floors.iter().map(|floor| spare(floor.holdings.lots)).sum()).whole;
        let asked: u64 = view.depth(Side::Sell).iter().map(|level| level.lots.0).sum();
        Self {
            price: Some(fill.cash.0),
            lots_on_sale: asked.saturating_add(pooled),
            is_buy_only: floors.first().is_some_and(|lowest| lowest.is_frozen),
        }
    }
}

fn next_change(view: &MarketView) -> UnixTimestamp {
    let lapses = view.orders().filter_map(|order| order.good_till).filter(|last| *last >= view.now);
    lapses.map(|last| last.saturating_add(1)).fold(view.engine.state.next_deadline, UnixTimestamp::min)
}
