//! What may be put out of a book. No life has 100,000 orders, so this takes a book's spare room away instead.

use std::collections::BTreeSet;

use lastcall_engine::{Refusal, Side};

use crate::life::{Corner, Dice, audit};
use crate::sim::{Action, Sim};

pub(super) fn put_out(mut sim: Sim, dust: &audit::Dust, dice: &mut Dice, corners: &mut BTreeSet<Corner>) {
    let side = dice.pick(&[Side::Buy, Side::Sell]);
    let Some((who, order)) = dice.pick_any(sim.orders().filter(|(_, order)| order.side == side)) else {
        return;
    };
    if !sim.remove_room(side) {
        return;
    }
    let (queue, params) = (sim.market.queue(side), &sim.market.state.params);
    let (_, &found) = queue.all().find(|(row, _)| *row == order.row).expect("it has a row");
    let is_live = found.is_resting() && !found.has_expired(sim.now);
    let is_worst = queue.best_first().last().is_some_and(|(row, _)| row == order.row);
    let may_go = !is_live || (is_worst && queue.all().all(|(_, order)| order.is_resting()));
    let mut due = found.owed;
    due += found.escrow(side, params);
    let others: Vec<_> = sim.orders().filter(|(_, other)| *other != order).collect();

    let paid = sim.act(who, Action::PutOut(order)).map(|outcome| outcome.transfers.received);
    assert_eq!(paid, if may_go { Ok(due) } else { Err(Refusal::NotWorstOrder) }, "putting out {found:?}");
    if may_go {
        assert!(sim.orders().eq(others), "putting out {found:?} freed the wrong row");
        audit::check(&sim, dust);
        corners.insert(if is_live { Corner::WorstPutOut } else { Corner::EndedPutOut });
    }
}
