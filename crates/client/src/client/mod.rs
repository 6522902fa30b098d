//! The [`Client`] itself, and the calls that belong to no product. Each product adds its own in its folder.

mod programs;
mod steady_clock;
mod tokens;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use solana_sdk::pubkey::Pubkey;

pub(crate) use self::steady_clock::SteadyClock;
use crate::{Connection, Error, Mint, Result, Wallet, endpoint::Endpoint};

/// One deployment of the two programs, and optionally a wallet that acts and pays there. Clones are cheap.
#[derive(Clone)]
pub struct Client {
    pub(crate) connection: Connection,
    pub(crate) program_id: Pubkey,
    pub(crate) box_office: Pubkey,
    wallet: Option<Arc<Wallet>>,
    /// Whether an action pays for a crank that is due, or waits for someone else's.
    pub(crate) cranks: bool,
    /// The wallet's token accounts that were named instead of the associated ones, by mint.
    token_accounts: HashMap<Pubkey, Pubkey>,
    pub(crate) steady_clock: Arc<Mutex<SteadyClock>>,
    /// The server that is asked for lists and history before the node.
    pub(crate) server: Option<Arc<Endpoint>>,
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
            steady_clock: Arc::default(),
            server: None,
        }
    }

    /// Names the box office that was built for this exchange.
    pub fn with_box_office(self, box_office: Pubkey) -> Self {
        Self { box_office, ..self }
    }

    pub fn with_wallet(self, wallet: Arc<Wallet>) -> Self {
        Self { wallet: Some(wallet), ..self }
    }

    /// Makes actions wait for someone else to do a due crank, for as long as [`crate::Settings::patience`].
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

    pub(crate) fn wallet(&self) -> Result<&Wallet> {
        self.wallet.as_deref().ok_or(Error::NoWallet)
    }

    /// The token account that this client uses for `owner`'s holding of `mint`.
    pub(crate) fn account_for(&self, mint: &Mint, owner: &Pubkey) -> Pubkey {
        self.named_account(mint, owner).unwrap_or_else(|| mint.associated_account(owner))
    }

    pub(crate) fn named_account(&self, mint: &Mint, owner: &Pubkey) -> Option<Pubkey> {
        self.token_accounts.get(&mint.address).copied().filter(|_| self.is_wallet(owner))
    }

    /// Whether `owner`'s own actions pay and take this mint as plain SOL.
    pub(crate) fn wraps(&self, mint: &Mint, owner: &Pubkey) -> bool {
        mint.is_native() && self.named_account(mint, owner).is_none()
    }

    pub(crate) fn is_wallet(&self, owner: &Pubkey) -> bool {
        self.owner().is_ok_and(|wallet| wallet == *owner)
    }
}
