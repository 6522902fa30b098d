//! Token-2022 mints with extensions, made by the token program itself.

use anchor_lang::prelude::borsh;
use anchor_spl::token_2022::ID;
use anchor_spl::token_2022::spl_token_2022::extension::{
    ExtensionType as Kind, confidential_mint_burn, confidential_transfer, confidential_transfer_fee,
    default_account_state, group_member_pointer, group_pointer, interest_bearing_mint, metadata_pointer,
    pausable, scaled_ui_amount, transfer_fee, transfer_hook,
};
use anchor_spl::token_2022::spl_token_2022::instruction::{self as token, AuthorityType};
use anchor_spl::token_2022::spl_token_2022::state;
pub use anchor_spl::token_2022::spl_token_2022::state::AccountState;
use solana_sdk::account::Account;
use solana_sdk::hash::hash;
use solana_sdk::instruction::AccountMeta;

use super::*;

/// Whether an extension has an authority, a delegate or a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Set,
    Unset,
}

#[derive(Clone, Copy, Debug)]
pub enum Extension {
    TransferFee {
        bps: u16,
        maximum: u64,
        authority: Key,
    },
    /// Free today. Its authority set a fee for a later epoch, and then gave up its role.
    ScheduledFee,
    Hook {
        program: Key,
        authority: Key,
    },
    Close(Key),
    Delegate(Key),
    Pausable(Key),
    /// Its authority paused it, and then gave up its role.
    PausedForGood,
    DefaultState(AccountState),
    NonTransferable,
    Interest,
    ScaledAmount,
    Metadata,
    Group,
    GroupMember,
    Confidential,
    ConfidentialFee,
    ConfidentialSupply,
}

/// The instructions that go before and after a mint's initialization.
struct Recipe {
    kind: Kind,
    before: Instruction,
    after: Vec<Instruction>,
}

pub fn with_extensions(chain: &mut Chain, decimals: u8, extensions: &[Extension]) -> Mint {
    let (address, admin) = (chain.new_address(), chain.fee_payer());
    let recipes: Vec<_> = extensions.iter().map(|extension| extension.recipe(chain, address)).collect();
    let kinds: Vec<_> = recipes.iter().map(|recipe| recipe.kind).collect();
    let data = vec![0; Kind::try_calculate_account_len::<state::Mint>(&kinds).unwrap()];
    // Metadata and groups grow the mint, and need their rent to be there.
    chain.set_account(address, Account { lamports: 100_000_000, data, owner: ID, ..Account::default() });
    let mut instructions: Vec<_> = recipes.iter().map(|recipe| recipe.before.clone()).collect();
    instructions.push(token::initialize_mint2(&ID, &address, &admin, Some(&admin), decimals).unwrap());
    instructions.extend(recipes.into_iter().flat_map(|recipe| recipe.after));
    chain.send(&instructions).unwrap_or_else(|refusal| panic!("{extensions:?}: {:#?}", refusal.logs));
    Mint { address, program: TokenProgram::Token2022, decimals }
}

