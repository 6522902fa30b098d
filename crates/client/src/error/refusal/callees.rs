//! The errors of the programs that the market program and its clients call: Token, Token-2022, the associated
//! token account program and the system program. Their numbers overlap, so each needs its program.

use anchor_spl::{
    associated_token, token,
    token_2022::{self, spl_token_2022::error::TokenError},
};
use solana_sdk::{instruction::InstructionError, pubkey::Pubkey};
use solana_system_interface::{error::SystemError, program as system};

/// Anchor's numbers start here, and the market's own at 6000. Any below them is a callee's.
pub(super) const FIRST_ANCHOR_ERROR: u32 = 100;

/// The cause of a callee's error, and the way out if a user has one.
pub(super) fn explain(program: &Pubkey, error: &InstructionError) -> Option<String> {
    use InstructionError::*;
    let is_token = [token::ID, token_2022::ID].contains(program);
    let words = match *error {
        Custom(code) if is_token => return token_error(code),
        Custom(code) if *program == system::ID => return system_error(code),
        InvalidAccountData | UninitializedAccount | IncorrectProgramId | InvalidAccountOwner if is_token => {
            "a token account does not exist, or is not one of this mint's token program: check its address"
        }
        _ if *program != associated_token::ID => return None,
        // Zero is the associated token program's only number, so the others are those of the programs that it calls.
        Custom(0) => "the associated token account has been given to someone else: use another token account",
        Custom(code @ 1) => return system_error(code),
        Custom(code) => return token_error(code),
        IllegalOwner => "the associated token account exists already",
        InvalidSeeds => "the address is not the associated token account of this owner and mint",
        IncorrectProgramId => "the mint does not exist, or belongs to another token program",
        _ => return None,
    };
    Some(words.to_owned())
}

/// Explains a number that the exchange passed on, with no logs to say from where. `accounts` are those that the
/// exchange was given, and so hold every program that it can have called. Returns the callee too, if that is certain.
pub(super) fn explain_passed_on(code: u32, accounts: &[Pubkey]) -> (Option<Pubkey>, Option<String>) {
    const LAST_OF_CLASSIC_TOKEN: u32 = TokenError::NonNativeNotSupported as u32;
    let can_fail_so = |program: &Pubkey| match *program {
        // Paying rent fails in these two ways alone.
        system::ID => code <= SystemError::ResultWithNegativeLamports as u32,
        token::ID => code <= LAST_OF_CLASSIC_TOKEN,
        _ => true,
    };
    let mut suspects = vec![token::ID, token_2022::ID, system::ID];
    suspects.retain(|program| accounts.contains(program) && can_fail_so(program));
    let mut causes: Vec<String> =
        suspects.iter().filter_map(|program| explain(program, &InstructionError::Custom(code))).collect();
    causes.dedup();
    let program = if let [only] = suspects[..] { Some(only) } else { None };
    (program, (!causes.is_empty()).then(|| causes.join("; or else ")))
}

fn system_error(code: u32) -> Option<String> {
    Some(match SystemError::try_from(code).ok()? {
        SystemError::AccountAlreadyInUse => "the account to be created exists already".to_owned(),
        SystemError::ResultWithNegativeLamports => "the wallet has too little SOL".to_owned(),
        other => format!("the system program refused: {other}"),
    })
}

/// The words for either token program's error, since Token-2022's list begins with Token's.
fn token_error(code: u32) -> Option<String> {
    use TokenError::*;
    let words = match TokenError::try_from(code).ok()? {
        InsufficientFunds => "insufficient funds: the token account holds too little",
        InvalidMint => "the mint does not exist, or is not a mint: check its address and the cluster",
        MintMismatch => "the token account is for another mint: use one for this market's",
        OwnerMismatch => "the token account belongs to someone else: use one of the wallet's own",
        UninitializedState => "the token account has not been set up: use another token account",
        AccountFrozen => {
            "a token account is frozen by its mint's freeze authority: ask the issuer to thaw it, or use \
             another token account"
        }
        NoMemo => {
            "the receiving token account requires a memo, which a market's payments do not carry: turn that \
             off with `spl-token disable-required-transfer-memos ACCOUNT`, or use another token account"
        }
        CpiGuardTransferBlocked | CpiGuardBurnBlocked => {
            "the paying token account has its CPI guard on, so no program can take from it: turn that off \
             with `spl-token disable-cpi-guard ACCOUNT`, or use another token account"
        }
        NonConfidentialTransfersDisabled => {
            "the receiving token account takes only confidential transfers: allow the others too, or use \
             another token account"
        }
        MintPaused => "the mint's issuer has paused all transfers: try again once it resumes them",
        NonTransferable => "this mint's tokens can never be transferred",
        other => {
            // One of the library's messages has a line break.
            let cause = other.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
            return Some(format!("the token program refused: {cause}"));
        }
    };
    Some(words.to_owned())
}
