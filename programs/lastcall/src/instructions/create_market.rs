use std::cell::RefMut;

use anchor_lang::prelude::*;
use anchor_spl::token_interface::{Mint, TokenInterface};
use lastcall_engine::{self as engine, State};

use crate::access::*;
use crate::error::{LastcallError, check, refuse};
use crate::events::{MarketCreated, emit};
use crate::mint_policy::check_mint;
use crate::state::*;

// Anchor's `init` would add 15 KB to the program for each account. The typed fields are for the IDL alone, which
// lists only the account types that some field has.
#[derive(Accounts)]
#[instruction(id: u64)]
pub struct CreateMarket<'info> {
    /// Pays the rent, and gets it back when the market closes. It can invite, in an invited pool, and after expiry
    /// it can pay a claim into any token account of the claim's owner.
    #[account(mut)]
    pub creator: Signer<'info>,
    /// CHECK: created by the handler.
    #[account(mut, seeds = [MARKET_SEED, creator.key().as_ref(), &id.to_le_bytes()], bump)]
    pub market: UncheckedAccount<'info>,
    /// CHECK: created by the handler.
    #[account(mut, seeds = [LADDER_SEED, market.key().as_ref()], bump)]
    #[cfg(not(feature = "idl-build"))]
    pub ladder: UncheckedAccount<'info>,
    #[account(mut, seeds = [LADDER_SEED, market.key().as_ref()], bump)]
    #[cfg(feature = "idl-build")]
    pub ladder: AccountLoader<'info, Ladder>,
    /// CHECK: created by the handler.
    #[account(mut, seeds = [ROSTER_SEED, market.key().as_ref()], bump)]
    #[cfg(not(feature = "idl-build"))]
    pub roster: UncheckedAccount<'info>,
    #[account(mut, seeds = [ROSTER_SEED, market.key().as_ref()], bump)]
    #[cfg(feature = "idl-build")]
    pub roster: AccountLoader<'info, Roster>,
    /// CHECK: created by the handler.
    #[account(mut, seeds = [BIDS_SEED, market.key().as_ref()], bump)]
    #[cfg(not(feature = "idl-build"))]
    pub bids: UncheckedAccount<'info>,
    #[account(mut, seeds = [BIDS_SEED, market.key().as_ref()], bump)]
    #[cfg(feature = "idl-build")]
    pub bids: AccountLoader<'info, Book>,
    /// CHECK: created by the handler.
    #[account(mut, seeds = [ASKS_SEED, market.key().as_ref()], bump)]
    pub asks: UncheckedAccount<'info>,
    /// CHECK: created by the handler, after its mint has been judged.
    #[account(mut, seeds = [CASH_VAULT_SEED, market.key().as_ref()], bump)]
    pub cash_vault: UncheckedAccount<'info>,
    /// CHECK: created by the handler, after its mint has been judged.
    #[account(mut, seeds = [TOKEN_VAULT_SEED, market.key().as_ref()], bump)]
    pub token_vault: UncheckedAccount<'info>,
    pub cash_mint: Box<InterfaceAccount<'info, Mint>>,
    pub token_mint: Box<InterfaceAccount<'info, Mint>>,
    pub cash_program: Interface<'info, TokenInterface>,
    pub token_program: Interface<'info, TokenInterface>,
    pub system_program: Program<'info, System>,
}

impl<'info> CreateMarket<'info> {
    pub(crate) fn create(
        &self,
        id: u64,
        name: &str,
        start: &dyn Fn(i64) -> engine::Result<State>,
        bumps: &CreateMarketBumps,
    ) -> Result<RefMut<'_, Market>> {
        let now = now()?;
        let address = self.market.key();
        self.create_accounts(id, bumps)?;
        let state = start(now).map_err(refuse)?;
        check(
            (1..=MAX_NAME_BYTES).contains(&name.len()) && !name.contains('\0'),
            LastcallError::InvalidName,
        )?;
        check(self.cash_mint.key() != self.token_mint.key(), LastcallError::SameMint)?;
        for (vault, seed, bump, mint, program) in [
            (&self.cash_vault, CASH_VAULT_SEED, bumps.cash_vault, &self.cash_mint, &self.cash_program),
            (&self.token_vault, TOKEN_VAULT_SEED, bumps.token_vault, &self.token_mint, &self.token_program),
        ] {
            let mint: &AccountInfo = (**mint).as_ref();
            check(mint.owner == program.key, LastcallError::WrongTokenProgram)?;
            check_mint(mint)?;
            create_vault(vault, &[seed, address.as_ref(), &[bump]], mint, &address, &self.creator)?;
        }

        let data = self.market.try_borrow_mut_data()?;
        let mut market = RefMut::map(data, |data| bytemuck::from_bytes_mut::<Market>(&mut data[8..]));
        market.version = FORMAT_VERSION;
        market.bump = bumps.market;
        market.cash_decimals = self.cash_mint.decimals;
        market.token_decimals = self.token_mint.decimals;
        market.id = id;
        market.creator = self.creator.key();
        market.cash_mint = self.cash_mint.key();
        market.token_mint = self.token_mint.key();
        market.cash_program = self.cash_program.key();
        market.token_program = self.token_program.key();
        market.cash_vault = self.cash_vault.key();
        market.token_vault = self.token_vault.key();
        market.ladder = self.ladder.key();
        market.roster = self.roster.key();
        market.bids = self.bids.key();
        market.asks = self.asks.key();
        market.name[..name.len()].copy_from_slice(name.as_bytes());
        market.state = state;
        emit(&MarketCreated { stamp: market.stamp(&address, now), creator: self.creator.key() })?;
        market.description(&address).emit()?;
        Ok(market)
    }

    /// The Market, blank, and its four tables, empty.
    fn create_accounts(&self, id: u64, bumps: &CreateMarketBumps) -> Result<()> {
        let (creator, market) = (&self.creator, &self.market);
        let seeds = [MARKET_SEED, creator.key.as_ref(), &id.to_le_bytes(), &[bumps.market]];
        create_account(market, &seeds, Market::DISCRIMINATOR, 8 + size_of::<Market>(), creator)?;
        // A closed market leaves its ladder behind. The system program would refuse that too, without saying why.
        let ladder: &AccountInfo = self.ladder.as_ref();
        check(*ladder.owner != crate::ID, LastcallError::AddressRetired)?;

        let header = TableHeader { version: FORMAT_VERSION, padding: [0; 7], market: market.key() };
        let (roster, bids, asks) = (self.roster.as_ref(), self.bids.as_ref(), self.asks.as_ref());
        for (table, seed, bump, discriminator, size) in [
            (ladder, LADDER_SEED, bumps.ladder, Ladder::DISCRIMINATOR, engine::Ladder::EMPTY_SIZE),
            (roster, ROSTER_SEED, bumps.roster, Roster::DISCRIMINATOR, engine::Roster::EMPTY_SIZE),
            (bids, BIDS_SEED, bumps.bids, Book::DISCRIMINATOR, engine::Book::EMPTY_SIZE),
            (asks, ASKS_SEED, bumps.asks, Book::DISCRIMINATOR, engine::Book::EMPTY_SIZE),
        ] {
            let seeds = [seed, market.key.as_ref(), &[bump]];
            create_account(table, &seeds, discriminator, TABLE_OFFSET + size, creator)?;
            table.try_borrow_mut_data()?[8..TABLE_OFFSET].copy_from_slice(bytemuck::bytes_of(&header));
        }
        for book in [bids, asks] {
            engine::Book::absorb_growth(&mut book.try_borrow_mut_data()?[TABLE_OFFSET..]);
        }
        Ok(())
    }
}
