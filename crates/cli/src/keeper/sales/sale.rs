//! The work on one sale. Every step starts from what the chain says now, so any can be lost or repeated.

use std::{sync::Arc, time::Duration};

use lastcall_client::{
    Error, Outcome, Result,
    engine::Assets,
    sales::{BoxOfficeError, ListedSale},
};
use tokio::sync::watch;
use tracing::info;

use crate::{
    keeper::{back_off::BackOff, budget::Purpose, state::Keeper},
    output::{Date, safe},
};

const LONGEST_WAIT: Duration = Duration::from_secs(300);
const SECONDS_BETWEEN_POSTPONED_PAYMENTS: i64 = 600;
/// The shortest and the longest wait for an auction. It grows with how late that is, since its market may be one that
/// nobody keeps.
const SECONDS_BETWEEN_LOOKS: (i64, i64) = (2, 600);

pub struct KeptSale {
    keeper: Arc<Keeper>,
    /// The sale as last seen. It says when to look, and never what to send.
    listed: ListedSale,
    /// The chain's time before which a sale that is over needs nothing.
    rests_until: i64,
}

impl KeptSale {
    pub fn new(keeper: Arc<Keeper>, listed: ListedSale) -> Self {
        Self { keeper, listed, rests_until: i64::MIN }
    }

    /// Reprices, collects and closes, until the scans no longer list the sale.
    pub async fn keep(mut self, mut scans: watch::Receiver<ListedSale>) {
        let (mut clock, mut back_off) = (self.keeper.clock.subscribe(), BackOff::up_to(LONGEST_WAIT));
        while let Ok(is_news) = scans.has_changed() {
            if is_news {
                self.listed = scans.borrow_and_update().clone();
            }
            let now = *clock.borrow_and_update();
            if self.turn(now).await {
                back_off.reset();
                let _ = clock.changed().await;
            } else {
                tokio::time::sleep(back_off.after_failure()).await;
            }
        }
    }

    /// Does what is due at `now`, and says whether all went well.
    pub async fn turn(&mut self, now: i64) -> bool {
        let (work, result) = if self.listed.is_reprice_due(now) {
            ("reprice", self.reprice(now).await)
        } else if self.listed.account.is_over(now) && now >= self.rests_until {
            ("collect", self.wind_up(now).await.map(|until| self.rests_until = until))
        } else {
            return true;
        };
        result.inspect_err(|error| self.keeper.report(error, work)).is_ok()
    }

    async fn reprice(&mut self, now: i64) -> Result<()> {
        let (keeper, address) = (&self.keeper, self.listed.keys.sale);
        keeper.wallet.check(&address, Purpose::Reprice)?;
        let repriced = keeper.signing_client(address, Purpose::Reprice).reprice(&address).await;
        if let Ok(Outcome { signature, .. }) = &repriced {
            keeper.status.figures().reprices += 1;
            info!(%signature, "repriced");
        }
        match keeper.client.sales_at(&[address]).await?.pop() {
            Some(listed) => self.listed = listed,
            None => self.listed.account.ended = true,
        }
        // A failure no longer matters if someone else did the work, or the sale has ended.
        let is_over =
            repriced.as_ref().is_err_and(|error| error.sale_reason() == Some(BoxOfficeError::SaleOver));
        if self.listed.is_reprice_due(now) && !is_over { repriced.map(drop) } else { Ok(()) }
    }

    /// Collects from a sale that is over, or closes it, and returns when to look again.
    async fn wind_up(&self, now: i64) -> Result<i64> {
        match self.collect_or_close().await {
            // Someone else was first.
            Err(Error::NoSale { .. }) => Ok(i64::MAX),
            Err(error) if error.sale_reason() == Some(BoxOfficeError::NothingToCollect) => Ok(now),
            Err(error @ Error::CannotPay { .. }) => {
                info!(reason = %safe::line(&error.to_string()), "payment postponed");
                Ok(now + SECONDS_BETWEEN_POSTPONED_PAYMENTS)
            }
            ended => ended,
        }
    }

    async fn collect_or_close(&self) -> Result<i64> {
        let (keeper, address) = (&self.keeper, &self.listed.keys.sale);
        let (client, missing) =
            (keeper.signing_client(*address, Purpose::Delivery), keeper.options.missing_accounts());
        let view = {
            let _turn = keeper.readers.acquire().await;
            client.sale(address).await?
        };
        let state = view.market.as_ref().map(|market| &market.account.state);
        if let Some(state) = state.filter(|state| state.is_crank_due(view.now)) {
            let (soonest, latest) = SECONDS_BETWEEN_LOOKS;
            return Ok(view.now + (view.now - state.next_deadline).clamp(soonest, latest));
        }
        let closing_time = state.map_or(view.now, |state| keeper.options.closing_time(&state.params));
        if view.now >= closing_time {
            keeper.wallet.check(address, Purpose::Delivery)?;
            let outcomes = client.close_sale(address, missing).await?;
            keeper.status.figures().sales_closed += 1;
            info!(signature = outcomes.last().map(|outcome| outcome.signature.to_string()), "closed");
            return Ok(i64::MAX);
        }
        if !view.collectable().is_zero() {
            keeper.wallet.check(address, Purpose::Delivery)?;
            for outcome in client.collect_sale(address, Assets::Both, missing).await? {
                keeper.status.figures().collections += 1;
                info!(signature = %outcome.signature, "collected");
            }
        }
        info!(closes_at = %Date(closing_time), "finished");
        Ok(closing_time)
    }
}
