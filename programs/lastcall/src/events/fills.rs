//! Gathers an instruction's fills, and logs them behind its own event, where a long list cannot cut that event off.

use anchor_lang::prelude::*;
use anchor_lang::solana_program::log::sol_log_data;
use lastcall_engine::{Journal, JournalEntry};

use super::buffer::write_into;
use super::{Filled, Stamp};
use crate::runtime::free_heap;

/// A node drops a line whole when it would pass the log's limit, so lines are short enough that little is lost.
const ENTRIES_IN_A_LINE: u32 = 16;
/// So many lines are twice what a node keeps by default, and half of the heap.
const MAX_LINES: usize = 16;
/// What the largest update still allocates after its fills. A call with hundreds of accounts logs fewer lines, and
/// does not fail.
const HEAP_KEPT: usize = 8 * 1024;
/// The fields of `Filled` before its first entry: the market, the sequence, `following`, and the list's length.
type Head = (Pubkey, u64, u32, u32);
const HEAD_BYTES: usize = Filled::DISCRIMINATOR.len() + size_of::<Head>();

#[derive(Default)]
pub(crate) struct Fills {
    lines: Vec<Line>,
    /// The entries so far, those past the last line included.
    noted: u32,
}

/// One `Filled`. Its entries are encoded as they come, and its head once the instruction's event is known.
struct Line {
    bytes: [u8; HEAD_BYTES + ENTRIES_IN_A_LINE as usize * JournalEntry::MAX_BYTES],
    used: usize,
}

impl Journal for Fills {
    fn note(&mut self, entry: &JournalEntry) {
        let line = (self.noted / ENTRIES_IN_A_LINE) as usize;
        if self.noted.is_multiple_of(ENTRIES_IN_A_LINE) {
            self.begin_line();
        }
        self.noted = self.noted.wrapping_add(1);
        if let Some(Line { bytes, used }) = self.lines.get_mut(line) {
            let room = bytes[*used..].first_chunk_mut::<{ JournalEntry::MAX_BYTES }>();
            *used = used.wrapping_add(room.map_or(0, |room| write_into(room, entry)));
        }
    }
}

impl Fills {
    /// `stamp` is that of the event that the instruction has just logged.
    #[inline(always)]
    pub fn emit(&mut self, stamp: &Stamp) {
        if self.noted > 0 {
            self.emit_lines(stamp);
        }
    }

    #[inline(never)]
    fn begin_line(&mut self) {
        // The heap takes nothing back, so the lines must never move.
        if self.noted == 0 {
            let lines = free_heap().saturating_sub(HEAP_KEPT) / size_of::<Line>();
            self.lines = Vec::with_capacity(lines.min(MAX_LINES));
        }
        if self.lines.len() < self.lines.capacity() {
            self.lines.push(Line { bytes: [0; _], used: HEAD_BYTES });
        }
    }

    #[inline(never)]
    fn emit_lines(&mut self, stamp: &Stamp) {
        let mut following = self.noted;
        for Line { bytes, used } in &mut self.lines {
            let entries = following.min(ENTRIES_IN_A_LINE);
            following -= entries;
            log_line(&mut bytes[..*used], &(stamp.market, stamp.sequence, following, entries));
        }
        // Even with no room for one line, the log says that there were fills.
        if self.lines.is_empty() {
            log_line(&mut [0; HEAD_BYTES], &(stamp.market, stamp.sequence, following, 0));
        }
    }
}

#[inline(always)]
fn log_line(line: &mut [u8], head: &Head) {
    let (discriminator, fields) = line.split_at_mut(Filled::DISCRIMINATOR.len());
    discriminator.copy_from_slice(Filled::DISCRIMINATOR);
    write_into(fields, head);
    sol_log_data(&[line]);
}
