//! The program's address. `anchor keys sync` rewrites the last line, which it finds by its form.

use anchor_lang::prelude::Pubkey;

/// Anchor's macro, but `LASTCALL_BOX_OFFICE_ID` at build time wins, in the IDL too.
macro_rules! declare_id {
    ($default:literal) => {
        anchor_lang::declare_id!(Pubkey::from_str_const(match option_env!("LASTCALL_BOX_OFFICE_ID") {
            Some(address) => address,
            None => $default,
        }));
    };
}

declare_id!("Boxoffice1111111111111111111111111111111111");
