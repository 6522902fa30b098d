//! A wallet in one market, and the token accounts that it uses there.

use anyhow::{Context, Result};
use clap::Args;
use lastcall_client::{
    Client, Error, MarketView, Warning,
    engine::{Fill, Lots, Side},
};
use solana_sdk::pubkey::Pubkey;

use crate::{
    input::{MarketName, Quantity},
    output::{Record, pool_name},
    session::Session,
    shortage,
    units::Units,
};

#[derive(Args, Default)]
pub struct TokenAccounts {
    /// Use this account for cash, instead of the associated one
    #[arg(long, value_name = "ADDRESS")]
    pub cash_account: Option<Pubkey>,
    /// Use this account for tokens, instead of the associated one
    #[arg(long, value_name = "ADDRESS")]
    pub token_account: Option<Pubkey>,
}

/// A market that the wallet is about to act in.
pub struct Venue {
    pub client: Client,
    pub wallet: Pubkey,
    pub address: Pubkey,
    pub view: MarketView,
    pub units: Units,
    sol: Record,
}

impl TokenAccounts {
    pub fn apply(&self, mut client: Client, cash_mint: Pubkey, token_mint: Pubkey) -> Client {
        for (mint, account) in [(cash_mint, self.cash_account), (token_mint, self.token_account)] {
            if let Some(account) = account {
                client = client.with_token_account(mint, account);
            }
        }
        client
    }

    /// Tells of wrapping, if there will be any.
    pub fn describe_sol(&self, units: &Units) -> Record {
        let assets = [(units.cash, self.cash_account), (units.token, self.token_account)];
        let wraps = assets.iter().any(|(unit, account)| unit.mint.is_native() && account.is_none());
        Record::new()
            .with("wraps_sol", wraps.then_some(true))
            .remark("change and proceeds come as SOL, or stay in your wrapped account if you have one")
    }

    pub fn first_given(&self) -> Option<&'static str> {
        self.cash_account.map(|_| "--cash-account").or(self.token_account.map(|_| "--token-account"))
    }
}

impl Venue {
    pub async fn enter(client: Client, market: &MarketName, accounts: &TokenAccounts) -> Result<Self> {
        let view = market.view(&client).await?;
        let units = Units::fetch(&client, &view.account).await?;
        let client = accounts.apply(client, view.keys.cash_mint.address, view.keys.token_mint.address);
        let (wallet, address, sol) = (client.owner()?, view.keys.market, accounts.describe_sol(&units));
        Ok(Self { client, wallet, address, view, units, sol })
    }

    /// Opens a preview. Anyone can use any name, so it shows the mints too.
    pub fn heading(&self) -> Record {
        Record::new()
            .with("market", self.address)
            .with("name", self.view.account.name())
            .with("pool", pool_name(self.view.pool_kind()))
            .with("token_mint", self.view.keys.token_mint.address)
            .with("cash_mint", self.view.keys.cash_mint.address)
            .and(self.units.describe_scales())
            .and(self.sol.clone())
    }

    /// Opens a result.
    pub fn result(&self) -> Record {
        Record::new().with("market", self.address).and(self.units.describe_scales())
    }

    /// `all` is every whole lot in the token account in use.
    pub async fn lots_to_sell(&self, quantity: &Quantity) -> Result<Lots> {
        if let Quantity::Exactly(tokens) = quantity {
            return self.units.read_lots(tokens);
        }
        let held = self.client.spendable(&self.view.keys, &self.wallet).await?.tokens;
        let lots = self.view.engine.state.params.whole_lots(held);
        if lots.is_zero() {
            let (mint, needed) = (self.units.token.mint.address, self.units.lot_size.0);
            let lacking = Err(Error::InsufficientFunds { mint, needed, held: held.0 });
            return self.explained(lacking).await.context("there is not one lot to sell");
        }
        Ok(lots)
    }

    /// Warns of what `fill` takes from the wallet's own orders, and a buyer of what can befall the tickets.
    pub async fn vet_trade(&self, session: &Session, side: Side, fill: &Fill) -> Result<Record> {
        if side == Side::Buy {
            session.warn(self.client.ticket_warnings(&self.view.keys.token_mint.address).await?);
        }
        let own = Some(self.view.own_lots_in(&self.wallet, side, fill)).filter(|lots| !lots.is_zero());
        session.warn(own.map(|_| Warning::TradesWithSelf));
        Ok(Record::new().with("tokens_with_yourself", own.map(|lots| self.units.lots(lots))))
    }

    pub async fn explained<T>(&self, result: Result<T, Error>) -> Result<T> {
        shortage::explained(result, &self.client, &self.units).await
    }
}
