//! Runs boundaries and the auction, and pays more for them as the market's expiry nears.

use lastcall_client::{
    Client, Connection, Event, MarketKeys, Outcome, Result, decode_market,
    engine::limits::ENTRIES_IN_A_LOG,
    rpc::{FeeQuote, PriorityFee},
};
use solana_sdk::sysvar;
use tracing::info;

use super::market::KeptMarket;
use crate::keeper::budget::Purpose;

/// The priority fee doubles each time that what is left of this hour halves: at 30 minutes, at 15, and so on.
const LAST_HOUR: i64 = 3_600;
/// The price that doubles if the estimate is lower, in micro-lamports per compute unit.
const LEAST_TO_DOUBLE: u64 = 5_000;

impl KeptMarket {
    /// Does what was due at `due_at`. It reads only the Market account, so a market's size does not slow it.
    pub(super) async fn crank(&self, due_at: i64) -> Result<()> {
        let mut due = self.crank_purpose(due_at).await?;
        while let Some(purpose) = due {
            self.keeper.wallet.check(&self.keys.market, purpose)?;
            let cranked = self.crank_once(purpose).await;
            due = self.crank_purpose(due_at).await?;
            // A failure no longer matters if someone else did the work.
            if due.is_some() {
                cranked?;
            }
        }
        Ok(())
    }

    /// What the next crank is for. `None` once what was due at `due_at` is done: with very short epochs, something
    /// newer always is.
    async fn crank_purpose(&self, due_at: i64) -> Result<Option<Purpose>> {
        let connection = self.keeper.client.connection();
        let accounts = connection.poll_accounts(&[self.keys.market, sysvar::clock::ID]).await?;
        let [Some(market), clock] = &accounts[..] else { return Ok(None) };
        let market = decode_market(&market.data).map_err(|error| error.at(self.keys.market))?;
        let now = Connection::read_clock(clock.clone())?.unix_timestamp;
        self.seen.send_replace(market);
        let purpose = if now >= market.state.params.retrieval { Purpose::Auction } else { Purpose::Boundary };
        Ok(market.state.is_crank_due(due_at.min(now)).then_some(purpose))
    }

    pub(super) async fn crank_once(&self, purpose: Purpose) -> Result<()> {
        let client = self.client(purpose);
        let outcome = match client.connection().priority_fee() {
            PriorityFee::Estimated { .. } => self.send_crank_at_a_rising_price(&client, purpose).await?,
            _ => self.send_crank(&client).await?,
        };
        let cranked = outcome.events.list.iter().find_map(|event| match event {
            Event::Cranked(cranked) => Some(cranked),
            _ => None,
        });
        self.keeper.status.figures().cranks += 1;
        info!(
            phase = cranked.map(|cranked| format!("{:?}", cranked.phase)),
            boundaries_run = cranked.map(|cranked| cranked.boundaries_run),
            signature = %outcome.signature,
            "cranked"
        );
        Ok(())
    }

    async fn send_crank(&self, client: &Client) -> Result<Outcome> {
        match self.keeper.options.crank_budget {
            Some(budget) => client.send(&[self.keys.crank_up_to(budget, ENTRIES_IN_A_LOG)]).await,
            None => client.crank_once(&self.keys).await,
        }
    }

    /// Sends a crank whose price follows the clock, since one that does not land is signed again a minute or so
    /// later.
    async fn send_crank_at_a_rising_price(&self, client: &Client, purpose: Purpose) -> Result<Outcome> {
        let (connection, mut clock) = (client.connection(), self.keeper.clock.subscribe());
        let MarketKeys { market, ladder, roster, bids, asks, .. } = self.keys;
        let estimate = connection.quote_priority_fee(&[market, ladder, roster, bids, asks]).await.price;
        let expiry = self.seen.borrow().state.params.expiry;
        let mut sending = Box::pin(self.send_crank(client));
        loop {
            if let PriorityFee::Estimated { max_lamports } = self.keeper.priority_fee(&market, purpose) {
                let price = raised(estimate, expiry.saturating_sub(*clock.borrow_and_update()));
                connection.hold_within(FeeQuote { price, max_lamports });
            }
            tokio::select! {
                outcome = &mut sending => return outcome,
                _ = clock.changed() => {}
            }
        }
    }
}

/// The price to pay with this long until expiry. After expiry there is no deadline left to meet.
fn raised(estimate: u64, seconds_left: i64) -> u64 {
    match LAST_HOUR.checked_div(seconds_left).and_then(i64::checked_ilog2) {
        None | Some(0) => estimate,
        Some(doublings) => estimate.max(LEAST_TO_DOUBLE).saturating_mul(1 << doublings),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_price_doubles_as_the_time_left_halves_even_from_nothing() {
        let left = [i64::MAX, 1_801, 1_800, 900, 60, 1, 0, -1];
        assert_eq!(left.map(|left| raised(0, left)), [0, 0, 10_000, 20_000, 160_000, 10_240_000, 0, 0]);
        assert_eq!([3_600, 900].map(|left| raised(70_000, left)), [70_000, 280_000]);
        assert_eq!(raised(u64::MAX, 1), u64::MAX);
    }
}
