//! Finding sales, and reading one with its market.

use lastcall_engine::{Amounts, Cash, Tokens};
use solana_sdk::{account::Account, pubkey::Pubkey, signature::Signature};

use super::{ListedSale, Sale, SaleEvents, SaleKeys, SaleView, decode_sale};
use crate::{
    Client, Error, Result,
    box_office_account::BoxOfficeAccount,
    exchange::{MarketKeys, MarketView},
};

/// Where a Sale account has its organiser: after the discriminator, the version, the bump and the market.
const ORGANISER_OFFSET: usize = 8 + 2 + 32;

impl Client {
    /// Where an organiser's sale on a market is. A market's event is its creator's sale.
    pub fn sale_address(&self, market: &Pubkey, organiser: &Pubkey) -> Pubkey {
        SaleKeys::address(&self.box_office, market, organiser)
    }

    /// Every sale in a format that this client knows, or one organiser's, the soonest retrieval first.
    pub async fn sales(&self, organiser: Option<&Pubkey>) -> Result<Vec<ListedSale>> {
        let by_organiser = organiser.map(|organiser| (ORGANISER_OFFSET, organiser.as_ref()));
        let accounts =
            self.accounts_in_format::<Sale>(&self.box_office, Sale::FORMAT_VERSION, by_organiser).await?;
        let listed = accounts.into_iter().map(|(address, account)| self.listed_sale(&address, Some(account)));
        let mut sales = existing(listed)?;
        sales.sort_by_key(|sale| (sale.account.retrieval, sale.keys.sale));
        Ok(sales)
    }

    /// The sales that exist at these addresses. It works on a node that will not list a program's accounts.
    pub async fn sales_at(&self, addresses: &[Pubkey]) -> Result<Vec<ListedSale>> {
        let accounts = self.connection.accounts(addresses).await?;
        let listed =
            addresses.iter().zip(accounts).map(|(address, account)| self.listed_sale(address, account));
        existing(listed)
    }

    /// A sale, its two token accounts and its market, as they were at one moment.
    pub async fn sale(&self, address: &Pubkey) -> Result<SaleView> {
        let account = self.connection.expected_accounts(&[*address]).await?.pop().flatten();
        let keys = self.listed_sale(address, account)?.keys;
        let own = keys.holder(keys.sale);
        let (snapshot, clock, accounts) =
            self.read_beside(&keys.market, &[keys.sale, own.cash_account, own.token_account]).await?;
        let held = Amounts {
            cash: Cash(keys.cash_mint.balance(accounts[1].as_ref())),
            tokens: Tokens(keys.token_mint.balance(accounts[2].as_ref())),
        };
        let market = snapshot.map(|snapshot| {
            MarketView::new(MarketKeys::of(self.program_id, keys.market, &snapshot.account), snapshot, &clock)
        });
        let lamports = accounts[0].as_ref().map_or(0, |sale| sale.lamports);
        let account = self.listed_sale(address, accounts.into_iter().next().flatten())?.account;
        Ok(SaleView { keys, account, market, held, now: clock.unix_timestamp, lamports })
    }

    /// What the box office logged in a transaction that has landed. A node that fails gives an incomplete list.
    pub async fn sale_events(&self, signature: &Signature) -> SaleEvents {
        let landed = self.connection.transaction(signature).await.ok().flatten();
        let logs = landed.filter(|landed| landed.succeeded).map(|landed| landed.logs);
        SaleEvents::from_logs(&self.box_office, &logs.unwrap_or_default())
    }

    fn listed_sale(&self, address: &Pubkey, account: Option<Account>) -> Result<ListedSale> {
        let (address, box_office) = (*address, self.box_office);
        let account = account.filter(|account| account.owner == box_office);
        let account = account.ok_or(Error::NoSale { address, box_office })?;
        let account = decode_sale(&account.data).map_err(|error| error.at(address))?;
        Ok(ListedSale { keys: SaleKeys::of(box_office, self.program_id, address, &account), account })
    }
}

fn existing(sales: impl Iterator<Item = Result<ListedSale>>) -> Result<Vec<ListedSale>> {
    sales.filter(|sale| !matches!(sale, Err(Error::NoSale { .. }))).collect()
}
