//! What each table must satisfy by itself: it is as long as its head says, and its rows are what its head counts.

use bytemuck::{Pod, Zeroable, cast_slice, from_bytes, try_cast_slice};
use lastcall_engine::{
    Book, BookHead, LadderHead, Level, Order, Position, Price, Queue, SellerEntry, Side, Slots, Status,
    TableBytes,
    limits::{BILLION, MAX_LOTS},
};

use super::is_number;

/// A table's head and all its rows, if its bytes make whole ones.
pub(super) fn split<Head: Pod, Row: Pod>(table: &TableBytes) -> Option<(&Head, &[Row])> {
    let (head, rows) = table.bytes().split_at_checked(size_of::<Head>())?;
    Some((from_bytes(head), try_cast_slice(rows).ok()?))
}

pub fn is_ladder(table: &TableBytes) -> bool {
    split::<LadderHead, Level>(table).is_some_and(|(head, rows)| {
        let levels = rows.get(..head.levels as usize);
        !rows.is_empty() && levels.is_some_and(|levels| levels.is_sorted_by(|a, b| a.floor < b.floor))
    })
}

pub fn is_roster(table: &TableBytes) -> bool {
    split::<Slots, Position>(table).is_some_and(|(slots, rows)| {
        let next_vacant = |row: &Position| row.is(Status::Vacant).then_some(row.next_vacant);
        are_accounted_for(slots, rows, next_vacant) && rows.iter().all(is_position)
    })
}

pub fn is_book(table: &TableBytes, side: Side) -> bool {
    let Some((head, rest)) = split::<BookHead, u8>(table) else { return false };
    let capacity = head.capacity as usize;
    if table.bytes().len() != Book::size(capacity) || head.resting > head.capacity {
        return false;
    }
    let (orders, ranks) = rest.split_at(capacity * size_of::<Order>());
    let (orders, ranks): (&[Order], &[u32]) = (cast_slice(orders), cast_slice(ranks));
    let rests = |order: &Order| !order.is_vacant() && order.is_resting();
    let is_ahead = |a: &Order, b: &Order| {
        if a.price == b.price { a.id < b.id } else { side.accepts(b.price, a.price) }
    };
    are_accounted_for(&head.slots, orders, |order| order.is_vacant().then_some(order.next_vacant))
        && orders.iter().all(|order| order.is_vacant() || is_order(order))
        && orders.iter().filter(|order| rests(order)).count() == head.resting as usize
        && ranks[..head.resting as usize].iter().all(|row| orders.get(*row as usize).is_some_and(rests))
        && Queue::open(table.bytes()).best_first().is_sorted_by(|(_, a), (_, b)| is_ahead(a, b))
}

/// Whether every used row is occupied or on the list of vacant ones, and no other is occupied. `next_vacant` gives
/// `None` for an occupied row.
fn are_accounted_for<Row>(slots: &Slots, rows: &[Row], next_vacant: impl Fn(&Row) -> Option<u32>) -> bool {
    let Some((used, unused)) = rows.split_at_checked(slots.used as usize) else { return false };
    let occupied = |rows: &[Row]| rows.iter().filter(|row| next_vacant(row).is_none()).count();
    if rows.is_empty() || occupied(used) != slots.occupied as usize || occupied(unused) != 0 {
        return false;
    }
    let (mut is_listed, mut row) = (vec![false; used.len()], slots.first_vacant as usize);
    for _ in slots.occupied..slots.used {
        match used.get(row).and_then(&next_vacant) {
            Some(next) if !is_listed[row] => (is_listed[row], row) = (true, next as usize),
            _ => return false,
        }
    }
    true
}

fn is_order(order: &Order) -> bool {
    order.price != Price::ZERO && order.lots.0.saturating_add(order.filled.into()) <= MAX_LOTS.0
}

fn is_position(position: &Position) -> bool {
    if position.is(Status::Vacant) {
        // Whoever takes the row next inherits the rest. The auction's heap can lie in any row.
        return Position { next_vacant: 0, seller: SellerEntry::zeroed(), ..*position } == Position::zeroed();
    }
    let has_no_request = position.exit_portion == 0 && position.floor_waits == 0;
    (position.is(Status::Providing) || (position.is(Status::Departed) && has_no_request))
        && u64::from(position.exit_portion) <= BILLION
        && position.floor_waits <= 1
        && is_number(position.risk)
        && (0..64).contains(&position.vote_log.whole)
}
