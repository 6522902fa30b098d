//! One call for each of the program's instructions. Each first tries the action on the fetched market,
//! so most refusals cost nothing and come with their cause.

use lastcall_engine::{
    Amounts, Assets, DepositRequest, ExitRequest, Exponent, FloorRequest, OrderRef, OrderRequest, Side,
    Terms, Trade,
};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use super::{Client, MissingAccounts, Outcome, receiving::assets_in};
use crate::{Error, Holder, MarketKeys, MarketView, Result};

#[derive(Clone, Debug)]
pub struct NewMarket {
    pub name: String,
    pub cash_mint: Pubkey,
    pub token_mint: Pubkey,
    /// Start from [`crate::defaults::terms`].
    pub terms: Terms,
    /// Tells apart the markets of one creator, and fixes the address. Random if left out.
    pub id: Option<u64>,
}

impl Client {
    /// Returns the new market's address.
    pub async fn create_market(&self, new: &NewMarket) -> Result<(Pubkey, Outcome)> {
        let (cash, tokens) = (self.mint(&new.cash_mint).await?, self.mint(&new.token_mint).await?);
        let id = new.id.unwrap_or_else(rand::random);
        let keys = MarketKeys::derive(self.program_id, self.owner()?, id, cash.mint, tokens.mint);
        Ok((keys.market, self.send(&[keys.create_market(&new.name, new.terms)]).await?))
    }

    /// Buys, sells or spends. [`crate::defaults::bounded_trade`] holds a trade to its quote.
    pub async fn trade(&self, market: &Pubkey, trade: &Trade) -> Result<Outcome> {
        self.act(market, |mut view| async move {
            let paid = view.engine.trade(trade, view.now)?.paid;
            self.check_funds(&view, paid).await?;
            self.receiving(&view, Some(proceeds(trade.side())), |holder| view.keys.trade(holder, *trade))
                .await
        })
        .await
    }

    /// Also creates the token account for the order's proceeds, so that a keeper can deliver them.
    pub async fn place_order(&self, market: &Pubkey, request: &OrderRequest) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let paid = view.engine.place(owner.as_array(), request, view.now)?.traded.paid;
            self.check_funds(&view, paid).await?;
            let place = |holder: &Holder| view.keys.place_order(holder, owner, *request);
            self.receiving(&view, Some(proceeds(request.side)), place).await
        })
        .await
    }

    /// Ends an order, and takes its escrow and what it is owed.
    pub async fn cancel_order(&self, market: &Pubkey, order: OrderRef, assets: Assets) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let due = assets_in(view.engine.cancel(owner.as_array(), order, assets, view.now)?);
            self.receiving(&view, due, |holder| view.keys.cancel_order(holder, order, assets)).await
        })
        .await
    }

    pub async fn claim_order(&self, market: &Pubkey, order: OrderRef, assets: Assets) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let due = assets_in(view.engine.claim_order(owner.as_array(), order, assets, view.now)?);
            self.receiving(&view, due, |holder| view.keys.claim_order(owner, holder, order, assets)).await
        })
        .await
    }

    /// Joins the pool or, with the cheaper `top_up` instruction, adds to the wallet's position.
    pub async fn deposit(&self, market: &Pubkey, request: &DepositRequest) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            // A position that is leaving may be gone by the time this lands, and only `deposit` works then too.
            let stays =
                view.position(&owner).is_some_and(|position| position.providing && position.exit.is_none());
            let paid = view.engine.deposit(owner.as_array(), request, view.now)?.paid;
            self.check_funds(&view, paid).await?;
            let (keys, holder) = (&view.keys, self.holder(&view.keys, owner));
            Ok(vec![if stays {
                keys.top_up(&holder, *request)
            } else {
                keys.deposit(&holder, owner, *request)
            }])
        })
        .await
    }

    pub async fn vote(&self, market: &Pubkey, vote: Exponent) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            view.engine.vote(owner.as_array(), vote, view.now)?;
            Ok(vec![view.keys.vote(owner, vote)])
        })
        .await
    }

    /// Make the request with [`crate::defaults::floor_request`].
    pub async fn set_floor(&self, market: &Pubkey, request: &FloorRequest) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            view.engine.set_floor(owner.as_array(), request, view.now)?;
            Ok(vec![view.keys.set_floor(owner, owner, *request)])
        })
        .await
    }

    /// Removes or liquidates at the next boundary. Make the request with [`crate::defaults::exit_request`].
    pub async fn request_exit(&self, market: &Pubkey, request: &ExitRequest) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            view.engine.request_exit(owner.as_array(), request, view.now)?;
            Ok(vec![view.keys.request_exit(owner, *request)])
        })
        .await
    }

    /// Withdraws the wallet's exit.
    pub async fn stay(&self, market: &Pubkey) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            view.engine.stay(owner.as_array(), view.now)?;
            Ok(vec![view.keys.stay(owner)])
        })
        .await
    }

    /// Takes what the wallet's position is owed. [`Self::claim_all`] includes its orders.
    pub async fn claim(&self, market: &Pubkey, assets: Assets) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let due = assets_in(view.engine.claim(owner.as_array(), assets, view.now)?.paid);
            self.receiving(&view, due, |holder| view.keys.claim(owner, holder, assets)).await
        })
        .await
    }

    /// Closes a market that owes nothing. Its rent, and any dust in its vaults, go to its creator.
    pub async fn close_market(&self, market: &Pubkey, missing: MissingAccounts) -> Result<Outcome> {
        let caller = self.owner()?;
        self.act(market, |view| async move {
            view.engine.check_closable()?;
            let keys = &view.keys;
            let left = self.amounts_in(keys, [keys.cash_vault, keys.token_vault]).await?;
            let missing = if caller == keys.creator { MissingAccounts::Create } else { missing };
            let route = self.route(&view, keys.creator, assets_in(left), missing).await?;
            route.then(|creator| keys.close_market(caller, creator))
        })
        .await
    }

    async fn check_funds(&self, market: &MarketView, needed: Amounts) -> Result<()> {
        let (keys, held) = (&market.keys, self.balances(&market.keys, &self.owner()?).await?);
        let assets =
            [(keys.cash_mint, needed.cash.0, held.cash.0), (keys.token_mint, needed.tokens.0, held.tokens.0)];
        match assets.into_iter().find(|(_, needed, held)| needed > held) {
            Some((mint, needed, held)) => Err(Error::InsufficientFunds { mint: mint.address, needed, held }),
            None => Ok(()),
        }
    }

    /// An instruction that pays the wallet, after whatever creates its token accounts.
    async fn receiving(
        &self,
        market: &MarketView,
        due: Option<Assets>,
        instruction: impl FnOnce(&Holder) -> Instruction,
    ) -> Result<Vec<Instruction>> {
        self.route(market, self.owner()?, due, MissingAccounts::Create).await?.then(instruction)
    }
}

fn proceeds(side: Side) -> Assets {
    if side == Side::Buy { Assets::Tokens } else { Assets::Cash }
}
