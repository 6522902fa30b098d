//! Fetching markets, and what a wallet has in them.

use std::{collections::BTreeSet, mem::offset_of};

use anchor_lang::Discriminator;
use lastcall::state::{Book, FORMAT_VERSION, Market, Provider};
use lastcall_engine::{Amounts, Cash, Fill, Price, Queue, Standing, Tokens, Trade, defaults::entry_price};
use solana_sdk::{account::Account, clock::Clock, pubkey::Pubkey, sysvar};

use super::{
    Holder, MarketKeys, MarketView, OpenOrder, Snapshot, decode_market, decode_provider,
    keys::provider_address, snapshot::decode_book,
};
use crate::{Client, Connection, Error, Result, rpc::is_too_large};

const DISCRIMINATOR_BYTES: usize = 8;
const MAX_PIECEMEAL_READS: u32 = 8;

/// A market's own account, without its tables.
#[derive(Clone, Debug)]
pub struct ListedMarket {
    pub keys: MarketKeys,
    pub account: Market,
}

/// What one wallet has in one market.
#[derive(Clone, Debug)]
pub struct Stake {
    pub market: MarketView,
    pub position: Option<Standing>,
    pub orders: Vec<OpenOrder>,
}

impl Client {
    /// The whole market as it was at one moment, and the chain's clock.
    pub async fn market(&self, address: &Pubkey) -> Result<MarketView> {
        let wallet = self.owner().ok();
        let provider = wallet.map(|wallet| provider_address(&self.program_id, address, &wallet));
        let (snapshot, clock, accounts) = self.snapshot_beside(address, provider.as_slice()).await?;
        let view =
            MarketView::new(MarketKeys::of(self.program_id, *address, &snapshot.account), snapshot, &clock);
        let deposited = self.deposited(provider.zip(accounts.into_iter().next().flatten()))?;
        Ok(MarketView { wallet, deposited, ..view })
    }

    /// The mean price of anyone's deposits in a market. [`MarketView::entry_price`] has the wallet's own.
    pub async fn entry_price(&self, market: &MarketView, owner: &Pubkey) -> Result<Option<Price>> {
        let address = market.keys.provider(owner);
        let provider = Some(address).zip(self.connection.account(&address).await?);
        Ok(entry_price(&market.engine.state, self.deposited(provider)?))
    }

    /// The token accounts that this client uses for `owner`.
    pub(super) fn holder(&self, keys: &MarketKeys, owner: Pubkey) -> Holder {
        let account = |mint| self.account_for(mint, &owner);
        Holder { owner, cash_account: account(&keys.cash_mint), token_account: account(&keys.token_mint) }
    }

    /// The totals of the deposits in a fetched Provider account. Zero if there is none.
    fn deposited(&self, provider: Option<(Pubkey, Account)>) -> Result<Amounts> {
        let Some((address, account)) = provider.filter(|(_, it)| it.owner == self.program_id) else {
            return Ok(Amounts::ZERO);
        };
        Ok(decode_provider(&account.data).map_err(|error| error.at(address))?.deposited)
    }

    pub(crate) async fn snapshot(&self, address: &Pubkey) -> Result<(Snapshot, Clock)> {
        self.snapshot_beside(address, &[]).await.map(|(snapshot, clock, _)| (snapshot, clock))
    }

    async fn snapshot_beside(
        &self,
        address: &Pubkey,
        others: &[Pubkey],
    ) -> Result<(Snapshot, Clock, Vec<Option<Account>>)> {
        let mut read = self.read_beside(address, others).await?;
        // To a server that lags, a new market looks like one that has closed.
        if read.0.is_none() {
            self.connection.catch_up().await;
            read = self.read_beside(address, others).await?;
        }
        let (snapshot, clock, others) = read;
        Ok((
            snapshot.ok_or(Error::NoMarket { address: *address, program_id: self.program_id })?,
            clock,
            others,
        ))
    }

    /// A market unless it has closed, the clock and some other accounts, all from one slot if the node allows.
    pub(crate) async fn read_beside(
        &self,
        address: &Pubkey,
        others: &[Pubkey],
    ) -> Result<(Option<Snapshot>, Clock, Vec<Option<Account>>)> {
        let state = MarketKeys::state_accounts_of(&self.program_id, address);
        let rest = [others, &[sysvar::clock::ID]].concat();
        let mut accounts = match self.connection.accounts_at_once(&[&state[..], &rest].concat()).await? {
            Some(accounts) => accounts,
            None => [self.consistent_state(&state).await?, self.connection.accounts(&rest).await?].concat(),
        };
        let clock = Connection::read_clock(accounts.pop().flatten())?;
        let others = accounts.split_off(state.len());
        let ours = |account: Option<Account>| account.filter(|account| account.owner == self.program_id);
        let accounts: Option<Vec<Account>> = accounts.into_iter().map(ours).collect();
        let decode = |accounts: Vec<Account>| {
            Snapshot::read(&state, std::array::from_fn(|index| &accounts[index].data[..]))
        };
        Ok((accounts.map(decode).transpose()?, clock, others))
    }

