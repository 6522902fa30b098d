//! What a step may do to the orders that were on the books before it.

use lastcall_engine::limits::CLEARING_WINDOW;
use lastcall_engine::{Lots, Phase, Side};

use crate::sim::{Action, Outcome, Sim, Step};

/// No order is dropped, trades after its last second, or trades past a price that it has not given up.
pub(super) fn keep_their_terms(before: &Sim, step: Step, outcome: &Outcome, after: &Sim, side: Side) {
    let (state, params) = (&before.market.state, &before.market.state.params);
    // Work that is due goes on as of its own date.
    let date = if state.is_crank_due(before.now) { state.clock } else { before.now };
    let is_auction = state.phase() != Phase::Settled
        && matches!(after.market.state.phase(), Phase::Selling | Phase::Settled)
        && after.market.state.auction.was_held == 1;
    for (row, old) in before.market.queue(side).all() {
        let new = after.market.queue(side).all().find(|(other, _)| *other == row).map(|(_, order)| order);
        let (mut had, mut has) = (old.owed, new.map(|new| new.owed).unwrap_or_default());
        had += old.escrow(side, params);
        has += new.map(|new| new.escrow(side, params)).unwrap_or_default();
        if let Step::By(who, Action::Cancel(order, _) | Action::ClaimOrder(order, _)) = step
            && (order.side, order.row) == (side, row)
        {
            assert_eq!(before.owner(who), old.owner, "an order paid a stranger");
            has += outcome.transfers.received;
        }
        let joins = is_auction && old.is_to_auction() && !old.has_expired(params.retrieval);
        // An ask that sold all for nothing is owed nothing, and so has lost its row.
        let if_gone = if joins { old.lots } else { Lots::ZERO };
        let lots = new.map_or(if_gone, |new| Lots((new.filled - old.filled).into()));
        let limit = if joins { old.price.min(params.reserve_price) } else { old.price };
        let (tokens, at_limit) = (params.tokens(lots), lots * limit);
        let is_fair = match side {
            _ if lots.is_zero() => has == had,
            Side::Buy => has.tokens == had.tokens + tokens && has.cash + at_limit >= had.cash,
            Side::Sell => has.tokens + tokens == had.tokens && has.cash >= had.cash + at_limit,
        };
        assert!(is_fair, "{old:?} became {new:?}");
        assert!(lots.is_zero() || !old.has_expired(date), "{old:?} traded after its time");
        assert!(new.is_none_or(|new| new.is_to_auction() == old.is_to_auction()), "{old:?} became {new:?}");
        let was_dropped = new.is_some_and(|new| new.lots + lots != old.lots);
        let takes_no_part = is_auction && side == Side::Sell && !joins;
        let may_end = old.has_expired(after.now) || state.phase() == Phase::Settled || takes_no_part;
        assert!(
            !was_dropped || may_end || matches!(step, Step::By(_, Action::Cancel(..))),
            "{old:?} was dropped"
        );
    }
}

/// Exactly the lapsed orders in the window leave the book, and the rest keep their order.
pub(super) fn only_the_lapsed_are_cleared(before: &Sim, side: Side, rank: u32, after: &Sim) {
    let window = rank as usize..rank as usize + CLEARING_WINDOW;
    let ranked = before.market.queue(side).best_first().enumerate();
    let kept = ranked.filter(|(rank, (_, order))| !(window.contains(rank) && order.has_expired(before.now)));
    assert!(
        kept.map(|(_, order)| order).eq(after.market.queue(side).best_first()),
        "the wrong orders were cleared"
    );
    assert_eq!(before.market.state, after.market.state);
}
