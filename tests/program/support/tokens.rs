//! What owners and authorities do through the real token programs.

use anchor_spl::associated_token::spl_associated_token_account::instruction::create_associated_token_account;
use anchor_spl::token_2022::spl_token_2022::extension::{ExtensionType, memo_transfer};
use anchor_spl::token_2022::spl_token_2022::instruction::{self as token, AuthorityType};

use super::*;

pub fn create_associated(chain: &mut Chain, owner: Pubkey, mint: Mint) -> Pubkey {
    let create =
        create_associated_token_account(&chain.fee_payer(), &owner, &mint.address, &mint.program.id());
    chain.send(&[create]).unwrap();
    mint.account_of(owner)
}

/// From the owner's associated account.
pub fn transfer(chain: &mut Chain, owner: Pubkey, mint: Mint, to: Pubkey, atoms: u64) {
    let (program, from) = (mint.program.id(), mint.account_of(owner));
    let transfer =
        token::transfer_checked(&program, &from, &mint.address, &to, &owner, &[], atoms, mint.decimals);
    chain.send(&[transfer.unwrap()]).unwrap();
}

pub fn freeze(chain: &mut Chain, account: Pubkey, mint: Mint) {
    let freeze = token::freeze_account(&mint.program.id(), &account, &mint.address, &chain.fee_payer(), &[]);
    chain.send(&[freeze.unwrap()]).unwrap();
}

pub fn thaw(chain: &mut Chain, account: Pubkey, mint: Mint) {
    let thaw = token::thaw_account(&mint.program.id(), &account, &mint.address, &chain.fee_payer(), &[]);
    chain.send(&[thaw.unwrap()]).unwrap();
}

/// Empties and closes the owner's associated account.
pub fn close(chain: &mut Chain, owner: Pubkey, mint: Mint) {
    let account = mint.account_of(owner);
    chain.set_token_balance(account, 0);
    chain.send(&[token::close_account(&mint.program.id(), &account, &owner, &owner, &[]).unwrap()]).unwrap();
}

pub fn give_away(chain: &mut Chain, account: Pubkey, mint: Mint, owner: Pubkey, to: Pubkey) {
    let (program, kind) = (mint.program.id(), AuthorityType::AccountOwner);
    chain.send(&[token::set_authority(&program, &account, Some(&to), kind, &owner, &[]).unwrap()]).unwrap();
}

/// The ways in which an associated account stops taking deliveries.
#[derive(Clone, Copy, Debug)]
pub enum Damage {
    Closed,
    Frozen,
    GivenAway,
    NeedsMemo,
}

pub const DAMAGES: [(TokenProgram, Damage); 7] = [
    (TokenProgram::Token, Damage::Closed),
    (TokenProgram::Token, Damage::Frozen),
    (TokenProgram::Token, Damage::GivenAway),
    (TokenProgram::Token2022, Damage::Closed),
    (TokenProgram::Token2022, Damage::Frozen),
    (TokenProgram::Token2022, Damage::GivenAway),
    (TokenProgram::Token2022, Damage::NeedsMemo),
];

pub fn damage(chain: &mut Chain, owner: Pubkey, mint: Mint, damage: Damage) {
    let (account, id) = (mint.account_of(owner), mint.program.id());
    match damage {
        Damage::Closed => close(chain, owner, mint),
        Damage::Frozen => freeze(chain, account, mint),
        Damage::GivenAway => {
            let heir = chain.new_wallet();
            give_away(chain, account, mint, owner, heir);
        }
        Damage::NeedsMemo => {
            let grow = token::reallocate(&id, &account, &owner, &owner, &[], &[ExtensionType::MemoTransfer]);
            let require =
                memo_transfer::instruction::enable_required_transfer_memos(&id, &account, &owner, &[]);
            chain.send(&[grow.unwrap(), require.unwrap()]).unwrap();
        }
    }
}
