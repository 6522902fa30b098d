//! Logs an event through a buffer that is known to hold it. The module is public only for its doctests.

use std::io::{self, Write};

use anchor_lang::Event;
use anchor_lang::prelude::*;
use anchor_lang::solana_program::log::sol_log_data;

pub use super::size::MaxSize;
use super::size::{list_size, max_size};
use super::{MarketDescribed, OrdersUpdated};

/// The room on the stack for an event and its discriminator. `OrderPlaced` fills it, for an order that rests.
pub const BUFFER_BYTES: usize = 160;

/// Logs what `emit!` would, without its allocation and its copy for each field.
///
/// An event may fill the buffer:
///
/// ```
/// # use anchor_lang::prelude::*;
/// # use lastcall::events::buffer::{BUFFER_BYTES, MaxSize, emit};
/// const BYTES: usize = BUFFER_BYTES - 8;
/// # #[event]
/// # struct Sample { bytes: [u8; BYTES] }
/// # impl MaxSize for Sample { const MAX_SIZE: usize = BYTES; }
/// emit(&Sample { bytes: [0; BYTES] }).unwrap();
/// ```
///
/// With one byte more, the call does not compile:
///
/// ```compile_fail
/// # use anchor_lang::prelude::*;
/// # use lastcall::events::buffer::{BUFFER_BYTES, MaxSize, emit};
/// const BYTES: usize = BUFFER_BYTES - 7;
/// # #[event]
/// # struct Sample { bytes: [u8; BYTES] }
/// # impl MaxSize for Sample { const MAX_SIZE: usize = BYTES; }
/// emit(&Sample { bytes: [0; BYTES] }).unwrap();
/// ```
#[inline(always)]
pub fn emit<E: Event + MaxSize>(event: &E) -> Result<()> {
    const {
        assert!(E::DISCRIMINATOR.len() + E::MAX_SIZE <= BUFFER_BYTES, "the event is too large for its buffer")
    };
    emit_through(&mut [0; BUFFER_BYTES], event)
}

impl OrdersUpdated {
    /// Logs this event through a buffer on the heap, since its lists have no fixed length.
    pub(crate) fn emit(&self) -> Result<()> {
        let Self { stamp, owner, paid_in, paid_out, collected, placed } = self;
        let fixed = max_size(stamp) + max_size(owner) + max_size(paid_in) + max_size(paid_out);
        let most = Self::DISCRIMINATOR.len() + fixed + list_size(collected) + list_size(placed);
        emit_through(&mut vec![0; most], self)
    }
}

impl MarketDescribed {
    /// Logs this event through a buffer of its own, since it is larger than the others and rare.
    #[inline(never)]
    pub(crate) fn emit(&self) -> Result<()> {
        emit_through(&mut [0; Self::DISCRIMINATOR.len() + Self::MAX_SIZE], self)
    }
}

#[inline(always)]
fn emit_through<E: Event>(line: &mut [u8], event: &E) -> Result<()> {
    let mut rest = Rest(line);
    rest.write_all(E::DISCRIMINATOR)?;
    event.serialize(&mut rest)?;
    let unused = rest.0.len();
    sol_log_data(&[&line[..line.len() - unused]]);
    Ok(())
}

/// Encodes a value at the start of `room`, which must hold it, and returns its length.
#[inline(always)]
pub(super) fn write_into<T: AnchorSerialize>(room: &mut [u8], value: &T) -> usize {
    let size = room.len();
    let mut rest = Rest(room);
    // Only the writer could fail, and this one never does.
    value.serialize(&mut rest).map_or(0, |()| size.wrapping_sub(rest.0.len()))
}

/// The unwritten end of a buffer. Unlike a plain slice it never writes part of a field, so each copy has a known size.
struct Rest<'a>(&'a mut [u8]);

impl Write for Rest<'_> {
    #[inline(always)]
    fn write_all(&mut self, field: &[u8]) -> io::Result<()> {
        let (written, rest) = std::mem::take(&mut self.0).split_at_mut(field.len());
        written.copy_from_slice(field);
        self.0 = rest;
        Ok(())
    }

    fn write(&mut self, field: &[u8]) -> io::Result<usize> {
        self.write_all(field).map(|()| field.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
