//! Markets over RPC.

mod actions;
mod admitting;
mod code_time;
mod cranking;
mod creating;
mod depositing;
mod entrances;
mod floats;
mod handovers;
mod history;
mod holdings;
mod organising;
mod outcome;
mod paying;
mod payments;
mod payouts;
mod providing;
mod reading;
mod reading_entry;
mod reading_sales;
mod receiving;
mod recovering;
mod redeeming;
mod selling;
mod tickets;
mod trading;
mod vetting;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

pub use creating::{NewMarket, Opening};
pub use history::{History, HistoryEntry};
pub use outcome::Outcome;
pub use payouts::Payout;
pub use reading::{ListedMarket, Stake};
pub use receiving::MissingAccounts;
use solana_sdk::pubkey::Pubkey;

use crate::{Connection, Error, Holder, MarketKeys, Mint, Result, Wallet, entry::CodeClock};

/// One deployment of the program, and optionally a wallet that acts and pays in it. Clones are cheap.
#[derive(Clone)]
pub struct Client {
    connection: Connection,
    program_id: Pubkey,
    box_office: Pubkey,
    wallet: Option<Arc<Wallet>>,
    cranks: bool,
    /// By mint.
    token_accounts: HashMap<Pubkey, Pubkey>,
    code_clock: Arc<Mutex<CodeClock>>,
}

impl Client {
    /// A client that can read and quote.
    pub fn new(connection: Connection, program_id: Pubkey) -> Self {
        Self {
            connection,
            program_id,
            box_office: box_office::ID,
            wallet: None,
            cranks: true,
            token_accounts: HashMap::new(),
            code_clock: Arc::default(),
        }
    }

    /// The address of the box office that was built for this exchange.
    pub fn with_box_office(self, box_office: Pubkey) -> Self {
        Self { box_office, ..self }
    }

    pub fn with_wallet(self, wallet: Arc<Wallet>) -> Self {
        Self { wallet: Some(wallet), ..self }
    }

    /// Actions wait for someone else to do a due crank, for as long as [`crate::Settings::patience`].
    pub fn without_cranking(self) -> Self {
        Self { cranks: false, ..self }
    }

    /// Uses this token account of the wallet's for `mint`, instead of the associated one. SOL is then neither
    /// wrapped nor unwrapped.
    pub fn with_token_account(mut self, mint: Pubkey, account: Pubkey) -> Self {
        self.token_accounts.insert(mint, account);
        self
    }

    pub fn connection(&self) -> &Connection {
        &self.connection
    }

    pub fn program_id(&self) -> Pubkey {
        self.program_id
    }

    pub fn box_office(&self) -> Pubkey {
        self.box_office
    }

    /// The wallet's address.
    pub fn owner(&self) -> Result<Pubkey> {
        Ok(self.wallet()?.try_pubkey()?)
    }

    fn wallet(&self) -> Result<&Wallet> {
        self.wallet.as_deref().ok_or(Error::NoWallet)
    }

    /// The token accounts that this client uses for `owner`.
    fn holder(&self, keys: &MarketKeys, owner: Pubkey) -> Holder {
        let account = |mint| self.account_for(mint, &owner);
        Holder { owner, cash_account: account(&keys.cash_mint), token_account: account(&keys.token_mint) }
    }

    fn account_for(&self, mint: &Mint, owner: &Pubkey) -> Pubkey {
        self.named_account(mint, owner).unwrap_or_else(|| mint.associated_account(owner))
    }

    fn named_account(&self, mint: &Mint, owner: &Pubkey) -> Option<Pubkey> {
        self.token_accounts.get(&mint.address).copied().filter(|_| self.is_wallet(owner))
    }

    /// Whether `owner`'s own actions pay and take this mint as plain SOL.
    fn wraps(&self, mint: &Mint, owner: &Pubkey) -> bool {
        mint.is_native() && self.named_account(mint, owner).is_none()
    }

    fn is_wallet(&self, owner: &Pubkey) -> bool {
        self.owner().is_ok_and(|wallet| wallet == *owner)
    }
}
