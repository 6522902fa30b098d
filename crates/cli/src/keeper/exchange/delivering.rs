//! Clears lapsed orders, delivers claims, and closes the market.

use std::{collections::HashSet, time::Instant};

use lastcall_client::{Claim, Client, Error, LastcallError, MarketView, Payout, Result, engine::Side};
use tracing::info;

use super::{
    backlog::{Backlog, key, worthwhile_claims},
    market::KeptMarket,
};
use crate::{
    keeper::budget::Purpose,
    output::{Date, safe},
};

const SECONDS_BETWEEN_CLOSINGS: i64 = 600;
/// The fewest lapsed orders that the keeper clears. So many take a stranger several transactions to lay, and the
/// keeper one to clear. Fewer use under a tenth of the orders that a trade can visit.
const LAPSED_WORTH_CLEARING: u32 = 100;

/// How a turn of deliveries ended.
enum Turn {
    Again,
    Idle,
}

impl KeptMarket {
    pub(super) async fn deliver(&self, backlog: &mut Backlog) -> Result<()> {
        // This time is fixed for the whole call, so that a claim postponed in it is not tried again in it.
        let began = Instant::now();
        loop {
            match self.deliver_some(backlog, began).await {
                Ok(Turn::Again) => {}
                Ok(Turn::Idle) | Err(Error::NoMarket { .. }) => return Ok(()),
                Err(error) if error.reason() == Some(LastcallError::CrankDue) => return Ok(()),
                Err(error) => return Err(error),
            }
        }
    }

    async fn deliver_some(&self, backlog: &mut Backlog, began: Instant) -> Result<Turn> {
        let (address, client) = (&self.keys.market, self.client(Purpose::Delivery));
        let view = {
            let _turn = self.keeper.readers.acquire().await;
            client.market(address).await?
        };
        self.seen.send_replace(view.account);
        if view.account.state.is_crank_due(view.now) {
            return Ok(Turn::Idle);
        }
        if self.clear_lapsed(&view).await? {
            return Ok(Turn::Again);
        }
        let claims = backlog.select(worthwhile_claims(&view), began);
        if !claims.is_empty() {
            self.keeper.wallet.check(address, Purpose::Delivery)?;
            let chosen: HashSet<_> = claims.iter().map(key).collect();
            let is_chosen = |claim: &Claim| chosen.contains(&key(claim));
            let payouts = client.deliver(address, is_chosen, self.keeper.options.missing_accounts()).await?;
            // One failure hides no other payout from the log.
            let results: Vec<_> = payouts.into_iter().map(|payout| self.record(payout, backlog)).collect();
            return results.into_iter().collect::<Result<()>>().map(|()| Turn::Again);
        }
        if view.is_closable() {
            let next_try = self.close(&client, &view).await?;
            backlog.rest_until(&view, next_try);
            return Ok(Turn::Idle);
        }
        if view.is_crank_due() {
            // Lapsed orders that cannot be delivered would otherwise stay at the top of the book.
            self.crank_once(Purpose::Delivery).await?;
            return Ok(Turn::Again);
        }
        backlog.rest(&view);
        Ok(Turn::Idle)
    }

    /// Clears any heap of lapsed orders, and says whether there was one. This goes before deliveries, which take many
    /// transactions for the same orders, and cannot reach those whose owners have no account.
    async fn clear_lapsed(&self, view: &MarketView) -> Result<bool> {
        let clearings =
            [Side::Buy, Side::Sell].map(|side| view.clearings(side, LAPSED_WORTH_CLEARING)).concat();
        if clearings.is_empty() {
            return Ok(false);
        }
        self.keeper.wallet.check(&self.keys.market, Purpose::Clearing)?;
        if view.is_crank_due() {
            // The ranks hold only once the lapsed orders at the top are gone.
            return self.crank_once(Purpose::Clearing).await.map(|()| true);
        }
        for clearing in clearings {
            let outcome = self.client(Purpose::Clearing).send(&[clearing.instruction(&self.keys)]).await?;
            self.keeper.status.figures().clearings += 1;
            info!(orders = outcome.cleared(), signature = %outcome.signature, "cleared");
        }
        Ok(true)
    }

    /// Logs a payout. An `Err` is the keeper's trouble, or the cluster's: a claim's own trouble only postpones that
    /// claim.
    fn record(&self, Payout { claims, result, .. }: Payout, backlog: &mut Backlog) -> Result<()> {
        match result {
            Ok(outcome) => {
                self.keeper.status.figures().claims += claims.len() as u64;
                info!(claims = claims.len(), signature = %outcome.signature, "delivered");
                Ok(())
            }
            Err(error) if is_claims_own(&error) => {
                for claim in claims {
                    if backlog.postpone(&claim, Instant::now()) {
                        info!(owner = %claim.owner, reason = %safe::line(&error.to_string()), "claim postponed");
                    }
                }
                Ok(())
            }
            Err(error) => Err(error),
        }
    }

    /// Closes the market if its time has come, and returns when to look at this address again.
    async fn close(&self, client: &Client, view: &MarketView) -> Result<i64> {
        let (address, options) = (&self.keys.market, &self.keeper.options);
        let closing_time = options.closing_time(&view.engine.state.params);
        if view.now < closing_time {
            info!(closes_at = %Date(closing_time), "finished");
            return Ok(closing_time);
        }
        self.keeper.wallet.check(address, Purpose::Delivery)?;
        match client.close_market(address, options.missing_accounts()).await {
            Ok(outcome) => {
                self.keeper.status.figures().closings += 1;
                info!(signature = %outcome.signature, "closed");
            }
            Err(error @ Error::CannotPay { .. }) => info!(reason = %error, "closing postponed"),
            // Someone else was first.
            Err(_) if client.connection().account(address).await?.is_none() => {}
            Err(error) => return Err(error),
        }
        Ok(view.now + SECONDS_BETWEEN_CLOSINGS)
    }
}

fn is_claims_own(error: &Error) -> bool {
    match error {
        Error::CannotPay { .. } => true,
        Error::Refused(refusal) => {
            refusal.program.is_some() && refusal.reason != Some(LastcallError::CrankDue)
        }
        _ => false,
    }
}
