use alloc::vec::Vec;

use crate::tables::Book;

/// A table's bytes, aligned as the engine needs them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TableBytes {
    words: Vec<u64>,
    len: usize,
}

impl TableBytes {
    pub fn copy_of(bytes: &[u8]) -> Self {
        let mut table = Self::default();
        table.grow_to(bytes.len());
        table.bytes_mut().copy_from_slice(bytes);
        table
    }

    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.len]
    }

    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        &mut bytemuck::cast_slice_mut(&mut self.words)[..self.len]
    }

    /// Says whether it had to grow.
    pub(super) fn grow_to(&mut self, len: usize) -> bool {
        let grows = len > self.len;
        if grows {
            self.words.resize(len.div_ceil(8), 0);
            self.len = len;
        }
        grows
    }

    pub(super) fn grow_book_to(&mut self, len: usize) {
        if self.grow_to(len) {
            Book::absorb_growth(self.bytes_mut());
        }
    }
}
