//! A wallet in the market that a command acts on.

use anyhow::{Context, Result};
use lastcall_client::{
    Client, Error, MarketView, Warning,
    engine::{Fill, Lots, Side},
};
use solana_sdk::pubkey::Pubkey;

use super::{asset_flags::TokenAccounts, shortage};
use crate::{
    input::{MarketName, Quantity},
    output::{Record, pool_name},
    session::Session,
    units::Units,
};

/// A market that the wallet is about to act in.
pub struct MarketContext {
    pub client: Client,
    pub wallet: Pubkey,
    pub address: Pubkey,
    pub view: MarketView,
    pub units: Units,
    /// What a preview says of wrapping SOL.
    sol_note: Record,
}

impl MarketContext {
    pub async fn load(session: &Session, market: &MarketName, accounts: &TokenAccounts) -> Result<Self> {
        let client = session.signer()?;
        let view = market.view(&client).await?;
        let units = Units::fetch(&client, &view.account).await?;
        let client = accounts.apply(client, view.keys.cash_mint.address, view.keys.token_mint.address);
        let wallet = client.owner()?;
        let sol_note = accounts.describe_sol(&units);
        Ok(Self { client, wallet, address: view.keys.market, view, units, sol_note })
    }

    /// [`Session::confirm`], at the priority fee of this market's accounts.
    pub async fn confirm(&self, session: &Session, preview: Record, question: &str) -> Result<()> {
        session.confirm(&self.client, &self.view.keys.state_accounts(), preview, question).await
    }

    /// The first fields of a preview. Anyone can use any name, so they show the mints too.
    pub fn heading(&self) -> Record {
        Record::new()
            .with("market", self.address)
            .with("name", self.view.account.name())
            .with("pool", pool_name(self.view.pool_kind()))
            .with("token_mint", self.view.keys.token_mint.address)
            .with("cash_mint", self.view.keys.cash_mint.address)
            .and(self.units.describe_scales())
            .and(self.sol_note.clone())
    }

    /// The first fields of a result.
    pub fn result(&self) -> Record {
        Record::new().with("market", self.address).and(self.units.describe_scales())
    }

    /// The lots that a seller typed. `all` is every whole lot in the token account in use.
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

    /// [`shortage::explained`], for this wallet and market.
    pub async fn explained<T>(&self, result: Result<T, Error>) -> Result<T> {
        shortage::explained(result, &self.client, &self.units).await
    }
}
