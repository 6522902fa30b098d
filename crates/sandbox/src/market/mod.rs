//! One market on a [`Chain`], and the people who use it, by name.

mod actions;
mod sales;
mod seeding;
mod upkeep;

use std::collections::HashMap;

use lastcall_client::{Holder, MarketKeys, Snapshot};
use lastcall_engine::{Amounts, AuctionKind, Cash, Exponent, Lots, Price, Terms, Tokens};
use solana_sdk::pubkey::Pubkey;

use crate::chain::{Chain, GENESIS_TIME, Mint, Outcome, PLENTY, TokenProgram};

/// The name of whoever created the market. No what-if file can use it, since it ends in a space.
pub const CREATOR: &str = "creator ";

/// Terms to start from on a new chain: tickets with 0 decimals and cash with 6, c = 1, a fee of 0.3%,
/// a boundary every hour, retrieval after ten, and neither guard nor step.
pub const PLAIN_TERMS: Terms = Terms {
    lot_size: Tokens(1),
    epoch: 3_600,
    retrieval: GENESIS_TIME + 36_000,
    expiry: GENESIS_TIME + 39_600,
    c: Exponent(1_000_000_000),
    c_min: Exponent(250_000_000),
    c_max: Exponent(4_000_000_000),
    c_step: None,
    guard: false,
    fee_bps: 30,
    reserve_price: Price(1_000_000),
    auction: AuctionKind::NextBid,
    min_deposit: Lots(1),
};

/// How far someone's token accounts are from what they were given, in atoms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gain {
    pub cash: i128,
    pub tokens: i128,
}

/// Each action is one transaction with one instruction, and cranks nothing by itself.
pub struct LocalMarket {
    pub chain: Chain,
    pub keys: MarketKeys,
    pub cash_mint: Mint,
    pub token_mint: Mint,
    /// When it was created, in Unix seconds.
    pub start: i64,
    people: HashMap<String, Holder>,
    names: HashMap<Pubkey, String>,
}

impl LocalMarket {
    /// On a new chain, with SPL Token mints: cash with 6 decimals and tickets with 0.
    ///
    /// # Panics
    /// If the program is not built, or refuses the terms.
    pub fn open(terms: Terms) -> Self {
        Self::open_on(TokenProgram::Token, terms)
    }

    /// As [`Self::open`], with both mints on `program`.
    pub fn open_on(program: TokenProgram, terms: Terms) -> Self {
        let mut chain = Chain::start();
        let (cash, token) = (chain.new_mint(program, 6), chain.new_mint(program, 0));
        Self::create(&chain, cash, token, terms).expect("the terms are valid")
    }

    pub fn create(chain: &Chain, cash_mint: Mint, token_mint: Mint, terms: Terms) -> Outcome<Self> {
        let mut market = Self::planned(chain, cash_mint, token_mint);
        market.chain.send(&[market.keys.create_market("Sandbox", terms)])?;
        Ok(market)
    }

    /// With an invited pool, which ignores the epoch, step and guard of `terms`.
    pub fn create_invited(chain: &Chain, cash_mint: Mint, token_mint: Mint, terms: Terms) -> Outcome<Self> {
        let mut market = Self::planned(chain, cash_mint, token_mint);
        market.chain.send(&[market.keys.create_invited_market("Sandbox", terms)])?;
        Ok(market)
    }

    /// The addresses and the creator of a market that does not exist yet.
    pub fn planned(chain: &Chain, cash_mint: Mint, token_mint: Mint) -> Self {
        let mut chain = chain.clone();
        let creator = chain.new_wallet();
        let keys = MarketKeys::derive(lastcall::ID, creator, 0, cash_mint.into(), token_mint.into());
        let (start, people, names) = (chain.now(), HashMap::new(), HashMap::new());
        let mut market = Self { chain, keys, cash_mint, token_mint, start, people, names };
        market.introduce(CREATOR, creator);
        market
    }

    /// Someone new gets a wallet, with [`PLENTY`] of both assets in its associated token accounts.
    pub fn person(&mut self, name: &str) -> Holder {
        self.people.get(name).copied().unwrap_or_else(|| {
            let owner = self.chain.new_wallet();
            self.introduce(name, owner)
        })
    }

    pub fn name_of(&self, owner: impl Into<Pubkey>) -> Option<&str> {
        self.names.get(&owner.into()).map(String::as_str)
    }

    /// Read from their token accounts.
    pub fn gain(&mut self, name: &str) -> Gain {
        let holder = self.person(name);
        let gain = |account| i128::from(self.chain.token_balance(account)) - i128::from(PLENTY);
        Gain { cash: gain(holder.cash_account), tokens: gain(holder.token_account) }
    }

    /// The vaults' real balances.
    pub fn vaults(&self) -> Amounts {
        let balance = |vault| self.chain.token_balance(vault);
        Amounts { cash: Cash(balance(self.keys.cash_vault)), tokens: Tokens(balance(self.keys.token_vault)) }
    }

    /// # Panics
    /// If the market does not exist.
    pub fn snapshot(&self) -> Snapshot {
        let data = self.keys.state_accounts().map(|address| self.chain.data(address));
        Snapshot::decode_trusted(data.each_ref().map(Vec::as_slice)).expect("the market exists")
    }

    fn introduce(&mut self, name: &str, owner: Pubkey) -> Holder {
        let cash_account = self.chain.fund(owner, self.cash_mint, PLENTY);
        let token_account = self.chain.fund(owner, self.token_mint, PLENTY);
        let holder = Holder { owner, cash_account, token_account };
        self.people.insert(name.to_owned(), holder);
        self.names.insert(owner, name.to_owned());
        holder
    }
}

impl From<Mint> for lastcall_client::Mint {
    fn from(mint: Mint) -> Self {
        Self { address: mint.address, program: mint.program.id() }
    }
}