    /// A market's state from a node that gives few accounts in a call. No table changes without the Market's event
    /// number, so tables that were read between two equal Markets belong together.
    async fn consistent_state(&self, state: &[Pubkey; 5]) -> Result<Vec<Option<Account>>> {
        if let Some(accounts) = self.connection.accounts_at_once(state).await? {
            return Ok(accounts);
        }
        for _ in 0..MAX_PIECEMEAL_READS {
            let mut accounts = self.connection.accounts(&[&state[..], &state[..1]].concat()).await?;
            if accounts.pop().as_ref() == accounts.first() {
                return Ok(accounts);
            }
        }
        let cause = "it gives fewer than 5 accounts in a call, and the market keeps changing between calls";
        Err(Error::BadResponse(cause.to_owned()))
    }

    /// Every market in a format that this client knows, the soonest retrieval first.
    pub async fn markets(&self) -> Result<Vec<ListedMarket>> {
        let mut markets = Vec::new();
        for (address, account) in self.accounts_of_kind::<Market>(None).await? {
            let account = decode_market(&account.data).map_err(|error| error.at(address))?;
            markets.push(ListedMarket { keys: MarketKeys::of(self.program_id, address, &account), account });
        }
        markets.sort_by_key(|market| (market.account.state.params.retrieval, market.keys.market));
        Ok(markets)
    }

    /// What the trade would fill now, to the atom. It needs no wallet.
    pub async fn quote(&self, market: &Pubkey, trade: &Trade) -> Result<Fill> {
        self.market(market).await?.quote(trade)
    }

    /// A wallet's positions and orders in all markets. Orders have no index by owner, so this reads every book.
    pub async fn portfolio(&self, owner: &Pubkey) -> Result<Vec<Stake>> {
        let mut addresses = BTreeSet::new();
        let by_owner = (DISCRIMINATOR_BYTES + offset_of!(Provider, owner), owner.as_ref());
        for (address, account) in self.accounts_of_kind::<Provider>(Some(by_owner)).await? {
            addresses.insert(decode_provider(&account.data).map_err(|error| error.at(address))?.market);
        }
        addresses.extend(self.markets_with_orders_of(owner).await?);

        let mut stakes = Vec::new();
        for address in &addresses {
            match self.market(address).await {
                Ok(market) => {
                    stakes.push(Stake {
                        position: market.position(owner),
                        orders: market.orders_of(owner),
                        market,
                    });
                }
                // The market closed between the two reads.
                Err(Error::NoMarket { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(stakes)
    }

    /// What `owner`'s token accounts hold of a market's two assets.
    pub async fn balances(&self, keys: &MarketKeys, owner: &Pubkey) -> Result<Amounts> {
        let holder = self.holder(keys, *owner);
        self.amounts_in(keys, [holder.cash_account, holder.token_account]).await
    }

    pub(super) async fn amounts_in(&self, keys: &MarketKeys, [cash, tokens]: [Pubkey; 2]) -> Result<Amounts> {
        let accounts = self.connection.accounts(&[cash, tokens]).await?;
        Ok(Amounts {
            cash: Cash(keys.cash_mint.balance(accounts[0].as_ref())),
            tokens: Tokens(keys.token_mint.balance(accounts[1].as_ref())),
        })
    }

    /// The markets in whose books `owner` has an order.
    async fn markets_with_orders_of(&self, owner: &Pubkey) -> Result<Vec<Pubkey>> {
        let market_if_in = |address: Pubkey, book: &Account| {
            let (market, table) = decode_book(&book.data).map_err(|error| error.at(address))?;
            let has_order =
                Queue::open(table.bytes()).all().any(|(_, order)| order.owner == *owner.as_array());
            Ok::<_, Error>(has_order.then_some(market))
        };
        let mut markets = Vec::new();
        match self.accounts_of_kind::<Book>(None).await {
            // A few full books are more than one answer may hold.
            Err(Error::Rpc(error)) if is_too_large(&error) => {
                for ListedMarket { keys, .. } in self.markets().await? {
                    let addresses = [keys.bids, keys.asks];
                    for (address, book) in
                        addresses.into_iter().zip(self.connection.accounts(&addresses).await?)
                    {
                        if let Some(book) = book.filter(|book| book.owner == self.program_id) {
                            markets.extend(market_if_in(address, &book)?);
                        }
                    }
                }
            }
            books => {
                for (address, book) in books? {
                    markets.extend(market_if_in(address, &book)?);
                }
            }
        }
        Ok(markets)
    }

    async fn accounts_of_kind<T: Discriminator>(
        &self,
        also: Option<(usize, &[u8])>,
    ) -> Result<Vec<(Pubkey, Account)>> {
        self.accounts_in_format::<T>(&self.program_id, FORMAT_VERSION, also).await
    }
}
