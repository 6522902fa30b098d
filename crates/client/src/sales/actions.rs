//! A sale's life: opening, repricing, collecting, ending and closing.

use lastcall_engine::{Amounts, Assets, Side, Tokens};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use super::{SaleKeys, SaleTerms, SaleView};
use crate::{
    BoxOfficeError, Client, Error, LastcallError, Result, Warning,
    exchange::{
        Holder, MarketKeys, MissingAccounts, Outcome,
        cranking::{Plan, clear_first},
        funding::Outlay,
        receiving::{MayCreate, Route, assets_in},
    },
};

/// Fewer lapsed bids than this cannot stop a reprice, which prunes them as it goes.
const LAPSED_WORTH_CLEARING: u32 = 100;
/// The bids whose fills fit in a log beside the cancelling and placing of the most rungs.
const BIDS_IN_A_REPRICE: u32 = 32;
const NOTHING_TO_REPRICE: [BoxOfficeError; 2] = [BoxOfficeError::AlreadyRepriced, BoxOfficeError::SaleOver];

impl Client {
    /// Puts the wallet's tickets on sale on a market that exists. [`Self::create_event`] makes the market too.
    pub async fn open_sale(&self, market: &Pubkey, terms: SaleTerms) -> Result<(SaleKeys, Outcome)> {
        terms.check().map_err(Error::SaleRule)?;
        self.check_box_office().await?;
        let view = self.market(market).await?;
        let keys = SaleKeys::derive(self.box_office, &view.keys, self.owner()?);
        if !self.sales_at(&[keys.sale]).await?.is_empty() {
            return Err(Error::SaleExists(keys.sale));
        }
        Warning::of_sale(&terms, view.engine.state.params.reserve_price).into_iter().for_each(Warning::log);
        let opened = self.act_from(view, |view| async move {
            let params = &view.engine.state.params;
            if view.now >= params.retrieval {
                return Err(Error::Rule(LastcallError::TradingClosed));
            }
            self.open_sale_instructions(&view.keys, terms, params.lot_size).await
        });
        Ok((keys, opened.await?))
    }

    /// Places the unsold tickets at this period's prices. It costs the wallet only the fee.
    ///
    /// A crowd of resting bids takes several transactions, so that each one's log lists its fills. After an error, the
    /// work so far is kept, and the sale can be repriced again.
    pub async fn reprice(&self, sale: &Pubkey) -> Result<Outcome> {
        let mut view = self.sale(sale).await?;
        let mut done = self.reprice_once(view.clone()).await?;
        while meets_a_crowd(&view) {
            let unsold = view.account.unsold;
            view = self.sale(sale).await?;
            if !view.account.cut_short || view.account.unsold == unsold {
                break;
            }
            done = match self.reprice_once(view.clone()).await {
                Ok(next) => done.followed_by(next),
                // Someone else has finished it, or its time is up.
                Err(error)
                    if error.sale_reason().is_some_and(|reason| NOTHING_TO_REPRICE.contains(&reason)) =>
                {
                    break;
                }
                Err(error) => return Err(error),
            };
        }
        Ok(done)
    }

    async fn reprice_once(&self, view: SaleView) -> Result<Outcome> {
        let caller = self.owner()?;
        self.act_on_sale(view, |view| async move {
            let market = view.market.as_ref().filter(|_| !view.is_over());
            let market = market.ok_or(Error::SaleRule(BoxOfficeError::SaleOver))?;
            require(view.account.can_reprice(view.now), BoxOfficeError::AlreadyRepriced)?;
            let mut plan = clear_first(market, &market.clearings(Side::Buy, LAPSED_WORTH_CLEARING));
            plan.instructions.push(view.keys.reprice_up_to(caller, BIDS_IN_A_REPRICE));
            Ok(plan)
        })
        .await
    }

    /// Pays the organiser the proceeds, and the leftovers of a sale that is over. Where only one of the two can be
    /// paid, it is. It also recovers what lies in other token accounts of the sale's, a transaction for each.
    pub async fn collect_sale(
        &self,
        sale: &Pubkey,
        assets: Assets,
        missing: MissingAccounts,
    ) -> Result<Vec<Outcome>> {
        let (caller, view) = (self.owner()?, self.sale(sale).await?);
        let (keys, mut outcomes) = (view.keys, Vec::new());
        let strays = self.stray_accounts(&keys, assets, true).await?;
        if !view.collectable().only(assets).is_zero() {
            let collected = self.act_on_sale(view, |view| async move {
                let mut route = self
                    .route_to_organiser(&keys, assets_in(view.collectable().only(assets)), missing)
                    .await?;
                let payable =
                    route.assets.map(|payable| if payable == Assets::Both { assets } else { payable });
                route.obstacle = route.obstacle.filter(|_| payable.is_none());
                Ok(route.then(|to| keys.collect(caller, to, payable.unwrap_or(assets)))?.into())
            });
            outcomes.push(collected.await?);
        }
        for stray in strays {
            match self.recover_one(&keys, &stray, missing).await {
                Err(Error::CannotPay { .. }) if !outcomes.is_empty() => {}
                recovered => outcomes.push(recovered?),
            }
        }
        require(!outcomes.is_empty(), BoxOfficeError::NothingToCollect)?;
        Ok(outcomes)
    }

