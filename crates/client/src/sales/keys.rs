//! Where a sale's accounts are, and a builder for each of the box office's instructions. Nothing here reads the chain.

use anchor_lang::{InstructionData, ToAccountMetas};
use anchor_spl::{associated_token, token, token_2022};
use box_office::{accounts, instruction, state::SALE_SEED};
use lastcall::state::{CASH_VAULT_SEED, TOKEN_VAULT_SEED};
use lastcall_engine::Assets;
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};
use solana_system_interface::program::ID as SYSTEM_PROGRAM;

use super::{Sale, SaleTerms};
use crate::{
    Holder, MarketKeys, Mint,
    address::{Store, part_address},
    instructions::build,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SaleKeys {
    pub box_office: Pubkey,
    pub exchange: Pubkey,
    pub market: Pubkey,
    pub organiser: Pubkey,
    pub sale: Pubkey,
    pub cash_mint: Mint,
    pub token_mint: Mint,
}

impl SaleKeys {
    /// An organiser has one sale on a market.
    pub fn address(box_office: &Pubkey, market: &Pubkey, organiser: &Pubkey) -> Pubkey {
        Pubkey::find_program_address(&[SALE_SEED, market.as_ref(), organiser.as_ref()], box_office).0
    }

    /// For a sale that need not exist yet.
    pub fn derive(box_office: Pubkey, market: &MarketKeys, organiser: Pubkey) -> Self {
        let MarketKeys { program_id: exchange, market, cash_mint, token_mint, .. } = *market;
        let sale = Self::address(&box_office, &market, &organiser);
        Self { box_office, exchange, market, organiser, sale, cash_mint, token_mint }
    }

    /// As the Sale account at `address` records them. Its market may have closed.
    pub fn of(box_office: Pubkey, exchange: Pubkey, address: Pubkey, sale: &Sale) -> Self {
        // An associated account's address depends on its token program, and so tells which that is.
        let mint = |mint: Pubkey, account: Pubkey| {
            let classic = Mint { address: mint, program: token::ID };
            let is_classic = classic.associated_account(&address) == account;
            if is_classic { classic } else { Mint { program: token_2022::ID, ..classic } }
        };
        Self {
            box_office,
            exchange,
            market: sale.market,
            organiser: sale.organiser,
            sale: address,
            cash_mint: mint(sale.cash_mint, sale.cash_account),
            token_mint: mint(sale.token_mint, sale.token_account),
        }
    }

    /// `owner`, with their associated token accounts. The sale's own are `holder(self.sale)`.
    pub fn holder(&self, owner: Pubkey) -> Holder {
        Holder {
            owner,
            cash_account: self.cash_mint.associated_account(&owner),
            token_account: self.token_mint.associated_account(&owner),
        }
    }

    /// The organiser signs it, and `tickets` is a token account of theirs.
    pub fn open(&self, tickets: Pubkey, terms: SaleTerms) -> Instruction {
        let accounts = accounts::OpenSale {
            organiser: self.organiser,
            sale: self.sale,
            till: self.till(),
            organiser_tokens: tickets,
            associated_token_program: associated_token::ID,
            system_program: SYSTEM_PROGRAM,
        };
        self.build(accounts, instruction::OpenSale { terms })
    }

    pub fn reprice(&self, caller: Pubkey) -> Instruction {
        self.build(accounts::Reprice { caller, sale: self.sale, till: self.till() }, instruction::Reprice {})
    }

    /// `to` is the organiser, with the accounts to pay into.
    pub fn collect(&self, caller: Pubkey, to: &Holder, assets: Assets) -> Instruction {
        self.build(self.payout(caller, to), instruction::Collect { assets })
    }

    /// The organiser signs it.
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

    pub(crate) fn stores(&self) -> [Store; 2] {
        [(self.cash_mint, CASH_VAULT_SEED), (self.token_mint, TOKEN_VAULT_SEED)]
            .map(|(mint, seed)| Store { mint, vault: part_address(&self.exchange, &self.market, seed) })
    }

    fn till(&self) -> accounts::Till {
        let [market, ladder, _, bids, asks] = MarketKeys::state_accounts_of(&self.exchange, &self.market);
        let (Holder { cash_account, token_account, .. }, [cash, tokens]) =
            (self.holder(self.sale), self.stores());
        accounts::Till {
            market,
            ladder,
            bids,
            asks,
            cash_account,
            token_account,
            cash_vault: cash.vault,
            token_vault: tokens.vault,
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
            till: self.till(),
            organiser: to.owner,
            organiser_cash: to.cash_account,
            organiser_tokens: to.token_account,
        }
    }

    fn build(&self, accounts: impl ToAccountMetas, data: impl InstructionData) -> Instruction {
        build(self.box_office, accounts, data)
    }
}
