//! A market takes only mints whose extensions can never harm its vaults, and names the one that it refuses.

use std::collections::BTreeSet;

use anchor_spl::token_2022::spl_token_2022::extension::{
    AccountType, BaseStateWithExtensions, ExtensionType, StateWithExtensions,
};
use anchor_spl::token_2022::spl_token_2022::state::{self, AccountState};
use lastcall_sandbox::chain::PLENTY;

use crate::support::mints::Extension::{self, *};
use crate::support::mints::Key::{Set, Unset};
use crate::support::*;

const FREE_FOR_GOOD: Extension = TransferFee { bps: 0, maximum: 9, authority: Unset };

const HARMLESS: &[&[Extension]] = &[
    &[Metadata],
    &[Group],
    &[GroupMember],
    &[Interest],
    &[ScaledAmount],
    &[Confidential],
    &[DefaultState(AccountState::Initialized)],
    &[FREE_FOR_GOOD, Confidential, ConfidentialFee],
];

const SWITCHED_OFF_FOR_GOOD: &[&[Extension]] = &[
    &[Hook { program: Unset, authority: Unset }],
    &[FREE_FOR_GOOD],
    &[TransferFee { bps: 100, maximum: 0, authority: Unset }],
    &[Close(Unset)],
    &[Delegate(Unset)],
    &[Pausable(Unset)],
];

const HARMFUL: &[(&[Extension], Error)] = &[
    (&[TransferFee { bps: 1, maximum: 1, authority: Unset }], Error::TransferFeeMint),
    (&[ScheduledFee], Error::TransferFeeMint),
    (&[Hook { program: Set, authority: Unset }], Error::TransferHookMint),
    (&[Close(Set)], Error::ClosableMint),
    (&[Delegate(Set)], Error::PermanentDelegateMint),
    (&[Pausable(Set)], Error::PausableMint),
    (&[PausedForGood], Error::PausableMint),
    (&[NonTransferable], Error::NonTransferableMint),
    (&[DefaultState(AccountState::Frozen)], Error::FrozenByDefaultMint),
    (&[Confidential, ConfidentialSupply], Error::UnknownMintExtension),
    (&[Interest, Delegate(Set), Metadata], Error::PermanentDelegateMint),
];

/// Refuses the mint in both roles.
fn refusals(chain: &mut Chain, mint: Mint) -> [Refusal; 2] {
    let plain = chain.new_mint(TokenProgram::Token, 6);
    [(mint, plain), (plain, mint)].map(|(cash, token)| {
        let keys = LocalMarket::planned(chain, cash, token).keys;
        refusal_of(chain, &keys.create_market("Show", PLAIN_TERMS))
    })
}

fn assert_refuses(chain: &mut Chain, extensions: &[Extension], error: Error) {
    let mint = mints::with_extensions(chain, 0, extensions);
    for refusal in refusals(chain, mint) {
        assert!(refusal.is(error), "{extensions:?}: {refusal}");
    }
}

/// With the extensions on both mints, and on the token accounts as the mints require.
fn assert_lives_and_closes(chain: &mut Chain, extensions: &[Extension]) {
    chain.set_time(GENESIS_TIME);
    let [cash, token] = [6, 0].map(|decimals| mints::with_extensions(chain, decimals, extensions));
    let mut market = LocalMarket::create(chain, cash, token, PLAIN_TERMS)
        .unwrap_or_else(|refusal| panic!("{extensions:?}: {refusal}"));
    for owner in CAST.map(|who| market.person(who).owner) {
        for mint in [cash, token] {
            chain.set_lamports(mint.account_of(owner), 0);
            let account = tokens::create_associated(chain, owner, mint);
            chain.set_token_balance(account, PLENTY);
        }
    }
    live(&mut market);
    market.wind_up();
    assert_eq!(total_gain(&mut market), Gain::default(), "{extensions:?}");
}

#[test]
fn transfer_fees_hooks_and_closable_mints_are_refused_by_name() {
    let chain = &mut Chain::start();
    HARMFUL.iter().for_each(|&(extensions, error)| assert_refuses(chain, extensions, error));
}

#[test]
fn harmless_extensions_last_a_whole_life() {
    let chain = &mut Chain::start();
    HARMLESS.iter().for_each(|extensions| assert_lives_and_closes(chain, extensions));
}

#[test]
fn a_hook_or_fee_that_is_off_for_good_is_not_refused_needlessly() {
    let chain = &mut Chain::start();
    SWITCHED_OFF_FOR_GOOD.iter().for_each(|extensions| assert_lives_and_closes(chain, extensions));
}

#[test]
fn a_hook_or_fee_that_its_authority_could_switch_on_is_refused() {
    let chain = &mut Chain::start();
    assert_refuses(chain, &[Hook { program: Unset, authority: Set }], Error::TransferHookMint);
    assert_refuses(chain, &[TransferFee { bps: 0, maximum: 0, authority: Set }], Error::TransferFeeMint);
}

#[test]
fn an_extension_from_the_future_is_refused_and_the_log_names_it() {
    /// Where the type of a mint's first extension is.
    const FIRST_TYPE: usize = 166;
    let chain = &mut Chain::start();
    let first_unknown = (0..).find(|&number| ExtensionType::try_from(number).is_err()).unwrap();
    for number in [first_unknown, 1_000, u16::MAX] {
        let mint = mints::with_extensions(chain, 0, &[Interest, Metadata]);
        let mut account = chain.account(mint.address).unwrap();
        account.data[FIRST_TYPE..][..2].copy_from_slice(&number.to_le_bytes());
        chain.set_account(mint.address, account);
        for refusal in refusals(chain, mint) {
            assert!(refusal.is(Error::UnknownMintExtension), "{refusal}");
            assert!(refusal.logs.iter().any(|line| line.ends_with(&format!("extension: number {number}"))));
        }
    }
}

#[test]
fn these_tests_try_every_mint_extension_that_the_token_library_knows() {
    let chain = &mut Chain::start();
    let mut tried = BTreeSet::new();
    let harmful = HARMFUL.iter().map(|(extensions, _)| extensions);
    for extensions in harmful.chain(HARMLESS).chain(SWITCHED_OFF_FOR_GOOD) {
        let mint = mints::with_extensions(chain, 0, extensions);
        let data = chain.data(mint.address);
        let kinds = StateWithExtensions::<state::Mint>::unpack(&data).unwrap().get_extension_types().unwrap();
        tried.extend(kinds.into_iter().map(u16::from));
    }
    let known = (0..).map_while(|number| ExtensionType::try_from(number).ok());
    assert_eq!(
        tried,
        known.filter(|kind| kind.get_account_type() == AccountType::Mint).map(u16::from).collect()
    );
}
