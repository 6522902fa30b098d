//! The frozen-liquidity map: one level for each distinct floor, lowest first.

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use super::{split, split_mut};
use crate::curve::{Curve, Point};
use crate::encoding::Encode;
use crate::math::{Fixed, Growth};
use crate::units::Price;

/// All providers with one floor. They leave and re-enter the pool together, at one price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Level {
    pub floor: Price,
    pub liquidity: Fixed,
    /// Where the floor lies on today's curve.
    pub point: Point,
    /// While frozen, the growth that the level has taken part in. While active, the growth that it has missed.
    pub mark: Growth,
    pub providers: u32,
    /// 1 if it has thawed since the last boundary, which frees its providers' surplus for good.
    pub has_thawed: u32,
}

impl Level {
    pub(crate) fn freeze(&mut self, growth: Growth) {
        self.mark = growth - self.mark;
    }

    pub(crate) fn thaw(&mut self, growth: Growth) {
        self.mark = growth - self.mark;
        self.has_thawed = 1;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct LadderHead {
    pub levels: u32,
    /// Floors that wait for a boundary. Each has a row set aside, because a crank cannot pay for one.
    pub waiting_floors: u32,
}

pub struct Ladder<'a> {
    pub(crate) head: &'a mut LadderHead,
    rows: &'a mut [Level],
}

impl<'a> Ladder<'a> {
    pub const EMPTY_SIZE: usize = Self::size(1);

    pub const fn size(rows: usize) -> usize {
        size_of::<LadderHead>() + rows * size_of::<Level>()
    }

    #[inline(always)]
    pub fn open(bytes: &'a mut [u8]) -> Self {
        let (head, rows) = split_mut(bytes);
        Self { head, rows: cast_slice_mut(rows) }
    }

    pub fn read(bytes: &[u8]) -> &[Level] {
        let (head, rows) = split::<LadderHead>(bytes);
        &cast_slice(rows)[..head.levels as usize]
    }

    /// It needs no limit of its own: there are under 18,000 floors, and one waiting floor per provider.
    pub fn wanted_size(&self) -> usize {
        Self::size((self.head.levels + self.head.waiting_floors + 1) as usize)
    }

    pub fn levels(&self) -> &[Level] {
        &self.rows[..self.head.levels as usize]
    }

    pub(crate) fn levels_mut(&mut self) -> &mut [Level] {
        &mut self.rows[..self.head.levels as usize]
    }

    /// Counts one more provider with the floor that belongs at `place`. Says whether that took a new level.
    pub(crate) fn enrol(&mut self, place: usize, floor: Price, curve: &Curve) -> bool {
        let is_new = self.levels().get(place).is_none_or(|level| level.floor != floor);
        if is_new {
            self.rows.copy_within(place..self.head.levels as usize, place + 1);
            self.rows[place] = Level { floor, point: curve.at_floor(floor), ..Level::zeroed() };
            self.head.levels += 1;
        }
        self.rows[place].providers += 1;
        is_new
    }

    pub(crate) fn remove(&mut self, place: usize) {
        self.rows.copy_within(place + 1..self.head.levels as usize, place);
        self.head.levels -= 1;
    }

    /// The place of the level with this floor, or where it would go.
    pub(crate) fn place_of(levels: &[Level], floor: Price) -> usize {
        levels.partition_point(|level| level.floor < floor)
    }
}
