use anchor_lang::prelude::*;
use anchor_spl::token_2022::{
    GetAccountDataSize, InitializeAccount3, get_account_data_size, initialize_account3,
};
use anchor_spl::token_interface::{Mint, TokenInterface};
use lastcall_engine::{self as engine, State};

use crate::access::*;
use crate::error::{LastcallError, check, refuse};
use crate::events::{MarketCreated, emit};
use crate::mint_policy::check_mint;
use crate::state::*;

#[derive(Accounts)]
#[instruction(id: u64)]
pub struct CreateMarket<'info> {
    /// Pays the rent, and gets it back when the market closes. Its only power is to invite, in an invited pool.
    #[account(mut)]
    pub creator: Signer<'info>,
    #[account(
        init,
        payer = creator,
        space = 8 + size_of::<Market>(),
        seeds = [MARKET_SEED, creator.key().as_ref(), &id.to_le_bytes()],
        bump,
    )]
    pub market: AccountLoader<'info, Market>,
    #[account(init, payer = creator, space = new_ladder_size(ladder)?, seeds = [LADDER_SEED, market.key().as_ref()], bump)]
    pub ladder: AccountLoader<'info, Ladder>,
    #[account(init, payer = creator, space = TABLE_OFFSET + engine::Roster::EMPTY_SIZE, seeds = [ROSTER_SEED, market.key().as_ref()], bump)]
    pub roster: AccountLoader<'info, Roster>,
    #[account(init, payer = creator, space = TABLE_OFFSET + engine::Book::EMPTY_SIZE, seeds = [BIDS_SEED, market.key().as_ref()], bump)]
    pub bids: AccountLoader<'info, Book>,
    #[account(init, payer = creator, space = TABLE_OFFSET + engine::Book::EMPTY_SIZE, seeds = [ASKS_SEED, market.key().as_ref()], bump)]
    pub asks: AccountLoader<'info, Book>,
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

/// A closed market leaves its ladder behind, empty. The system program would refuse that too, without saying why.
fn new_ladder_size(ladder: &AccountInfo) -> Result<usize> {
    check(*ladder.owner != crate::ID, LastcallError::AddressRetired)?;
    Ok(TABLE_OFFSET + engine::Ladder::EMPTY_SIZE)
}

impl<'info> CreateMarket<'info> {
    pub(crate) fn create(
        &self,
        id: u64,
        name: &str,
        start: &dyn Fn(i64) -> engine::Result<State>,
        bumps: &CreateMarketBumps,
    ) -> Result<()> {
        let now = now()?;
        let address = self.market.key();
        let state = start(now).map_err(refuse)?;
        check(
            (1..=MAX_NAME_BYTES).contains(&name.len()) && !name.contains('\0'),
            LastcallError::InvalidName,
        )?;
        check(self.cash_mint.key() != self.token_mint.key(), LastcallError::SameMint)?;
        let cash_seeds = [CASH_VAULT_SEED, address.as_ref(), &[bumps.cash_vault]];
        let token_seeds = [TOKEN_VAULT_SEED, address.as_ref(), &[bumps.token_vault]];
        self.create_vault(
            &self.cash_vault,
            &cash_seeds,
            &self.cash_mint.to_account_info(),
            self.cash_program.key,
        )?;
        self.create_vault(
            &self.token_vault,
            &token_seeds,
            &self.token_mint.to_account_info(),
            self.token_program.key,
        )?;

        let header = TableHeader { version: FORMAT_VERSION, padding: [0; 7], market: address };
        self.ladder.load_init()?.header = header;
        self.roster.load_init()?.header = header;
        for book in [&self.bids, &self.asks] {
            book.load_init()?.header = header;
            engine::Book::absorb_growth(&mut book.as_ref().try_borrow_mut_data()?[TABLE_OFFSET..]);
        }

        let mut market = self.market.load_init()?;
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
        emit(&MarketCreated { stamp: market.stamp(&address, now), creator: self.creator.key() })
    }

    fn create_vault(
        &self,
        vault: &AccountInfo<'info>,
        seeds: &[&[u8]],
        mint: &AccountInfo<'info>,
        program: &Pubkey,
    ) -> Result<()> {
        check(mint.owner == program, LastcallError::WrongTokenProgram)?;
        check_mint(mint)?;
        let size =
            get_account_data_size(CpiContext::new(*program, GetAccountDataSize { mint: mint.clone() }), &[])?;
        create_pda(vault, seeds, size, program, &self.creator)?;
        let accounts = InitializeAccount3 {
            account: vault.clone(),
            mint: mint.clone(),
            authority: self.market.to_account_info(),
        };
        initialize_account3(CpiContext::new(*program, accounts))
    }
}
