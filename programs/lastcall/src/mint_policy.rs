//! Which Token-2022 extensions a market's mints may have.
//!
//! An extension is judged by what it can ever do to a vault, so one that is switched off, with no authority
//! left to switch it on, is accepted.

use anchor_lang::prelude::*;
use anchor_spl::token_2022::spl_token_2022::extension::default_account_state::DefaultAccountState;
use anchor_spl::token_2022::spl_token_2022::extension::mint_close_authority::MintCloseAuthority;
use anchor_spl::token_2022::spl_token_2022::extension::pausable::PausableConfig;
use anchor_spl::token_2022::spl_token_2022::extension::permanent_delegate::PermanentDelegate;
use anchor_spl::token_2022::spl_token_2022::extension::transfer_fee::{TransferFee, TransferFeeConfig};
use anchor_spl::token_2022::spl_token_2022::extension::transfer_hook::TransferHook;
use anchor_spl::token_2022::spl_token_2022::extension::{
    BaseStateWithExtensions, ExtensionType, StateWithExtensions,
};
use anchor_spl::token_2022::spl_token_2022::state::{AccountState, Mint};
use bytemuck::Pod;

use crate::error::{LastcallError, check, fail};

#[inline(never)]
pub(crate) fn check_mint(account: &AccountInfo) -> Result<()> {
    let data = account.try_borrow_data()?;
    let mint = StateWithExtensions::<Mint>::unpack(&data)?;
    // The library's own list fails on a type newer than itself, without saying which.
    let mut entries = mint.get_tlv_data();
    while let [kind_low, kind_high, length_low, length_high, rest @ ..] = entries {
        let length = usize::from(u16::from_le_bytes([*length_low, *length_high]));
        let value;
        (value, entries) = rest.split_at(length.min(rest.len()));
        check_extension(u16::from_le_bytes([*kind_low, *kind_high]), value)?;
    }
    Ok(())
}

/// Judges one extension of a mint, by its type's number and its bytes. Clients call it to refuse a mint before they
/// send anything.
pub fn check_extension(number: u16, value: &[u8]) -> Result<()> {
    use ExtensionType as Kind;
    match Kind::try_from(number) {
        // These describe the mint, change how amounts are shown, or apply only to accounts that opt in.
        Ok(
            Kind::Uninitialized
            | Kind::MetadataPointer
            | Kind::TokenMetadata
            | Kind::GroupPointer
            | Kind::TokenGroup
            | Kind::GroupMemberPointer
            | Kind::TokenGroupMember
            | Kind::InterestBearingConfig
            | Kind::ScaledUiAmount
            | Kind::ConfidentialTransferMint
            | Kind::ConfidentialTransferFeeConfig,
        ) => Ok(()),
        Ok(Kind::TransferFeeConfig) => {
            let config = read::<TransferFeeConfig>(value)?;
            let is_free = |fee: &TransferFee| {
                u16::from(fee.transfer_fee_basis_points) == 0 || u64::from(fee.maximum_fee) == 0
            };
            let stays_free = is_free(&config.older_transfer_fee) && is_free(&config.newer_transfer_fee);
            check(
                stays_free && is_unset(config.transfer_fee_config_authority),
                LastcallError::TransferFeeMint,
            )
        }
        Ok(Kind::TransferHook) => {
            let hook = read::<TransferHook>(value)?;
            check(is_unset(hook.program_id) && is_unset(hook.authority), LastcallError::TransferHookMint)
        }
        Ok(Kind::MintCloseAuthority) => {
            check(is_unset(read::<MintCloseAuthority>(value)?.close_authority), LastcallError::ClosableMint)
        }
        Ok(Kind::PermanentDelegate) => {
            check(is_unset(read::<PermanentDelegate>(value)?.delegate), LastcallError::PermanentDelegateMint)
        }
        Ok(Kind::Pausable) => {
            let config = read::<PausableConfig>(value)?;
            check(is_unset(config.authority) && !bool::from(config.paused), LastcallError::PausableMint)
        }
        // Only the freeze authority can change this later, and it can freeze a vault anyway.
        Ok(Kind::DefaultAccountState) => {
            let state = read::<DefaultAccountState>(value)?.state;
            check(state == AccountState::Initialized as u8, LastcallError::FrozenByDefaultMint)
        }
        Ok(Kind::NonTransferable) => Err(fail(LastcallError::NonTransferableMint)),
        Ok(Kind::ConfidentialMintBurn) => refuse_unknown("ConfidentialMintBurn"),
        _ => refuse_unknown(&format!("number {number}")),
    }
}

fn read<Extension: Pod>(value: &[u8]) -> Result<&Extension> {
    Ok(bytemuck::try_from_bytes(value).map_err(|_| ProgramError::InvalidArgument)?)
}

fn refuse_unknown(name: &str) -> Result<()> {
    msg!("Refused mint extension: {}", name);
    Err(fail(LastcallError::UnknownMintExtension))
}

fn is_unset(authority: impl Into<Option<Pubkey>>) -> bool {
    authority.into().is_none()
}
