//! Moves tokens between a market's vaults and one owner's token accounts.

use anchor_lang::prelude::*;
use lastcall_engine::{Amounts, Assets};

use super::token::{Asset, refuses_deliveries};
use crate::error::{LastcallError, check};
use crate::state::{MARKET_SEED, Market};

/// What it takes to move either asset. The token programs check the owner's accounts, and one in which nothing
/// moves need not exist.
#[derive(Accounts)]
pub struct Funds<'info> {
    /// CHECK: the owner's cash, checked by the token program.
    #[account(mut)]
    pub cash_account: UncheckedAccount<'info>,
    /// CHECK: the owner's tokens, checked by the token program.
    #[account(mut)]
    pub token_account: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub cash_vault: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub token_vault: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    pub cash_mint: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    pub token_mint: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    pub cash_program: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    pub token_program: UncheckedAccount<'info>,
}

/// Checked [`Funds`]. The Market must not be borrowed during a transfer.
pub(crate) struct Vaults<'a, 'info> {
    funds: &'a Funds<'info>,
    market: &'a AccountInfo<'info>,
    cash_decimals: u8,
    token_decimals: u8,
}

/// What the Market signs with, copied out of it.
struct Seeds {
    creator: Pubkey,
    id: [u8; 8],
    bump: [u8; 1],
}

/// Where a caller may send what an owner is owed.
#[derive(Clone, Copy)]
pub(crate) enum Delivery<'a> {
    /// The owner is calling.
    Anywhere,
    Associated(&'a Pubkey),
    /// To any token account that the owner holds, so that one who gives away or blocks their associated account
    /// cannot keep a book full or, after expiry, keep the creator from closing the market.
    HeldBy(&'a Pubkey),
}

impl Market {
    pub(crate) fn delivery<'a>(&self, caller: &Pubkey, owner: &'a Pubkey, now: i64) -> Delivery<'a> {
        if caller == owner {
            Delivery::Anywhere
        } else if *caller == self.creator && now >= self.state.params.expiry {
            Delivery::HeldBy(owner)
        } else {
            Delivery::Associated(owner)
        }
    }
}

impl<'info> Funds<'info> {
    #[inline(never)]
    pub(crate) fn open<'a>(
        &'a self,
        account: &'a AccountLoader<'info, Market>,
        market: &Market,
    ) -> Result<Vaults<'a, 'info>> {
        let Self {
            cash_account,
            token_account,
            cash_vault,
            token_vault,
            cash_mint,
            token_mint,
            cash_program,
            token_program,
        } = self;
        check(
            *cash_vault.key == market.cash_vault && *token_vault.key == market.token_vault,
            LastcallError::WrongVault,
        )?;
        check(
            *cash_mint.key == market.cash_mint && *token_mint.key == market.token_mint,
            LastcallError::WrongMint,
        )?;
        let programs_match =
            *cash_program.key == market.cash_program && *token_program.key == market.token_program;
        check(programs_match, LastcallError::WrongTokenProgram)?;
        // A vault paying itself would succeed, and its owner would get nothing.
        check(
            cash_account.key != cash_vault.key && token_account.key != token_vault.key,
            LastcallError::VaultAsWallet,
        )?;
        let Market { cash_decimals, token_decimals, .. } = *market;
        Ok(Vaults { funds: self, market: account.as_ref(), cash_decimals, token_decimals })
    }
}

impl<'info> Vaults<'_, 'info> {
    #[inline(never)]
    pub fn collect(&self, amounts: Amounts, owner: &AccountInfo<'info>) -> Result<()> {
        self.cash().collect(amounts.cash.0, owner)?;
        self.tokens().collect(amounts.tokens.0, owner)
    }

    #[inline(never)]
    pub fn pay(&self, amounts: Amounts, delivery: Delivery) -> Result<()> {
        self.pay_one(self.cash(), amounts.cash.0, delivery)?;
        self.pay_one(self.tokens(), amounts.tokens.0, delivery)
    }

    /// Pays an owner who did not ask: into their associated accounts, or into others where those refuse.
    pub fn pay_back(
        &self,
        amounts: Amounts,
        owner: &Pubkey,
        [cash, tokens]: [&AccountInfo; 2],
    ) -> Result<()> {
        for (part, asset, associated) in
            [(Assets::Cash, self.cash(), cash), (Assets::Tokens, self.tokens(), tokens)]
        {
            check(*associated.key == asset.associated_address(owner), LastcallError::WrongDestination)?;
            let is_blocked = refuses_deliveries(associated, owner);
            let delivery = if is_blocked { Delivery::HeldBy(owner) } else { Delivery::Associated(owner) };
            self.pay(amounts.only(part), delivery)?;
        }
        Ok(())
    }

    /// Pays out whatever the vaults really hold, closes them, and returns what that was.
    pub fn close(&self, delivery: Delivery, rent_to: &AccountInfo<'info>) -> Result<Amounts> {
        let mut swept = Amounts::ZERO;
        (swept.cash.0, swept.tokens.0) = (self.cash().vault_balance()?, self.tokens().vault_balance()?);
        self.pay(swept, delivery)?;
        for asset in [self.cash(), self.tokens()] {
            asset.close_vault(rent_to, self.market, &[&self.seeds().parts()])?;
        }
        Ok(swept)
    }

    #[inline(always)]
    fn pay_one(&self, asset: Asset<'_, 'info>, amount: u64, delivery: Delivery) -> Result<()> {
        if amount == 0 {
            return Ok(());
        }
        // Traders are spared the call.
        if !matches!(delivery, Delivery::Anywhere) {
            delivery.check(asset)?;
        }
        asset.transfer(asset.vault, asset.wallet, amount, self.market, &[&self.seeds().parts()])
    }

    fn cash(&self) -> Asset<'_, 'info> {
        let Funds { cash_account: wallet, cash_vault: vault, cash_mint: mint, cash_program: program, .. } =
            self.funds;
        Asset { wallet, vault, mint, program, decimals: self.cash_decimals }
    }

    fn tokens(&self) -> Asset<'_, 'info> {
        let Funds {
            token_account: wallet, token_vault: vault, token_mint: mint, token_program: program, ..
        } = self.funds;
        Asset { wallet, vault, mint, program, decimals: self.token_decimals }
    }

    #[inline(always)]
    fn seeds(&self) -> Seeds {
        let data = self.market.data.borrow();
        let market = bytemuck::from_bytes::<Market>(&data[8..8 + size_of::<Market>()]);
        Seeds { creator: market.creator, id: market.id.to_le_bytes(), bump: [market.bump] }
    }
}

impl Seeds {
    fn parts(&self) -> [&[u8]; 4] {
        [MARKET_SEED, self.creator.as_ref(), &self.id, &self.bump]
    }
}

impl Delivery<'_> {
    #[inline(never)]
    fn check(self, asset: Asset) -> Result<()> {
        let allowed = match self {
            Self::Anywhere => true,
            Self::HeldBy(owner) => asset.wallet_is_held_by(owner),
            // An associated account can be given away, so its address alone proves nothing.
            Self::Associated(owner) => {
                asset.wallet_is_held_by(owner) && *asset.wallet.key == asset.associated_address(owner)
            }
        };
        check(allowed, LastcallError::WrongDestination)
    }
}
