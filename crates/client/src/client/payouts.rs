//! Many claims at once: the wallet's own, or anyone's.

use futures::{StreamExt, stream};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use super::{Client, MissingAccounts, Outcome, cranking::Front, receiving::assets_in};
use crate::{Claim, ClaimSource, Error, MarketView, Result};

const PARALLEL_TRANSACTIONS: usize = 8;

/// Claims that shared a transaction, or that were left unpaid for one reason.
#[derive(Debug)]
pub struct Payout {
    pub market: Pubkey,
    pub claims: Vec<Claim>,
    pub result: Result<Outcome>,
}

/// A claim, and the instructions that pay it.
struct Payment {
    claim: Claim,
    instructions: Vec<Instruction>,
    cleanup: Vec<Instruction>,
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
        let (caller, view) = (self.owner()?, self.ready(self.market(market).await?).await?);
        let claims: Vec<Claim> = view.claims().into_iter().filter(|claim| choose(claim)).collect();
        let (payments, mut payouts) = self.plan_payments(&view, claims, missing).await?;

        let front = self.front(&view);
        let mut sends = Vec::new();
        let mut rest = &payments[..];
        while !rest.is_empty() {
            let fits = |count: &usize| self.connection.fits(&transaction(&front, &rest[..*count]), &caller);
            let group;
            (group, rest) = rest.split_at((2..=rest.len()).take_while(fits).last().unwrap_or(1));
            sends.push(self.pay(*market, &front, group));
        }
        payouts.extend(stream::iter(sends).buffered(PARALLEL_TRANSACTIONS).concat().await);
        Ok(payouts)
    }

    /// What can be paid, and the payouts that cannot.
    async fn plan_payments(
        &self,
        market: &MarketView,
        claims: Vec<Claim>,
        missing: MissingAccounts,
    ) -> Result<(Vec<Payment>, Vec<Payout>)> {
        let (caller, keys) = (self.owner()?, &market.keys);
        let holders: Vec<_> = claims.iter().map(|claim| self.holder(keys, claim.owner)).collect();
        let addresses: Vec<_> =
            holders.iter().flat_map(|holder| [holder.cash_account, holder.token_account]).collect();
        let accounts = self.connection.accounts(&addresses).await?;

        let (mut payments, mut unpaid) = (Vec::new(), Vec::new());
        for (index, claim) in claims.into_iter().enumerate() {
            let missing = if claim.owner == caller { MissingAccounts::Create } else { missing };
            let remedy = self.remedy(market, &claim.owner, missing)?;
            let (holder, fetched) = (holders[index], &accounts[2 * index..][..2]);
            let mut route =
                self.route_through(keys, holder, fetched, assets_in(claim.amounts), remedy).await?;
            let mut left = claim;
            if let Some(assets) = route.assets {
                route.setup.push(match claim.source {
                    ClaimSource::Position => keys.claim(caller, &route.holder, assets),
                    ClaimSource::Order(order) => keys.claim_order(caller, &route.holder, order, assets),
                });
                let amounts = claim.amounts.only(assets);
                left.amounts -= amounts;
                payments.push(Payment {
                    claim: Claim { amounts, ..claim },
                    instructions: route.setup,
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

    /// Sends the payments together and, if that is refused, one by one.
    async fn pay(&self, market: Pubkey, front: &Front, group: &[Payment]) -> Vec<Payout> {
        let together = self.pay_together(market, front, group).await;
        if group.len() == 1 || !matches!(together.result, Err(Error::Refused(_))) {
            return vec![together];
        }
        let mut payouts = Vec::new();
        for alone in group.chunks(1) {
            payouts.push(self.pay_together(market, front, alone).await);
        }
        payouts
    }

    async fn pay_together(&self, market: Pubkey, front: &Front, group: &[Payment]) -> Payout {
        let result = self.send_with_headroom(&transaction(front, group), front.headroom).await;
        Payout { market, claims: group.iter().map(|payment| payment.claim).collect(), result }
    }
}

fn transaction(front: &Front, payments: &[Payment]) -> Vec<Instruction> {
    let mut instructions = front.before(payments.iter().flat_map(|payment| payment.instructions.clone()));
    for closing in payments.iter().flat_map(|payment| &payment.cleanup) {
        if !instructions.contains(closing) {
            instructions.push(closing.clone());
        }
    }
    instructions
}
