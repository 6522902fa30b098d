//! One row for each provider.

use bytemuck::{cast_slice, cast_slice_mut};

use super::{Position, Slots, Status, split, split_mut};
use crate::limits::MAX_PROVIDERS;
use crate::refusal::{Refusal, Result};
use crate::units::Owner;

pub struct Roster<'a> {
    slots: &'a mut Slots,
    pub(crate) rows: &'a mut [Position],
}

impl<'a> Roster<'a> {
    pub const EMPTY_SIZE: usize = Self::size(1);

    pub const fn size(rows: usize) -> usize {
        size_of::<Slots>() + rows * size_of::<Position>()
    }

    pub fn open(bytes: &'a mut [u8]) -> Self {
        let (slots, rows) = split_mut(bytes);
        Self { slots, rows: cast_slice_mut(rows) }
    }

    /// Every row that has been used, vacant ones included.
    pub fn read(bytes: &[u8]) -> &[Position] {
        let (slots, rows) = split::<Slots>(bytes);
        &cast_slice(rows)[..slots.used as usize]
    }

    pub fn wanted_size(&self) -> usize {
        Self::size(self.slots.wanted_rows(MAX_PROVIDERS))
    }

    pub fn occupied(&self) -> u32 {
        self.slots.occupied
    }

    /// How many rows a pass over the roster visits.
    pub(crate) fn used(&self) -> u32 {
        self.slots.used
    }

    /// The row that a pass over the roster visits next, until it has visited all.
    pub(crate) fn at(&mut self, cursor: u32) -> Option<&mut Position> {
        (cursor < self.slots.used).then(|| &mut self.rows[cursor as usize])
    }

    pub(crate) fn providing(&mut self, row: u32) -> Result<&mut Position> {
        self.at(row).filter(|position| position.is(Status::Providing)).ok_or(Refusal::NotAProvider)
    }

    pub(crate) fn is_full(&self) -> bool {
        self.slots.occupied as usize == self.rows.len()
    }

    /// Gives `owner` a row in a roster that is not full.
    pub(crate) fn add(&mut self, owner: &Owner) -> u32 {
        let row = self.slots.take(self.rows);
        self.rows[row as usize].owner = *owner;
        row
    }

    pub(crate) fn release(&mut self, row: u32) {
        self.slots.release(self.rows, row);
    }
}
