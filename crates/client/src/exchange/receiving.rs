//! Makes sure that a token account can take what it is about to be paid.

use anchor_spl::token_2022::spl_token_2022::instruction::initialize_account3;
use lastcall_engine::{Amounts, Assets};
use solana_sdk::{account::Account, instruction::Instruction, pubkey::Pubkey};
use solana_system_interface::instruction::create_account_with_seed;

use super::{Holder, MarketView, keys::Vault};
use crate::{Client, Error, Mint, Obstacle, Result};

/// What to do when someone else has no token account to be paid into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MissingAccounts {
    /// Leave them unpaid.
    Skip,
    /// Create one, with rent that the wallet does not get back.
    Create,
}

/// Which token account may be created, at the wallet's cost, for an owner who cannot be paid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MayCreate {
    Nothing,
    AssociatedAccount,
    /// A fresh account too, where the associated one refuses.
    AnyAccount,
}

/// Where one asset goes, and the instructions that make the place ready.
struct Destination {
    account: Pubkey,
    setup: Vec<Instruction>,
}

/// How much of a payment can be made, and where to.
pub(crate) struct Route {
    pub holder: Holder,
    pub setup: Vec<Instruction>,
    /// The instructions that end the transaction. They close an account that `setup` made for the wallet's own SOL.
    pub cleanup: Vec<Instruction>,
    /// The assets that can be paid. `None` if neither can.
    pub assets: Option<Assets>,
    /// Why an asset that is due cannot be paid.
    pub obstacle: Option<Error>,
}

impl Route {
    /// The setup, the payment and the cleanup, for a payment that is made whole or not at all.
    pub fn then(mut self, pay: impl FnOnce(&Holder) -> Instruction) -> Result<Vec<Instruction>> {
        self.obstacle.map_or(Ok(()), Err)?;
        self.setup.push(pay(&self.holder));
        self.setup.extend(self.cleanup);
        Ok(self.setup)
    }
}

/// The assets of which a payment has any.
pub(crate) fn assets_in(amounts: Amounts) -> Option<Assets> {
    either(
        Some(Assets::Cash).filter(|_| !amounts.cash.is_zero()),
        Some(Assets::Tokens).filter(|_| !amounts.tokens.is_zero()),
    )
}

/// The assets that are in one or the other.
pub(super) fn either(one: Option<Assets>, other: Option<Assets>) -> Option<Assets> {
    if one.zip(other).is_some_and(|(one, other)| one != other) { Some(Assets::Both) } else { one.or(other) }
}

impl Client {
    /// Fetches the holder's token accounts, and works out how to pay them the assets that are `due`.
    pub(crate) async fn route(
        &self,
        vaults: [Vault; 2],
        holder: Holder,
        due: Option<Assets>,
        may_create: MayCreate,
    ) -> Result<Route> {
        let accounts = self.connection.accounts(&[holder.cash_account, holder.token_account]).await?;
        self.route_through(vaults, holder, &accounts, due, may_create).await
    }

    /// As [`Self::route`], with the holder's cash account and token account already fetched.
    pub(super) async fn route_through(
        &self,
        [cash, tokens]: [Vault; 2],
        mut holder: Holder,
        accounts: &[Option<Account>],
        due: Option<Assets>,
        may_create: MayCreate,
    ) -> Result<Route> {
        let (owner, mut cleanup) = (holder.owner, Vec::new());
        let (mut setup, mut obstacle, mut payable) = (Vec::new(), None, [None; 2]);
        let assets = [
            (Assets::Cash, cash, &mut holder.cash_account),
            (Assets::Tokens, tokens, &mut holder.token_account),
        ];
        for (index, (asset, Vault { mint, address: vault }, account)) in assets.into_iter().enumerate() {
            if ![Some(asset), Some(Assets::Both)].contains(&due) {
                // Should this asset fall due before the transaction lands, the payment must fail, and not go to the
                // account's new owner.
                if self.is_wallet(&owner) && self.is_given_away(&mint, &owner, accounts[index].as_ref()) {
                    *account = owner;
                }
                continue;
            }
            let destination = match mint.obstacle(accounts[index].as_ref(), &owner) {
                None => Destination { account: *account, setup: Vec::new() },
                Some(Obstacle::Missing)
                    if may_create != MayCreate::Nothing && *account == mint.associated_account(&owner) =>
                {
                    if self.is_wallet(&owner) && self.wraps(&mint, &owner) {
                        cleanup.push(mint.unwrap(&owner));
                    }
                    Destination {
                        account: *account,
                        setup: vec![mint.create_associated_account(&self.owner()?, &owner)],
                    }
                }
                Some(_) if may_create == MayCreate::AnyAccount => {
                    self.fresh_account(&mint, &vault, &owner).await?
                }
                Some(cause) => {
                    obstacle = Some(Error::CannotPay { account: *account, obstacle: cause });
                    continue;
                }
            };
            *account = destination.account;
            setup.extend(destination.setup);
            payable[index] = Some(asset);
        }
        let assets = if obstacle.is_none() { Some(Assets::Both) } else { either(payable[0], payable[1]) };
        Ok(Route { holder, setup, cleanup, assets, obstacle })
    }

    /// Whether `owner` relies on an associated account that now belongs to someone else.
    pub(super) fn is_given_away(&self, mint: &Mint, owner: &Pubkey, account: Option<&Account>) -> bool {
        self.named_account(mint, owner).is_none() && mint.obstacle(account, owner) == Some(Obstacle::Foreign)
    }

    /// What the wallet may create to pay `owner`. After expiry a market's creator may pay into any account that the
    /// owner holds, so that nobody can keep the market open by blocking their associated one.
    pub(super) fn may_create(
        &self,
        market: &MarketView,
        owner: &Pubkey,
        missing: MissingAccounts,
    ) -> Result<MayCreate> {
        let (wallet, has_expired) = (self.owner()?, market.now >= market.engine.state.params.expiry);
        Ok(match missing {
            MissingAccounts::Skip => MayCreate::Nothing,
            _ if wallet == market.keys.creator && wallet != *owner && has_expired => MayCreate::AnyAccount,
            MissingAccounts::Create => MayCreate::AssociatedAccount,
        })
    }

    async fn fresh_account(&self, mint: &Mint, vault: &Pubkey, owner: &Pubkey) -> Result<Destination> {
        // The vault has just the extensions that this mint's accounts need.
        let size = self.connection.account(vault).await?.map_or(0, |vault| vault.data.len());
        let rent = self.connection.rent(size).await?;
        let (wallet, seed) = (self.owner()?, format!("{:032x}", rand::random::<u128>()));
        let account =
            Pubkey::create_with_seed(&wallet, &seed, &mint.program).expect("the seed is 32 bytes long");
        let create =
            create_account_with_seed(&wallet, &account, &wallet, &seed, rent, size as u64, &mint.program);
        let initialize = initialize_account3(&mint.program, &account, &mint.address, owner)
            .map_err(|_| Error::NotAMint(mint.address))?;
        Ok(Destination { account, setup: vec![create, initialize] })
    }
}
