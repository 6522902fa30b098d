//! Gathers an instruction's fills, and logs them behind its own event, where a long list cannot cut that event off.

use anchor_lang::prelude::*;
use lastcall_engine::{Journal, JournalEntry};

use super::buffer::log_with;
use super::{Filled, Stamp};

/// The most entries that one instruction logs. Twice what a node keeps by default, and half of the heap.
const MAX_ENTRIES: usize = 256;
/// A node drops a line whole when it would pass the log's limit, so lines are short enough that little is lost.
const ENTRIES_IN_A_LINE: usize = 16;
const HEAD_BYTES: usize = Filled::DISCRIMINATOR.len() + size_of::<(Pubkey, u64, u32, u32)>();
const LINE_BYTES: usize = HEAD_BYTES + ENTRIES_IN_A_LINE * JournalEntry::MAX_BYTES;

#[derive(Default)]
pub(crate) struct Fills {
    kept: Vec<JournalEntry>,
    /// Counts those past the limit too.
    noted: u32,
}

impl Journal for Fills {
    fn note(&mut self, entry: &JournalEntry) {
        // The heap takes nothing back, so the list must never move.
        if self.noted == 0 {
            self.kept = Vec::with_capacity(MAX_ENTRIES);
        }
        if self.kept.len() < self.kept.capacity() {
            self.kept.push(*entry);
        }
        self.noted = self.noted.wrapping_add(1);
    }
}

impl Fills {
    /// `stamp` is that of the event that the instruction has just logged.
    #[inline(always)]
    pub fn emit(&self, stamp: &Stamp) -> Result<()> {
        if self.noted == 0 { Ok(()) } else { self.emit_lines(stamp) }
    }

    #[inline(never)]
    fn emit_lines(&self, stamp: &Stamp) -> Result<()> {
        let (mut line, mut following) = ([0; LINE_BYTES], self.noted);
        for entries in self.kept.chunks(ENTRIES_IN_A_LINE) {
            following -= entries.len() as u32;
            // These are the fields of `Filled`, whose own list would take a copy on the heap.
            log_with(&mut line, Filled::DISCRIMINATOR, &(stamp.market, stamp.sequence, following, entries))?;
        }
        Ok(())
    }
}
