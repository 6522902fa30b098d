//! Paying many claims at once, the wallet's own or anyone's, in as few transactions as they fit.

use std::collections::HashSet;

use futures::{StreamExt, stream};
use lastcall_engine::{Assets, OrderRef, limits::MAX_ORDERS_COLLECTED};
use solana_sdk::pubkey::Pubkey;

use super::claim_batch::{ClaimBatcher, RoutedClaim};
use crate::{
    Client, Error, Result,
    exchange::{Claim, ClaimSource, MarketView, MissingAccounts, Outcome, receiving::assets_in},
};

const PARALLEL_TRANSACTIONS: usize = 8;

/// Claims that shared a transaction, or that were left unpaid for one reason.
#[derive(Debug)]
pub struct Payout {
    pub market: Pubkey,
    pub claims: Vec<Claim>,
    pub result: Result<Outcome>,
}

impl Client {
    /// Takes all that one market owes the wallet, for its position and its orders.
    pub async fn claim_all(&self, market: &Pubkey) -> Result<Vec<Payout>> {
        let owner = self.owner()?;
        self.deliver(market, |claim| claim.owner == owner, MissingAccounts::Create).await
    }

    /// Takes all that any market owes the wallet. One market's failure holds up no other.
    pub async fn claim_everything(&self) -> Result<Vec<Payout>> {
        let (owner, mut payouts) = (self.owner()?, Vec::new());
        for stake in self.portfolio(&owner).await? {
            let (market, claims) = (stake.market.keys.market, stake.market.claims_of(&owner));
            if !claims.is_empty() {
                match self.claim_all(&market).await {
                    Ok(made) => payouts.extend(made),
                    Err(error) => payouts.push(Payout { market, claims, result: Err(error) }),
                }
            }
        }
        Ok(payouts)
    }

    /// Pays the chosen claims to their owners, several to a transaction. One that cannot be paid holds up no other,
    /// and where only one asset can be paid, it is. An `Err` means that no claim was sent.
    pub async fn deliver(
        &self,
        market: &Pubkey,
        mut choose: impl FnMut(&Claim) -> bool,
        missing: MissingAccounts,
    ) -> Result<Vec<Payout>> {
        let view = self.after_cranks(self.market(market).await?).await?;
        let claims: Vec<Claim> = view.claims().into_iter().filter(|claim| choose(claim)).collect();
        self.pay_out(&view, &self.batcher(&view)?, claims, missing).await
    }

    /// Cancels the wallet's orders, dozens to a transaction. One that has filled is collected, and one that has gone
    /// is passed over.
    pub async fn cancel_orders(
        &self,
        market: &Pubkey,
        orders: &[OrderRef],
        assets: Assets,
    ) -> Result<Vec<Payout>> {
        self.collect_orders(market, orders, assets, true).await
    }

    /// As [`Self::cancel_orders`], but takes only what they are owed.
    pub async fn claim_orders(
        &self,
        market: &Pubkey,
        orders: &[OrderRef],
        assets: Assets,
    ) -> Result<Vec<Payout>> {
        self.collect_orders(market, orders, assets, false).await
    }

    async fn collect_orders(
        &self,
        market: &Pubkey,
        orders: &[OrderRef],
        assets: Assets,
        cancels: bool,
    ) -> Result<Vec<Payout>> {
        if orders.is_empty() {
            return Ok(Vec::new());
        }
        let view = self.after_cranks(self.market(market).await?).await?;
        let batcher = ClaimBatcher { assets, cancels, ..self.batcher(&view)? };
        let owner = batcher.wallet;
        let mut after = view.engine.clone();
        let mut claims = Vec::new();
        let resting = view.orders_of(&owner).into_iter().filter(|order| !order.resting.is_zero());
        let resting: HashSet<OrderRef> = resting.map(|order| order.reference).collect();
        for part in orders.chunks(MAX_ORDERS_COLLECTED) {
            let update = batcher.update(part.to_vec(), assets);
            let updated = after.update_orders(owner.as_array(), update.changes(), view.now)?;
            claims.extend(updated.collected.iter().map(|collected| Claim {
                owner,
                source: ClaimSource::Order(collected.order),
                amounts: collected.amounts,
                is_final: cancels || !resting.contains(&collected.order),
            }));
        }
        self.pay_out(&view, &batcher, claims, MissingAccounts::Create).await
    }