    /// Takes the unsold tickets off the book for good, and collects. The wallet must be the organiser.
    pub async fn end_sale(&self, sale: &Pubkey, assets: Assets) -> Result<Outcome> {
        self.act_on_sale(self.sale(sale).await?, |view| async move {
            require(self.is_wallet(&view.keys.organiser), BoxOfficeError::NotOrganiser)?;
            require(!view.is_over(), BoxOfficeError::SaleOver)?;
            // Whatever is sold before this lands turns tickets into cash, so both accounts must be ready.
            let route = self.route_to_organiser(&view.keys, Some(assets), MissingAccounts::Create).await?;
            Ok(route.then(|to| view.keys.end(to, assets))?.into())
        })
        .await
    }

    /// Collects everything from a sale that is over, and returns its rent to the organiser.
    pub async fn close_sale(&self, sale: &Pubkey, missing: MissingAccounts) -> Result<Vec<Outcome>> {
        let (caller, view) = (self.owner()?, self.sale(sale).await?);
        require(view.is_over(), BoxOfficeError::SaleNotOver)?;
        let mut outcomes = Vec::new();
        for stray in self.stray_accounts(&view.keys, Assets::Both, true).await? {
            outcomes.push(self.recover_one(&view.keys, &stray, missing).await?);
        }
        let closed = self.act_on_sale(view, |view| async move {
            let route = self.route_to_organiser(&view.keys, assets_in(view.collectable()), missing).await?;
            Ok(route.then(|to| view.keys.close(caller, to))?.into())
        });
        outcomes.push(closed.await?);
        Ok(outcomes)
    }

    /// The instructions that open the wallet's sale, if the wallet holds the tickets.
    pub(crate) async fn open_sale_instructions(
        &self,
        market: &MarketKeys,
        terms: SaleTerms,
        lot_size: Tokens,
    ) -> Result<Vec<Instruction>> {
        let keys = SaleKeys::derive(self.box_office, market, self.owner()?);
        let tickets = Amounts::of_tokens(Tokens(terms.seats.0.saturating_mul(lot_size.0)));
        // The organiser gets an account for the proceeds, so that a keeper can deliver them. Not for SOL, which would
        // then stay wrapped.
        let proceeds = (!keys.cash_mint.is_native()).then_some(Assets::Cash);
        let route = self.funded_route(market, Outlay { quoted: tickets, bound: tickets }, proceeds).await?;
        route.then(|organiser| keys.open(organiser.token_account, terms))
    }

    pub(super) async fn route_to_organiser(
        &self,
        keys: &SaleKeys,
        due: Option<Assets>,
        missing: MissingAccounts,
    ) -> Result<Route> {
        let owner = keys.organiser;
        let [cash_account, token_account] =
            [keys.cash_mint, keys.token_mint].map(|mint| self.account_for(&mint, &owner));
        let creates = missing == MissingAccounts::Create || self.is_wallet(&owner);
        let may_create = if creates { MayCreate::AssociatedAccount } else { MayCreate::Nothing };
        self.route(keys.vaults(), Holder { owner, cash_account, token_account }, due, may_create).await
    }

    /// Sends what `build` makes of the sale, with a crank in front if its market is there and one is due.
    async fn act_on_sale<F>(&self, mut sale: SaleView, build: impl Fn(SaleView) -> F) -> Result<Outcome>
    where
        F: Future<Output = Result<Plan>>,
    {
        match sale.market.take() {
            Some(market) => {
                self.act_from(market, |market| {
                    build(SaleView { now: market.now, market: Some(market), ..sale.clone() })
                })
                .await
            }
            None => self.send(&build(sale).await?.instructions).await,
        }
    }
}

/// Whether there are enough bids to cut a reprice short.
fn meets_a_crowd(sale: &SaleView) -> bool {
    let mut bids = sale.market.iter().flat_map(|market| market.live_orders(Side::Buy));
    bids.nth(BIDS_IN_A_REPRICE as usize).is_some()
}

fn require(condition: bool, refusal: BoxOfficeError) -> Result<()> {
    if condition { Ok(()) } else { Err(Error::SaleRule(refusal)) }
}
