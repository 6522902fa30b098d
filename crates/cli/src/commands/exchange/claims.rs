//! `claim`, `cancel` and `deliver`. Each may take several transactions, and reports every one.

use anyhow::{Context, Result, bail};
use clap::Args;
use lastcall_client::{
    Claim, ClaimSource, Error, Holder, LastcallError, MissingAccounts, OpenOrder, Payout, engine::Assets,
};
use solana_sdk::pubkey::Pubkey;

use super::{
    asset_flags::{Asset, TokenAccounts, assets},
    claim_report::{Report, Rows, order_id},
    context::MarketContext,
    upkeep::RentOptions,
};
use crate::{input::MarketName, session::Session};

#[derive(Args)]
pub struct TakeClaims {
    /// The market's address, or the start of it [default: every market]
    market: Option<MarketName>,
    /// Only this order
    #[arg(long, value_name = "ID", requires = "market")]
    order: Option<u64>,
    /// Take one asset, and leave the other for later
    #[arg(long, value_name = "ASSET")]
    only: Option<Asset>,
    #[command(flatten)]
    accounts: TokenAccounts,
}

#[derive(Args)]
pub struct Cancel {
    /// The market's address, or the start of it
    market: MarketName,
    /// Their ids, as `lastcall orders` shows them
    #[arg(required_unless_present = "all")]
    orders: Vec<u64>,
    /// All your resting orders in this market
    #[arg(long, conflicts_with = "orders")]
    all: bool,
    /// Take one asset, and leave the other for later
    #[arg(long, value_name = "ASSET")]
    only: Option<Asset>,
    #[command(flatten)]
    accounts: TokenAccounts,
}

#[derive(Args)]
pub struct Deliver {
    /// The market's address, or the start of it
    market: MarketName,
    /// Only this owner's claims [default: everyone's]
    #[arg(long, value_name = "ADDRESS")]
    owner: Option<Pubkey>,
    /// Pay cash into this account of the owner's; only the creator may, after expiry
    #[arg(long, value_name = "ADDRESS", requires = "owner", conflicts_with = "pay_rent")]
    cash_account: Option<Pubkey>,
    /// Pay tokens into this account of the owner's; only the creator may, after expiry
    #[arg(long, value_name = "ADDRESS", requires = "owner", conflicts_with = "pay_rent")]
    token_account: Option<Pubkey>,
    #[command(flatten)]
    rent: RentOptions,
}

impl TakeClaims {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let mut report = Report::new(Rows::ByMarket);
        for market in self.markets(session).await? {
            let context = match MarketContext::load(session, &market, &self.accounts).await {
                Ok(context) => context,
                Err(error) => return report.stop(session, error),
            };
            match self.collect(&context).await {
                Ok(payouts) => report.add(&context, payouts),
                Err(error) => return report.stop(session, error.into()),
            }
        }
        report.finish(session)
    }

    async fn markets(&self, session: &Session) -> Result<Vec<MarketName>> {
        if let Some(market) = &self.market {
            return Ok(vec![market.clone()]);
        } else if self.accounts.cash_account.or(self.accounts.token_account).is_some() {
            bail!("a token account is for one mint, so name the market too");
        }
        let owner = session.owner_or_wallet(None)?;
        let markets = session.reader().portfolio(&owner).await?.into_iter().map(|stake| stake.market);
        Ok(markets
            .filter(|view| !view.claims_of(&owner).is_empty())
            .map(|view| view.keys.market.into())
            .collect())
    }

    async fn collect(&self, context: &MarketContext) -> Result<Vec<Payout>, Error> {
        let MarketContext { client, address, wallet, view, .. } = context;
        if let Some(id) = self.order {
            own_order(context, id)?;
        }
        let is_chosen =
            |claim: &Claim| claim.owner == *wallet && self.order.is_none_or(|id| order_id(claim) == Some(id));
        if self.only.is_none() {
            return client.deliver(address, is_chosen, MissingAccounts::Create).await;
        }
        let (assets, claims) = (assets(self.only), view.claims().into_iter().filter(is_chosen));
        let (mut orders, mut position) = (Vec::new(), None);
        for claim in claims.map(|claim| Claim { amounts: claim.amounts.only(assets), ..claim }) {
            match claim.source {
                _ if claim.amounts.is_zero() => {}
                ClaimSource::Order(order) => orders.push(order),
                ClaimSource::Position => position = Some(claim),
            }
        }
        let mut payouts = client.claim_orders(address, &orders, assets).await?;
        if let Some(claim) = position {
            let result = client.claim(address, assets).await;
            payouts.insert(0, Payout { market: *address, claims: vec![claim], result });
        }
        Ok(payouts)
    }
}