    fn batcher(&self, view: &MarketView) -> Result<ClaimBatcher> {
        let (keys, wallet, front) = (view.keys, self.owner()?, self.front_crank(view));
        Ok(ClaimBatcher { keys, wallet, front, assets: Assets::Both, cancels: false })
    }

    async fn pay_out(
        &self,
        view: &MarketView,
        batcher: &ClaimBatcher,
        claims: Vec<Claim>,
        missing: MissingAccounts,
    ) -> Result<Vec<Payout>> {
        let (payments, mut payouts) = self.route_claims(view, claims, missing).await?;
        let mut sends = Vec::new();
        let mut rest = &payments[..];
        while !rest.is_empty() {
            let fits =
                |count: &usize| self.connection.fits(&batcher.transaction(&rest[..*count]), &batcher.wallet);
            let group;
            (group, rest) = rest.split_at((2..=rest.len()).take_while(fits).last().unwrap_or(1));
            sends.push(self.pay(batcher, group));
        }
        payouts.extend(stream::iter(sends).buffered(PARALLEL_TRANSACTIONS).concat().await);
        Ok(payouts)
    }

    /// Sorts claims into those that can be paid, and failed payouts for those that cannot.
    async fn route_claims(
        &self,
        market: &MarketView,
        claims: Vec<Claim>,
        missing: MissingAccounts,
    ) -> Result<(Vec<RoutedClaim>, Vec<Payout>)> {
        let (caller, keys) = (self.owner()?, &market.keys);
        let holders: Vec<_> = claims.iter().map(|claim| self.holder(keys, claim.owner)).collect();
        let addresses: Vec<_> =
            holders.iter().flat_map(|holder| [holder.cash_account, holder.token_account]).collect();
        let accounts = self.connection.accounts(&addresses).await?;

        let (mut payments, mut unpaid) = (Vec::new(), Vec::new());
        for (index, claim) in claims.into_iter().enumerate() {
            let missing = if claim.owner == caller { MissingAccounts::Create } else { missing };
            let may_create = self.may_create(market, &claim.owner, missing)?;
            let (holder, fetched) = (holders[index], &accounts[2 * index..][..2]);
            let route = self
                .route_through(keys.vaults(), holder, fetched, assets_in(claim.amounts), may_create)
                .await?;
            let mut left = claim;
            if let Some(assets) = route.assets {
                let amounts = claim.amounts.only(assets);
                left.amounts -= amounts;
                payments.push(RoutedClaim {
                    claim: Claim { amounts, ..claim },
                    holder: route.holder,
                    assets,
                    setup: route.setup,
                    cleanup: route.cleanup,
                });
            }
            unpaid.extend(route.obstacle.map(|error| Payout {
                market: keys.market,
                claims: vec![left],
                result: Err(error),
            }));
        }
        Ok((payments, unpaid))
    }

    /// Sends the payments together. If their log would be too long they go in halves, and if refused, one by one.
    async fn pay(&self, batcher: &ClaimBatcher, group: &[RoutedClaim]) -> Vec<Payout> {
        let (mut waiting, mut payouts) = (vec![group], Vec::new());
        while let Some(group) = waiting.pop() {
            let can_shrink = group.len() > 1;
            match self.send_with(&batcher.transaction(group), batcher.front.needs(can_shrink)).await {
                Err(Error::LogTooLong) => waiting.extend(group.chunks(group.len().div_ceil(2)).rev()),
                Err(Error::Refused(_)) if can_shrink => waiting.extend(group.chunks(1).rev()),
                result => {
                    let claims = group.iter().map(|payment| payment.claim).collect();
                    payouts.push(Payout { market: batcher.keys.market, claims, result });
                }
            }
        }
        payouts
    }
}
