//! Tables that live in borrowed, 8-byte-aligned bytes: a head, then rows.
//!
//! Each keeps one row spare. Whoever takes it pays for the next, by growing the bytes to `wanted_size`, so no
//! action has to stop halfway for room.

mod book;
mod ladder;
mod order;
mod position;
mod roster;
mod slots;

pub use book::{Book, BookHead, Queue};
use bytemuck::Pod;
pub use ladder::{Ladder, LadderHead, Level};
pub use order::Order;
pub use position::{ExitKind, Fractions, Position, SellerEntry, Status};
pub use roster::Roster;
pub use slots::Slots;

fn split<Head: Pod>(bytes: &[u8]) -> (&Head, &[u8]) {
    let (head, rows) = bytes.split_at(size_of::<Head>());
    (bytemuck::from_bytes(head), rows)
}

fn split_mut<Head: Pod>(bytes: &mut [u8]) -> (&mut Head, &mut [u8]) {
    let (head, rows) = bytes.split_at_mut(size_of::<Head>());
    (bytemuck::from_bytes_mut(head), rows)
}