impl Extension {
    fn recipe(self, chain: &mut Chain, address: Pubkey) -> Recipe {
        let (mint, admin) = (&address, chain.fee_payer());
        let key = |key| (key == Key::Set).then_some(admin);
        let give_up = |role| token::set_authority(&ID, mint, None, role, &admin, &[]).unwrap();
        let give_up_unless = |key, role| Vec::from_iter((key == Key::Unset).then(|| give_up(role)));
        let fee = |authority: Option<Pubkey>, bps, maximum| {
            let (authority, collector) = (authority.as_ref(), Some(&admin));
            transfer_fee::instruction::initialize_transfer_fee_config(
                &ID, mint, authority, collector, bps, maximum,
            )
        };
        let (itself, signature) = (AccountMeta::new(address, false), AccountMeta::new_readonly(admin, true));
        let (kind, before, after) = match self {
            Self::TransferFee { bps, maximum, authority } => {
                (Kind::TransferFeeConfig, fee(key(authority), bps, maximum), vec![])
            }
            Self::ScheduledFee => {
                let raise =
                    transfer_fee::instruction::set_transfer_fee(&ID, mint, &admin, &[], 100, 9).unwrap();
                let after = vec![raise, give_up(AuthorityType::TransferFeeConfig)];
                (Kind::TransferFeeConfig, fee(Some(admin), 0, 0), after)
            }
            Self::Hook { program, authority } => {
                let before = transfer_hook::instruction::initialize(&ID, mint, Some(admin), key(program));
                (Kind::TransferHook, before, give_up_unless(authority, AuthorityType::TransferHookProgramId))
            }
            Self::Close(authority) => {
                let before = token::initialize_mint_close_authority(&ID, mint, key(authority).as_ref());
                (Kind::MintCloseAuthority, before, vec![])
            }
            Self::Delegate(delegate) => {
                let before = token::initialize_permanent_delegate(&ID, mint, &admin);
                (Kind::PermanentDelegate, before, give_up_unless(delegate, AuthorityType::PermanentDelegate))
            }
            Self::Pausable(authority) => {
                let before = pausable::instruction::initialize(&ID, mint, &admin);
                (Kind::Pausable, before, give_up_unless(authority, AuthorityType::Pause))
            }
            Self::PausedForGood => {
                let pause = pausable::instruction::pause(&ID, mint, &admin, &[]).unwrap();
                let before = pausable::instruction::initialize(&ID, mint, &admin);
                (Kind::Pausable, before, vec![pause, give_up(AuthorityType::Pause)])
            }
            Self::DefaultState(state) => {
                let before =
                    default_account_state::instruction::initialize_default_account_state(&ID, mint, &state);
                (Kind::DefaultAccountState, before, vec![])
            }
            Self::NonTransferable => {
                (Kind::NonTransferable, token::initialize_non_transferable_mint(&ID, mint), vec![])
            }
            Self::Interest => {
                let before = interest_bearing_mint::instruction::initialize(&ID, mint, Some(admin), 500);
                (Kind::InterestBearingConfig, before, vec![])
            }
            Self::ScaledAmount => {
                let before = scaled_ui_amount::instruction::initialize(&ID, mint, Some(admin), 2.0);
                (Kind::ScaledUiAmount, before, vec![])
            }
            Self::Metadata => {
                let before = metadata_pointer::instruction::initialize(&ID, mint, Some(admin), Some(address));
                let accounts = vec![itself.clone(), signature.clone(), itself, signature];
                let fields = ("Front row", "ROW", "front-row.json");
                let write = interface("spl_token_metadata_interface:initialize_account", accounts, fields);
                (Kind::MetadataPointer, before, vec![write])
            }
            Self::Group => {
                let before = group_pointer::instruction::initialize(&ID, mint, Some(admin), Some(address));
                let accounts = vec![itself.clone(), itself, signature];
                let name = "spl_token_group_interface:initialize_token_group";
                (Kind::GroupPointer, before, vec![interface(name, accounts, (admin.to_bytes(), 10u64))])
            }
            Self::GroupMember => {
                let group = AccountMeta::new(with_extensions(chain, 0, &[Self::Group]).address, false);
                let before =
                    group_member_pointer::instruction::initialize(&ID, mint, Some(admin), Some(address));
                let accounts = vec![itself.clone(), itself, signature.clone(), group, signature];
                let join = interface("spl_token_group_interface:initialize_member", accounts, ());
                (Kind::GroupMemberPointer, before, vec![join])
            }
            Self::Confidential => {
                let before =
                    confidential_transfer::instruction::initialize_mint(&ID, mint, Some(admin), true, None);
                (Kind::ConfidentialTransferMint, before, vec![])
            }
            Self::ConfidentialFee => {
                use confidential_transfer_fee::instruction::initialize_confidential_transfer_fee_config as initialize;
                (
                    Kind::ConfidentialTransferFeeConfig,
                    initialize(&ID, mint, Some(admin), &Default::default()),
                    vec![],
                )
            }
            Self::ConfidentialSupply => {
                let (key, supply) = Default::default();
                let before = confidential_mint_burn::instruction::initialize_mint(&ID, mint, &key, &supply);
                (Kind::ConfidentialMintBurn, before, vec![])
            }
        };
        Recipe { kind, before: before.unwrap(), after }
    }
}

/// An instruction of one of the interfaces that Token-2022 implements, which are named by a hash.
fn interface(name: &str, accounts: Vec<AccountMeta>, fields: impl borsh::BorshSerialize) -> Instruction {
    let data = [&hash(name.as_bytes()).as_ref()[..8], &borsh::to_vec(&fields).unwrap()].concat();
    Instruction { program_id: ID, accounts, data }
}