impl Cancel {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = MarketContext::load(session, &self.market, &self.accounts).await?;
        let mut orders = Vec::new();
        for id in &self.orders {
            orders.push(own_order(&context, *id).with_context(|| format!("order {id}"))?);
        }
        let (assets, mut report) = (assets(self.only), Report::new(Rows::ByMarket));
        if self.all {
            let resting =
                context.view.orders_of(&context.wallet).into_iter().filter(|order| !order.resting.is_zero());
            let resting: Vec<_> = resting.map(|order| order.reference).collect();
            report.add(&context, context.client.cancel_orders(&context.address, &resting, assets).await?);
        }
        let mut engine = context.view.engine.clone();
        for order in orders {
            let expected =
                engine.cancel(context.wallet.as_array(), order.reference, assets, context.view.now);
            let source = ClaimSource::Order(order.reference);
            let claim = Claim {
                owner: context.wallet,
                source,
                amounts: expected.unwrap_or_default(),
                is_final: true,
            };
            let result = context.client.cancel_order(&context.address, order.reference, assets).await;
            report.add(&context, vec![Payout { market: context.address, claims: vec![claim], result }]);
        }
        report.finish(session)
    }
}

impl Deliver {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = MarketContext::load(session, &self.market, &TokenAccounts::default()).await?;
        let is_chosen = |claim: &Claim| self.owner.is_none_or(|owner| claim.owner == owner);
        let claims: Vec<Claim> = context.view.claims().into_iter().filter(is_chosen).collect();
        let payouts = if self.cash_account.or(self.token_account).is_some() {
            self.deliver_elsewhere(&context, claims).await?
        } else {
            let missing = self.rent.agree(session, &context, claims.len()).await?;
            context.client.deliver(&context.address, is_chosen, missing).await?
        };
        let mut report = Report::new(Rows::ByOwner);
        report.add(&context, payouts);
        report.finish(session)
    }

    async fn deliver_elsewhere(&self, context: &MarketContext, claims: Vec<Claim>) -> Result<Vec<Payout>> {
        let MarketContext { client, address, wallet, view, .. } = context;
        if *wallet != view.keys.creator || view.now < view.engine.state.params.expiry {
            bail!("only the market's creator, after expiry, may choose another of an owner's token accounts");
        }
        client.crank(address).await?;
        let mut payouts = Vec::new();
        for claim in claims {
            let associated = view.keys.holder(claim.owner);
            let holder = Holder {
                cash_account: self.cash_account.unwrap_or(associated.cash_account),
                token_account: self.token_account.unwrap_or(associated.token_account),
                ..associated
            };
            let instruction = match claim.source {
                ClaimSource::Position => view.keys.claim(*wallet, &holder, Assets::Both),
                ClaimSource::Order(order) => view.keys.claim_order(*wallet, &holder, order, Assets::Both),
            };
            payouts.push(Payout {
                market: *address,
                claims: vec![claim],
                result: client.send(&[instruction]).await,
            });
        }
        Ok(payouts)
    }
}

pub(super) fn own_order(context: &MarketContext, id: u64) -> Result<OpenOrder, Error> {
    match context.view.order(id) {
        None => Err(Error::Rule(LastcallError::OrderNotFound)),
        Some(order) if order.owner != context.wallet => Err(Error::Rule(LastcallError::NotOrderOwner)),
        Some(order) => Ok(order),
    }
}
