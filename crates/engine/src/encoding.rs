//! Borsh's derives. While the IDL is built, Anchor's takes the place of one, and also describes the type.

#[cfg(feature = "idl-build")]
pub(crate) use anchor_lang::AnchorSerialize as Encode;
pub(crate) use borsh::BorshDeserialize as Decode;
#[cfg(not(feature = "idl-build"))]
pub(crate) use borsh::BorshSerialize as Encode;
