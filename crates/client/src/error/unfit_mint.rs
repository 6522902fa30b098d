//! Why a market cannot use a mint. The program judges each extension, and stops at the first that it refuses.

use anchor_spl::token_2022::spl_token_2022::{
    extension::{BaseStateWithExtensions, ExtensionType, StateWithExtensions},
    state::Mint,
};
use lastcall::mint_policy::check_extension;

use crate::LastcallError;

/// Each extension that the program may refuse, its error, and the harm. The program names any other in its log.
const HARMS: [(ExtensionType, LastcallError, &str); 7] = [
    (
        ExtensionType::PermanentDelegate,
        LastcallError::PermanentDelegateMint,
        "a permanent delegate, who could empty the market's vault",
    ),
    (
        ExtensionType::TransferFeeConfig,
        LastcallError::TransferFeeMint,
        "a transfer fee or an authority that can set one, so the vault could get less than the market owes",
    ),
    (
        ExtensionType::TransferHook,
        LastcallError::TransferHookMint,
        "a transfer hook or an authority that can set one, which could block every payment",
    ),
    (
        ExtensionType::MintCloseAuthority,
        LastcallError::ClosableMint,
        "a close authority, who could close the mint while none is issued and make another at its address",
    ),
    (
        ExtensionType::Pausable,
        LastcallError::PausableMint,
        "a pause or an authority that can pause it, which would stop every payment",
    ),
    (
        ExtensionType::NonTransferable,
        LastcallError::NonTransferableMint,
        "the non-transferable extension, so nothing could be paid in",
    ),
    (
        ExtensionType::DefaultAccountState,
        LastcallError::FrozenByDefaultMint,
        "a default account state of frozen, so the vault would be frozen from the start",
    ),
];

/// The program's error for each extension that it would refuse, in the mint's order.
pub(crate) fn refusals_of(mint: &[u8]) -> Vec<LastcallError> {
    let Ok(mint) = StateWithExtensions::<Mint>::unpack(mint) else { return Vec::new() };
    let (mut entries, mut refusals) = (mint.get_tlv_data(), Vec::new());
    while let [kind_low, kind_high, length_low, length_high, rest @ ..] = entries {
        let number = u16::from_le_bytes([*kind_low, *kind_high]);
        let length = usize::from(u16::from_le_bytes([*length_low, *length_high]));
        let value;
        (value, entries) = rest.split_at(length.min(rest.len()));
        if let Some((_, refusal, _)) = HARMS.iter().find(|(kind, ..)| u16::from(*kind) == number)
            && !refusals.contains(refusal)
            && check_extension(number, value).is_err()
        {
            refusals.push(*refusal);
        }
    }
    refusals
}

/// The harms behind these refusals, the worst first.
pub(crate) fn describe(refusals: &[LastcallError]) -> String {
    let harms = HARMS.iter().filter(|(_, refusal, _)| refusals.contains(refusal));
    harms.map(|(.., harm)| *harm).collect::<Vec<_>>().join("; ")
}
