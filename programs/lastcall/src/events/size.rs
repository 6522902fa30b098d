//! The most bytes that each event takes in Borsh, worked out by the compiler from its fields' types.
//!
//! Anchor's `InitSpace` cannot do this, because the engine's types know nothing of Anchor. Nor can `size_of`: an
//! `Option<bool>` takes one byte in memory and two in Borsh.

use lastcall_engine::ExitKind;

use super::*;

/// A type whose Borsh encoding has a greatest length. A `Vec` or a `String` has none.
pub trait MaxSize {
    const MAX_SIZE: usize;
}

pub(super) const fn max_size<T: MaxSize>(_: &T) -> usize {
    T::MAX_SIZE
}

/// The most bytes of a list of this length.
pub(super) const fn list_size<T: MaxSize>(list: &[T]) -> usize {
    u32::MAX_SIZE + list.len() * T::MAX_SIZE
}

const fn field_size<Struct, Field: MaxSize>(_: fn(&Struct) -> &Field) -> usize {
    Field::MAX_SIZE
}

impl MaxSize for bool {
    const MAX_SIZE: usize = 1;
}

impl<T: MaxSize> MaxSize for Option<T> {
    const MAX_SIZE: usize = 1 + T::MAX_SIZE;
}

/// For `Pod` types, whose encoding is their bytes in memory.
macro_rules! plain {
    ($($name:ty),+) => {$(
        impl MaxSize for $name {
            const MAX_SIZE: usize = size_of::<Self>();
        }
        const _: fn(&$name) -> &[u8] = bytemuck::bytes_of;
    )+};
}

/// For enums without fields. The cast stops compiling if a variant gains one.
macro_rules! tags {
    ($($name:ty),+) => {$(
        impl MaxSize for $name {
            const MAX_SIZE: usize = 1;
        }
        const _: fn($name) -> u8 = |tag| tag as u8;
    )+};
}

/// For structs. The pattern stops compiling if a field is not listed.
macro_rules! structs {
    ($($name:ident { $($field:ident),+ })+) => {$(
        impl MaxSize for $name {
            const MAX_SIZE: usize = 0 $(+ field_size(|value: &Self| &value.$field))+;
        }
        const _: fn($name) = |$name { $($field: _),+ }| ();
    )+};
}

plain!(u8, u16, [u8; 64], u32, u64, i64, Pubkey, Fixed, Cash, Tokens, Lots, Price, Exponent, Amounts);
tags!(Side, Phase, ExitKind);

structs! {
    Stamp { market, sequence, time, spot }
    Fill { lots, cash, book_lots, cut_short }
    OrderRef { side, row, id }
    FloorRequest { floor, min_spot }
    ExitRequest { kind, portion, min_spot }
    CollectedOrder { order, amounts, cancelled }
    PlacedOrder { side, lots, price, fill, resting }

    MarketCreated { stamp, creator }
    Traded { stamp, trader, fill, side }
    OrderPlaced { stamp, owner, lots, price, fill, side, resting }
    OrderCancelled { stamp, owner, paid, order }
    OrderClaimed { stamp, owner, paid, order }
    Deposited { stamp, owner, paid }
    Voted { stamp, owner, vote }
    FloorRequested { stamp, owner, request }
    ExitRequested { stamp, owner, request }
    ExitWithdrawn { stamp, owner }
    Claimed { stamp, owner, paid, closed }
    Cranked { stamp, date, c, boundaries_run, phase }
    MarketClosed { stamp, swept }
    Invited { stamp, owner }
    OrderPutOut { stamp, owner, paid, order }
    LapsedCleared { stamp, orders, side }
    MarketDescribed {
        market, creator, name, cash_mint, token_mint, cash_decimals, token_decimals, lot_size, fee_bps, start,
        retrieval, expiry
    }
    FeesEarned { market, owner, fees }
}
