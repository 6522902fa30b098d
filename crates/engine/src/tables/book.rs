//! One side's orders: rows that stay put, then a sorted list of the resting ones' row numbers.
//!
//! A sorted list beats a tree here. The runtime moves 250 bytes per compute unit, so an insertion among 10,000
//! orders costs at most 160, and taking the best order, which is last, costs nothing.

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use super::{Order, Slots, split, split_mut};
use crate::encoding::Encode;
use crate::journal::{Journal, OrderFill};
use crate::limits::{CLEARING_WINDOW, MAX_ORDERS};
use crate::params::Params;
use crate::units::{Amounts, Assets, Cash, Lots, Price, Side};

const ROW_SIZE: usize = size_of::<Order>() + size_of::<u32>();

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct BookHead {
    pub slots: Slots,
    /// The rows that follow. After them come as many `u32`s, whose first `resting` rank the resting orders'
    /// rows from worst to best.
    pub capacity: u32,
    pub resting: u32,
}

impl BookHead {
    fn ranks_offset(&self) -> usize {
        self.capacity as usize * size_of::<Order>()
    }
}

/// A book, for reading.
#[derive(Clone, Copy)]
pub struct Queue<'a> {
    orders: &'a [Order],
    ranks: &'a [u32],
}

impl<'a> Queue<'a> {
    pub fn open(bytes: &'a [u8]) -> Self {
        let (head, rows) = split::<BookHead>(bytes);
        let (orders, ranks) = rows.split_at(head.ranks_offset());
        Self { orders: cast_slice(orders), ranks: &cast_slice(ranks)[..head.resting as usize] }
    }

    /// The resting order that has `rank` others ahead of it.
    pub fn ranked(&self, rank: usize) -> Option<&'a Order> {
        let place = self.ranks.len().checked_sub(rank + 1)?;
        Some(&self.orders[self.ranks[place] as usize])
    }

    /// Resting orders with their rows, best first. Some may have expired.
    pub fn best_first(self) -> impl ExactSizeIterator<Item = (u32, &'a Order)> {
        self.ranks.iter().rev().map(|&row| (row, &self.orders[row as usize]))
    }

    /// Every order with its row, including those that only wait to be claimed.
    pub fn all(self) -> impl Iterator<Item = (u32, &'a Order)> {
        (0..).zip(self.orders).filter(|(_, order)| !order.is_vacant())
    }
}

pub struct Book<'a> {
    side: Side,
    head: &'a mut BookHead,
    orders: &'a mut [Order],
    ranks: &'a mut [u32],
    /// The bids carry the whole exchange's journal, since callers build an `Exchange` from its four public fields.
    pub(crate) journal: Option<&'a mut (dyn Journal + 'static)>,
}

impl<'a> Book<'a> {
    pub const EMPTY_SIZE: usize = Self::size(1);

    pub const fn size(rows: usize) -> usize {
        size_of::<BookHead>() + rows * ROW_SIZE
    }

    #[inline(always)]
    pub fn open(side: Side, bytes: &'a mut [u8]) -> Self {
        let (head, rows) = split_mut::<BookHead>(bytes);
        let (orders, ranks) = rows.split_at_mut(head.ranks_offset());
        Self { side, head, orders: cast_slice_mut(orders), ranks: cast_slice_mut(ranks), journal: None }
    }

    /// Turns bytes that were just appended, or a new book's zeroes, into rows.
    pub fn absorb_growth(bytes: &mut [u8]) {
        let (head, rows) = split_mut::<BookHead>(bytes);
        let old = head.ranks_offset();
        head.capacity = (rows.len() / ROW_SIZE) as u32;
        let new = head.ranks_offset();
        rows.copy_within(old..old + head.resting as usize * size_of::<u32>(), new);
        rows[old..new].fill(0);
    }

    pub fn wanted_size(&self) -> usize {
        Self::size(self.head.slots.wanted_rows(MAX_ORDERS))
    }

    pub(crate) fn wants_to_grow(&self) -> bool {
        self.head.slots.wanted_rows(MAX_ORDERS) > self.orders.len()
    }

    pub fn side(&self) -> Side {
        self.side
    }

    pub fn occupied(&self) -> u32 {
        self.head.slots.occupied
    }

