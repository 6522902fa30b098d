//! The harness itself, on the token programs.

use anchor_spl::token_2022::spl_token_2022::instruction::transfer_checked;
use lastcall_sandbox::chain::{Chain, GENESIS_TIME, PLENTY, TokenProgram};
use solana_sdk::clock::Clock;
use solana_sdk::instruction::Instruction;
use solana_sdk::pubkey::Pubkey;
use solana_sdk::sysvar;

/// A transfer of one atom, and the account that receives it.
fn transfer(chain: &mut Chain, program: TokenProgram, balance: u64) -> (Instruction, Pubkey) {
    let mint = chain.new_mint(program, 6);
    let (sender, receiver) = (chain.new_wallet(), chain.new_wallet());
    let (from, to) = (chain.fund(sender, mint, balance), chain.fund(receiver, mint, 0));
    (transfer_checked(&program.id(), &from, &mint.address, &to, &sender, &[], 1, 6).unwrap(), to)
}

#[test]
fn identical_transactions_all_run_on_both_token_programs() {
    let mut chain = Chain::with_programs(&[]);
    for program in [TokenProgram::Token, TokenProgram::Token2022] {
        let (instruction, to) = transfer(&mut chain, program, PLENTY);
        for _ in 0..1_000 {
            chain.send(std::slice::from_ref(&instruction)).unwrap();
        }
        assert_eq!(chain.token_balance(to), 1_000);
    }
}

#[test]
fn compute_units_are_those_of_the_instructions_alone() {
    let mut chain = Chain::with_programs(&[]);
    let instructions = [transfer(&mut chain, TokenProgram::Token2022, PLENTY).0];
    let receipt = chain.send(&instructions).unwrap();
    let logged = format!("consumed {} of", receipt.compute_units);
    assert!(receipt.logs.iter().any(|line| line.contains(&logged)), "{receipt:?}");

    chain.set_compute_limit(receipt.compute_units as u32);
    chain.send(&instructions).unwrap();
    chain.set_compute_limit(receipt.compute_units as u32 - 1);
    assert_eq!(chain.send(&instructions).unwrap_err().number, None);
}

#[test]
fn a_refusal_has_its_number_and_a_simulation_changes_nothing() {
    let mut chain = Chain::with_programs(&[]);
    let (instruction, to) = transfer(&mut chain, TokenProgram::Token, 1);
    let instructions = [instruction];
    chain.simulate(&instructions).unwrap();
    assert_eq!(chain.token_balance(to), 0);
    chain.send(&instructions).unwrap();
    let insufficient_funds = 1;
    assert_eq!(chain.send(&instructions).unwrap_err().number, Some(insufficient_funds));
}

#[test]
fn the_clock_moves_only_when_told() {
    let mut chain = Chain::with_programs(&[]);
    let (instruction, _) = transfer(&mut chain, TokenProgram::Token, 1);
    chain.advance_time(90);
    chain.send(&[instruction]).unwrap();
    let clock: Clock = chain.account(sysvar::clock::ID).unwrap().deserialize_data().unwrap();
    assert_eq!(clock.unix_timestamp, GENESIS_TIME + 90);
}
