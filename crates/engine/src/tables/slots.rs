use bytemuck::{Pod, Zeroable};

use crate::encoding::Encode;

/// A row that, while vacant, points to the next vacant one.
pub(super) trait Vacancy: Zeroable {
    fn next_vacant(&mut self) -> &mut u32;
}

/// Hands out the rows of a table, and reuses those given back. A row keeps its number while it is occupied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Slots {
    /// Rows from here on have never been used.
    pub used: u32,
    pub occupied: u32,
    /// Valid while `occupied < used`.
    pub first_vacant: u32,
    pub spare: u32,
}

impl Slots {
    /// The caller has checked that `occupied` is below the number of rows.
    pub(super) fn take<Row: Vacancy>(&mut self, rows: &mut [Row]) -> u32 {
        self.occupied += 1;
        if self.occupied > self.used {
            self.used += 1;
            return self.used - 1;
        }
        let row = self.first_vacant;
        self.first_vacant = core::mem::take(rows[row as usize].next_vacant());
        row
    }

    pub(super) fn release<Row: Vacancy>(&mut self, rows: &mut [Row], row: u32) {
        let vacant = &mut rows[row as usize];
        *vacant = Row::zeroed();
        *vacant.next_vacant() = core::mem::replace(&mut self.first_vacant, row);
        self.occupied -= 1;
    }

    /// Enough rows to keep one spare, up to `limit`.
    pub(super) fn wanted_rows(&self, limit: usize) -> usize {
        (self.occupied as usize + 1).min(limit)
    }
}
