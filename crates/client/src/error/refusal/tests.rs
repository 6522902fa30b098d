use anchor_spl::{associated_token, token, token_2022};
use solana_sdk::instruction::AccountMeta;
use solana_system_interface::program as system;

use super::*;

const MARKET: Pubkey = lastcall::ID;
const STRANGER: Pubkey = Pubkey::new_from_array([7; 32]);

/// An instruction of `program`, which was given `callees`, fails with `code`.
fn refusal(program: Pubkey, callees: &[Pubkey], code: u32, logs: &[String]) -> Refusal {
    let accounts = callees.iter().map(|callee| AccountMeta::new_readonly(*callee, false)).collect();
    let sent = [Instruction::new_with_bytes(program, &[], accounts)];
    let error = TransactionError::InstructionError(0, InstructionError::Custom(code));
    let mut refusal = Refusal::new(error, &Message::new(&sent, Some(&Pubkey::new_unique())), logs.to_vec());
    refusal.explain_for(&MARKET, &sent);
    refusal
}

fn failed(program: Pubkey) -> String {
    format!("Program {program} failed: custom program error")
}

#[test]
fn every_token_error_has_one_explanation_however_it_arrives() {
    for (program, count) in [(token::ID, 20), (token_2022::ID, 69)] {
        for code in 0..count {
            let direct = refusal(program, &[], code, &[]);
            assert!(
                !direct.message.contains("failed with error") && !direct.message.contains('\n'),
                "{direct}"
            );
            let cut = ["Log truncated".to_owned(), failed(MARKET)];
            for logs in [&[failed(program), failed(MARKET)][..], &[], &cut] {
                let passed_on = refusal(MARKET, &[program], code, logs);
                assert_eq!(
                    (&passed_on.message, passed_on.program, passed_on.reason),
                    (&direct.message, Some(program), None)
                );
            }
        }
    }
}

#[test]
fn one_number_means_what_its_own_program_means_by_it() {
    let both = [token::ID, system::ID];
    for (refusal, words) in [
        (refusal(MARKET, &[token::ID], 1, &[]), "insufficient funds: the token account holds too little"),
        (refusal(MARKET, &[system::ID], 1, &[]), "the wallet has too little SOL"),
        (refusal(MARKET, &both, 1, &[failed(system::ID)]), "the wallet has too little SOL"),
        (refusal(MARKET, &both, 1, &[]), "insufficient funds: the token account holds too little; or else"),
        (refusal(MARKET, &both, 3, &[]), "the token account is for another mint"),
        (refusal(associated_token::ID, &both, 0, &[]), "the associated token account has been given"),
        (refusal(associated_token::ID, &both, 1, &[]), "the wallet has too little SOL"),
        (refusal(associated_token::ID, &both, 2, &[]), "the mint does not exist"),
        (refusal(STRANGER, &both, 17, &[]), &format!("program {STRANGER} failed with error 17")),
        (refusal(token_2022::ID, &[], 6121, &[]), &format!("program {} failed", token_2022::ID)),
    ] {
        assert!(refusal.message.starts_with(words) && refusal.reason.is_none(), "{refusal}");
    }
    assert_eq!(refusal(MARKET, &both, 6121, &[]).reason, Some(LastcallError::VoteOutOfRange));
}

#[test]
fn a_number_is_ours_only_if_our_program_failed() {
    const BOX_OFFICE: Pubkey = Pubkey::new_from_array([8; 32]);
    let reasons = |top: Pubkey, logs: &[String], code: u32| {
        let sent =
            [MARKET, BOX_OFFICE, top].map(|program| Instruction::new_with_bytes(program, &[], Vec::new()));
        let error = TransactionError::InstructionError(2, InstructionError::Custom(code));
        let mut refusal =
            Refusal::new(error, &Message::new(&sent, Some(&Pubkey::new_unique())), logs.to_vec());
        refusal.explain_for(&MARKET, &sent);
        refusal.explain_for(&BOX_OFFICE, &sent);
        let error = crate::Error::from(refusal);
        (error.reason().map(u32::from).or(error.sale_reason().map(u32::from)), error.to_string())
    };
    for (ours, code) in [(MARKET, 6001), (BOX_OFFICE, BoxOfficeError::SaleOver.into())] {
        assert_eq!(reasons(ours, &[], code).0, Some(code));
        assert_eq!(reasons(STRANGER, &[failed(ours), failed(STRANGER)], code).0, Some(code));
        let strangers = (None, format!("program {STRANGER} failed with error {code}"));
        assert_eq!(reasons(STRANGER, &[], code), strangers);
        assert_eq!(reasons(ours, &[failed(STRANGER), failed(ours)], code), strangers);
    }
}
