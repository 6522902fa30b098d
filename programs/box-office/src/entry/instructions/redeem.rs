use anchor_lang::prelude::*;
use anchor_spl::token_interface::{self, Burn, TokenAccount, TokenInterface};

use super::checks::{check_not_over, check_pass};
use crate::entry::events::Redeemed;
use crate::entry::state::{ENTRY_FORMAT_VERSION, Entrance, PASS_SEED, Pass};
use crate::error::{BoxOfficeError, check};

/// Tickets that their holder is about to burn.
#[derive(Accounts)]
pub struct Tickets<'info> {
    pub holder: Signer<'info>,
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
    #[account(mut)]
    pub token_account: Box<InterfaceAccount<'info, TokenAccount>>,
    /// CHECK: compared with the entrance's `token_mint`.
    #[account(mut)]
    pub token_mint: UncheckedAccount<'info>,
    pub token_program: Interface<'info, TokenInterface>,
}

#[derive(Accounts)]
pub struct Redeem<'info> {
    pub tickets: Tickets<'info>,
    #[account(
        init,
        payer = payer,
        space = Pass::SIZE,
        seeds = [PASS_SEED, tickets.entrance.key().as_ref(), tickets.holder.key().as_ref()],
        bump,
    )]
    pub pass: Box<Account<'info, Pass>>,
    #[account(mut)]
    pub payer: Signer<'info>,
    pub system_program: Program<'info, System>,
}

#[derive(Accounts)]
pub struct AddSeats<'info> {
    pub tickets: Tickets<'info>,
    #[account(mut)]
    pub pass: Box<Account<'info, Pass>>,
}

#[derive(Accounts)]
pub struct ReplacePassKey<'info> {
    pub holder: Signer<'info>,
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
    #[account(mut)]
    pub pass: Box<Account<'info, Pass>>,
}

impl Redeem<'_> {
    pub(crate) fn redeem(&mut self, seats: u32, key: Pubkey) -> Result<()> {
        let Tickets { holder, entrance, .. } = &mut self.tickets;
        self.pass.set_inner(Pass {
            version: ENTRY_FORMAT_VERSION,
            entrance: entrance.key(),
            holder: holder.key(),
            key,
            payer: self.payer.key(),
            seats: 0,
            admitted: 0,
            excess: 0,
            revision: 0,
            issued: check_not_over(entrance)?,
            spare: [0; 16],
            admissions: Vec::new(),
        });
        entrance.passes += 1;
        self.tickets.burn_for(&mut self.pass, seats)
    }
}

impl AddSeats<'_> {
    pub(crate) fn add(&mut self, seats: u32) -> Result<()> {
        check_holder(&self.pass, &self.tickets.entrance, &self.tickets.holder)?;
        self.tickets.burn_for(&mut self.pass, seats)
    }
}

impl ReplacePassKey<'_> {
    pub(crate) fn replace(&mut self, key: Pubkey) -> Result<()> {
        check_holder(&self.pass, &self.entrance, &self.holder)?;
        self.pass.key = key;
        self.entrance.revise(&mut self.pass);
        Ok(())
    }
}

impl Tickets<'_> {
    /// Burns tickets and adds their seats to a pass, which can gain a seat in no other way.
    #[inline(never)]
    fn burn_for(&mut self, pass: &mut Pass, seats: u32) -> Result<()> {
        let entrance = &mut self.entrance;
        let mints = [*self.token_mint.key, self.token_account.mint];
        check(mints == [entrance.token_mint; 2], BoxOfficeError::WrongMint)?;
        check(*self.token_program.key == entrance.token_program, BoxOfficeError::WrongTokenProgram)?;
        // The token programs let anyone burn from an account of the incinerator or the system program.
        let (source, holder) = (&self.token_account, self.holder.key);
        check(source.owner == *holder || source.delegate.contains(holder), BoxOfficeError::NotTicketOwner)?;
        pass.seats = Pass::seats_with(pass.seats, seats)?;
        let tokens = entrance.tokens_for(seats).filter(|tokens| tokens.0 <= self.token_account.amount);
        let tokens = tokens.ok_or(BoxOfficeError::TooFewTicketsForPass)?;
        entrance.seats += u64::from(seats);
        entrance.revise(pass);
        emit!(Redeemed { entrance: pass.entrance, holder: pass.holder, seats });

        let accounts = Burn {
            mint: self.token_mint.to_account_info(),
            from: self.token_account.to_account_info(),
            authority: self.holder.to_account_info(),
        };
        token_interface::burn(CpiContext::new(entrance.token_program, accounts), tokens.0)
    }
}

fn check_holder(pass: &Pass, entrance: &Account<Entrance>, holder: &Signer) -> Result<()> {
    check_not_over(entrance)?;
    check_pass(pass, entrance)?;
    check(pass.holder == *holder.key, BoxOfficeError::NotHolder)
}