    pub fn queue(&self) -> Queue<'_> {
        Queue { orders: self.orders, ranks: &self.ranks[..self.head.resting as usize] }
    }

    pub(crate) fn best(&self) -> Option<&Order> {
        self.queue().ranked(0)
    }

    pub(crate) fn is_full(&self) -> bool {
        self.head.slots.occupied == self.head.capacity
    }

    /// The worst resting order's row, unless some row only waits to be claimed and should go first.
    pub(crate) fn first_to_go(&self) -> Option<u32> {
        (self.head.resting == self.head.slots.occupied).then(|| self.queue().ranks.first().copied())?
    }

    pub(crate) fn find(&self, row: u32, id: u64) -> Option<&Order> {
        self.orders.get(row as usize).filter(|order| order.id == id && !order.is_vacant())
    }

    /// Rests an order in a book that is not full, and returns its row.
    pub(crate) fn insert(&mut self, order: &Order) -> u32 {
        let (place, resting) = (self.place_of(order.price, order.id), self.head.resting as usize);
        let row = self.head.slots.take(self.orders);
        self.orders[row as usize] = *order;
        self.ranks.copy_within(place..resting, place + 1);
        self.ranks[place] = row;
        self.head.resting += 1;
        row
    }

    /// Fills `lots` of the best order for `cash` in all, and returns its row and the fill.
    #[inline(always)]
    pub(crate) fn fill_best(&mut self, lots: Lots, cash: Cash, params: &Params) -> (u32, OrderFill) {
        let row = self.ranks[self.head.resting as usize - 1];
        let order = &mut self.orders[row as usize];
        match self.side {
            Side::Buy => {
                // The escrow of these lots was paid in full, so the product fits, and a check would cost 20 units.
                let escrow = Cash(lots.0.wrapping_mul(order.price.0));
                order.owed += Amounts { cash: escrow - cash, tokens: params.tokens(lots) };
            }
            Side::Sell => order.owed.cash += cash,
        }
        order.lots -= lots;
        order.filled += lots.0 as u32;
        if !order.is_resting() {
            self.head.resting -= 1;
        }
        (row, OrderFill { owner: order.owner, order: order.id, lots: lots.0 as u32, cash })
    }

    /// Retires the order of this rank if it has expired, and says whether it had.
    pub(crate) fn prune(&mut self, rank: usize, now: i64, params: &Params) -> bool {
        let expired = self.queue().ranked(rank).is_some_and(|order| order.has_expired(now));
        if expired {
            self.retire_place(self.head.resting as usize - 1 - rank, params);
        }
        expired
    }

    /// Retires the expired orders in one window from `rank` down, closes the gaps in one move, and counts them.
    pub(crate) fn prune_window(&mut self, rank: usize, now: i64, params: &Params) -> u32 {
        let resting = self.head.resting as usize;
        let end = resting.saturating_sub(rank);
        let start = end.saturating_sub(CLEARING_WINDOW);
        let mut kept = start;
        for place in start..end {
            let order = &mut self.orders[self.ranks[place] as usize];
            if order.has_expired(now) {
                order.retire(self.side, params);
            } else {
                self.ranks[kept] = self.ranks[place];
                kept += 1;
            }
        }
        self.ranks.copy_within(end..resting, kept);
        let retired = (end - kept) as u32;
        self.head.resting -= retired;
        retired
    }

    pub(crate) fn retire_best(&mut self, params: &Params) {
        self.retire_place(self.head.resting as usize - 1, params);
    }

    /// Takes a resting order off the book. Its escrow becomes owed.
    pub(crate) fn retire(&mut self, row: u32, params: &Params) {
        let order = &self.orders[row as usize];
        self.retire_place(self.place_of(order.price, order.id), params);
    }

    /// Takes out what an order is owed in `assets`, and frees its row if that ends it.
    pub(crate) fn pay(&mut self, row: u32, assets: Assets) -> Amounts {
        let order = &mut self.orders[row as usize];
        let paid = order.owed.only(assets);
        order.owed -= paid;
        self.release_if_ended(row);
        paid
    }

    pub(crate) fn release_if_ended(&mut self, row: u32) {
        let order = &self.orders[row as usize];
        if order.owed.is_zero() && !order.is_resting() {
            self.head.slots.release(self.orders, row);
        }
    }

    fn retire_place(&mut self, place: usize, params: &Params) {
        self.orders[self.ranks[place] as usize].retire(self.side, params);
        self.ranks.copy_within(place + 1..self.head.resting as usize, place);
        self.head.resting -= 1;
    }

    /// How many resting orders rank behind one with this price and age.
    fn place_of(&self, price: Price, id: u64) -> usize {
        // Flipped, a lower ask is a larger number, as a better bid is.
        let flip = if self.side == Side::Buy { 0 } else { u64::MAX };
        let ranks = &self.ranks[..self.head.resting as usize];
        // `partition_point` avoids branches, which are cheap in this VM, and so takes more instructions.
        let (mut low, mut high) = (0, ranks.len());
        while low < high {
            let middle = low.wrapping_add(high) / 2;
            let other = &self.orders[ranks[middle] as usize];
            if other.price.0 ^ flip < price.0 ^ flip || (other.price == price && other.id > id) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}
