//! Makes sure that the wallet can pay, and wraps the SOL that it pays with.

use lastcall_engine::{Amounts, Assets, Cash, DepositRequest, Tokens};
use solana_sdk::{account::Account, pubkey::Pubkey};

use super::{
    Holder, MarketKeys,
    defaults::SLIPPAGE_BPS,
    receiving::{MayCreate, Route, assets_in, either},
};
use crate::{
    Client, Result,
    cost::{ACCOUNT_OVERHEAD_BYTES, LAMPORTS_PER_SIGNATURE, LARGEST_TOKEN_ACCOUNT},
    rpc::PriorityFee,
};

/// What an action takes from the wallet.
#[derive(Clone, Copy)]
pub(crate) struct Outlay {
    /// What it takes if the market stays as it is.
    pub quoted: Amounts,
    /// The most that the instruction allows it to take.
    pub bound: Amounts,
}

/// What an owner has to pay with.
pub(super) struct Funds {
    holder: Holder,
    /// The holder's cash account and token account, as fetched.
    accounts: Vec<Option<Account>>,
    cash: AssetFunds,
    tokens: AssetFunds,
}

/// What an owner has of one asset.
#[derive(Clone, Copy)]
struct AssetFunds {
    /// The atoms in the token account.
    held: u64,
    /// The lamports that can be wrapped into it.
    spare_sol: u64,
    /// Whether the account is made for one transaction, which unwraps what is left in it.
    is_temporary: bool,
}

impl Outlay {
    pub fn of_deposit(request: &DepositRequest, quoted: Amounts) -> Self {
        Self { quoted, bound: Amounts { cash: request.max_cash, ..quoted } }
    }
}

impl Funds {
    pub fn spendable(&self) -> Amounts {
        Amounts { cash: Cash(self.cash.total()), tokens: Tokens(self.tokens.total()) }
    }
}

impl AssetFunds {
    fn total(self) -> u64 {
        self.held.saturating_add(self.spare_sol)
    }

    /// The lamports to wrap: enough for the price to move as far as its bound. A bound of over twice the quote is no
    /// guide, and would leave much wrapped in an account that stays, so the default slippage stands in for it.
    fn to_wrap(self, quoted: u64, bound: u64) -> u64 {
        let slack = quoted / 10_000 * u64::from(SLIPPAGE_BPS);
        let is_guide = bound / 2 <= quoted || (self.is_temporary && bound <= self.total());
        let most = if is_guide { bound.max(quoted) } else { quoted + slack };
        let wanted = if most <= self.total() { most } else { quoted };
        wanted.saturating_sub(self.held)
    }
}

impl Client {
    /// What `owner` can pay into a market. Unlike [`Self::balances`], it counts the SOL that an action would wrap,
    /// which is all but what fees and rent may take.
    pub async fn spendable(&self, keys: &MarketKeys, owner: &Pubkey) -> Result<Amounts> {
        Ok(self.funds(keys, *owner).await?.spendable())
    }

    /// Checks the wallet's funds, and gives the route for an instruction that takes `outlay` from the wallet and pays
    /// it `due`.
    pub(crate) async fn funded_route(
        &self,
        keys: &MarketKeys,
        outlay: Outlay,
        due: Option<Assets>,
    ) -> Result<Route> {
        let owner = self.owner()?;
        let Outlay { quoted, bound } = outlay;
        let Funds { holder, accounts, cash, tokens } = self.funds(keys, owner).await?;
        let (mut wrapped, mut wrapping) = (Amounts::ZERO, Vec::new());
        for (mint, source, needed, bound, lamports) in [
            (keys.cash_mint, cash, quoted.cash.0, bound.cash.0, &mut wrapped.cash.0),
            (keys.token_mint, tokens, quoted.tokens.0, bound.tokens.0, &mut wrapped.tokens.0),
        ] {
            if needed > source.total() {
                return Err(self.shortage(mint.address, needed, source.total()).await);
            }
            *lamports = source.to_wrap(needed, bound);
            if *lamports > 0 {
                wrapping.extend(mint.wrap(&owner, *lamports));
            }
        }
        let due = either(due, assets_in(wrapped));
        let mut route =
            self.route_through(keys.vaults(), holder, &accounts, due, MayCreate::AssociatedAccount).await?;
        route.setup.extend(wrapping);
        Ok(route)
    }

    pub(super) async fn funds(&self, keys: &MarketKeys, owner: Pubkey) -> Result<Funds> {
        let holder = self.holder(keys, owner);
        let accounts = self.connection.accounts(&[holder.cash_account, holder.token_account]).await?;
        let mut sol = 0;
        if self.wraps(&keys.cash_mint, &owner) || self.wraps(&keys.token_mint, &owner) {
            let missing = accounts.iter().filter(|account| account.is_none()).count();
            sol = self.spare_sol(&owner, missing).await?;
        }
        let [cash, tokens] = [(0, keys.cash_mint), (1, keys.token_mint)].map(|(index, mint)| AssetFunds {
            held: mint.balance(
                accounts[index].as_ref().filter(|held| !self.is_given_away(&mint, &owner, Some(held))),
            ),
            spare_sol: if self.wraps(&mint, &owner) { sol } else { 0 },
            is_temporary: accounts[index].is_none(),
        });
        Ok(Funds { holder, accounts, cash, tokens })
    }

    /// The lamports that are left after a fee, the wallet's own rent, and that of new token accounts.
    async fn spare_sol(&self, owner: &Pubkey, new_accounts: usize) -> Result<u64> {
        let bytes = new_accounts * (ACCOUNT_OVERHEAD_BYTES + LARGEST_TOKEN_ACCOUNT);
        let (lamports, rent) =
            futures::try_join!(self.connection.balance(owner), self.connection.rent(bytes))?;
        let priority = match self.connection.priority_fee() {
            PriorityFee::Estimated { max_lamports } => max_lamports,
            _ => self.connection.quote_priority_fee(&[]).await.max_lamports,
        };
        Ok(lamports.saturating_sub(rent + LAMPORTS_PER_SIGNATURE).saturating_sub(priority))
    }
}
