//! A builder for each of a sale's instructions. Nothing here reads the chain.

use anchor_lang::{InstructionData, ToAccountMetas};
use anchor_spl::associated_token;
use box_office::{accounts, instruction};
use lastcall_engine::Assets;
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};
use solana_system_interface::program::ID as SYSTEM_PROGRAM;

use super::{SaleKeys, SaleTerms};
use crate::{
    Mint,
    exchange::{Holder, MarketKeys},
    instruction::build,
};

impl SaleKeys {
    /// Opens the sale. The organiser signs, and `tickets` is a token account of theirs.
    pub fn open(&self, tickets: Pubkey, terms: SaleTerms) -> Instruction {
        let accounts = accounts::OpenSale {
            organiser: self.organiser,
            sale: self.sale,
            till: self.market_accounts(),
            organiser_tokens: tickets,
            associated_token_program: associated_token::ID,
            system_program: SYSTEM_PROGRAM,
        };
        self.build(accounts, instruction::OpenSale { terms })
    }

    pub fn reprice(&self, caller: Pubkey) -> Instruction {
        self.build(
            accounts::Reprice { caller, sale: self.sale, till: self.market_accounts() },
            instruction::Reprice {},
        )
    }

    /// As [`Self::reprice`], and fills at most `max_bids` resting bids. Repeat it while the sale is `cut_short`.
    pub fn reprice_up_to(&self, caller: Pubkey, max_bids: u32) -> Instruction {
        self.build(
            accounts::Reprice { caller, sale: self.sale, till: self.market_accounts() },
            instruction::RepriceUpTo { max_bids },
        )
    }

    /// Pays out what the sale has taken in. `to` is the organiser, with the accounts to pay into.
    pub fn collect(&self, caller: Pubkey, to: &Holder, assets: Assets) -> Instruction {
        self.build(self.payout(caller, to), instruction::Collect { assets })
    }

    /// Ends the sale early. The organiser signs.
    pub fn end(&self, to: &Holder, assets: Assets) -> Instruction {
        self.build(self.payout(to.owner, to), instruction::EndSale { assets })
    }

    pub fn close(&self, caller: Pubkey, to: &Holder) -> Instruction {
        self.build(self.payout(caller, to), instruction::CloseSale {})
    }

    /// Empties `source`, a token account that the sale holds beside its own two, into the organiser's `destination`.
    pub fn recover(&self, caller: Pubkey, mint: &Mint, source: Pubkey, destination: Pubkey) -> Instruction {
        let Self { sale, market, organiser, .. } = *self;
        let (mint, token_program) = (mint.address, mint.program);
        let accounts =
            accounts::Recover { caller, sale, market, organiser, source, destination, mint, token_program };
        self.build(accounts, instruction::Recover {})
    }

    fn market_accounts(&self) -> accounts::Till {
        let [market, ladder, _, bids, asks] = MarketKeys::state_accounts_of(&self.exchange, &self.market);
        let Holder { cash_account, token_account, .. } = self.holder(self.sale);
        let [cash, tokens] = self.vaults();
        accounts::Till {
            market,
            ladder,
            bids,
            asks,
            cash_account,
            token_account,
            cash_vault: cash.address,
            token_vault: tokens.address,
            cash_mint: cash.mint.address,
            token_mint: tokens.mint.address,
            cash_program: cash.mint.program,
            token_program: tokens.mint.program,
            exchange: self.exchange,
            system_program: SYSTEM_PROGRAM,
        }
    }

    fn payout(&self, caller: Pubkey, to: &Holder) -> accounts::Payout {
        accounts::Payout {
            caller,
            sale: self.sale,
            till: self.market_accounts(),
            organiser: to.owner,
            organiser_cash: to.cash_account,
            organiser_tokens: to.token_account,
        }
    }

    fn build(&self, accounts: impl ToAccountMetas, data: impl InstructionData) -> Instruction {
        build(self.box_office, accounts, data)
    }
}
