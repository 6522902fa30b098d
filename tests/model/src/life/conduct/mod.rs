//! What holds of any one step, judged from the market before and after it.

mod invited;
mod resting;

use lastcall_engine::{
    Cash, DepositRequest, Fill, Lots, OrderKind, OrderRequest, Phase, Price, Refusal, Side, Status, Trade,
};

use super::audit::holdings;
use super::float;
use crate::sim::{Action, Outcome, Sim, Step};

pub(super) fn check(before: &Sim, step: Step, result: &Result<Outcome, Refusal>, after: &Sim) {
    if let Step::By(_, Action::Trade(trade)) = step
        && !before.has_work()
    {
        let quote = before.market.quote(&trade, before.now);
        assert_eq!(quote, result.map(|outcome| outcome.fill), "the quote differs from the fill");
    }
    invited::check(before, step, result, after);
    let Ok(outcome) = result else {
        return assert!(before.market == after.market, "a refusal changed the market: {result:?}");
    };
    let orders = [Side::Buy, Side::Sell].map(|side| before.market.queue(side).best_first().len());
    let obstacles = orders[0].max(orders[1]) + before.market.levels().len();
    assert!(!outcome.fill.cut_short || obstacles > 30, "{obstacles} orders and floors cut a trade short");
    match step {
        Step::Crank(_) => {
            assert_eq!(before.market != after.market, before.has_work(), "a crank must advance")
        }
        Step::WaitUntil(_) => {}
        Step::By(_, Action::Trade(trade)) => trade_keeps_its_bounds(before, &trade, outcome),
        Step::By(_, action @ (Action::Place(request) | Action::PlaceToAuction(request))) => {
            order_keeps_its_terms(before, &request, outcome);
            order_is_marked_as_asked(
                request.side,
                matches!(action, Action::PlaceToAuction(_)),
                outcome,
                after,
            );
        }
        Step::By(_, Action::ClearLapsed(side, rank)) => {
            resting::only_the_lapsed_are_cleared(before, side, rank, after)
        }
        Step::By(_, Action::PutOut(_)) => {
            assert!(before.market == after.market, "an order was put out of a book that has room")
        }
        Step::By(_, Action::Deposit(request)) => deposit_keeps_its_bounds(before, &request, outcome),
        Step::By(who, Action::Claim(assets)) => {
            let claimable = before.standing(who).expect("it was paid").claimable;
            assert_eq!(
                outcome.transfers.received,
                claimable.only(assets),
                "a claim differs from its standing"
            );
        }
        Step::By(..) => assert_eq!(before.market.state.pool, after.market.state.pool, "the pool moved"),
    }
    for side in [Side::Buy, Side::Sell] {
        resting::keep_their_terms(before, step, outcome, after, side);
    }
    // Trades, waking and a liquidation's sale all leave the roster alone.
    let has_ladder = |sim: &Sim| {
        matches!(
            sim.market.state.phase(),
            Phase::Open | Phase::Waking | Phase::Liquidating | Phase::CountingVotes
        )
    };
    if before.market.roster == after.market.roster && has_ladder(before) && has_ladder(after) {
        no_cash_buys_below_its_floor(before, after);
    }
}

fn within_limit(side: Side, fill: Fill, limit: Option<Price>) -> bool {
    limit.is_none_or(|limit| side.accepts(fill.cash, fill.lots * limit))
}

fn trade_keeps_its_bounds(sim: &Sim, trade: &Trade, outcome: &Outcome) {
    let fill = outcome.fill;
    let (lots, cash, limit) = match *trade {
        Trade::Buy(buy) => (buy.min_lots..=buy.lots, Cash(1)..=buy.max_cash, buy.limit),
        Trade::Sell(sell) => (sell.min_lots..=sell.lots, sell.min_cash.max(Cash(1))..=Cash::MAX, sell.limit),
        Trade::Spend(spend) => (spend.min_lots..=Lots::MAX, Cash(1)..=spend.cash, spend.limit),
    };
    assert!(
        !fill.lots.is_zero() && lots.contains(&fill.lots) && cash.contains(&fill.cash),
        "{fill:?} is out of bounds"
    );
    assert!(within_limit(trade.side(), fill, limit), "{fill:?} is past its limit");
    transfers_match(sim, trade.side(), outcome, Lots::ZERO, Price::ZERO);
}

fn order_keeps_its_terms(sim: &Sim, request: &OrderRequest, outcome: &Outcome) {
    let fill = outcome.fill;
    assert!(within_limit(request.side, fill, Some(request.price)), "{fill:?} is past its limit");
    assert!(request.kind != OrderKind::PostOnly || fill.lots.is_zero());
    assert!(request.kind != OrderKind::FillOrKill || fill.lots == request.lots);
    let left = if fill.cut_short { Lots::ZERO } else { request.lots - fill.lots };
    assert_eq!(outcome.resting.is_some(), !left.is_zero());
    transfers_match(sim, request.side, outcome, left, request.price);
}

fn order_is_marked_as_asked(side: Side, to_auction: bool, outcome: &Outcome, after: &Sim) {
    assert!(!to_auction || side == Side::Sell, "a bid was marked for the auction");
    let mut orders = after.market.queue(side).all();
    let placed = outcome.resting.and_then(|placed| orders.find(|(row, _)| *row == placed.row));
    assert!(
        placed.is_none_or(|(_, order)| order.is_to_auction() == to_auction),
        "{placed:?} is marked wrongly"
    );
}

fn transfers_match(sim: &Sim, side: Side, outcome: &Outcome, resting: Lots, price: Price) {
    let (fill, paid, received) = (outcome.fill, outcome.transfers.paid, outcome.transfers.received);
    let tokens = |lots| sim.market.state.params.tokens(lots).0;
    let expected = match side {
        Side::Buy => [(fill.cash + resting * price).0, 0, 0, tokens(fill.lots)],
        Side::Sell => [0, tokens(fill.lots + resting), fill.cash.0, 0],
    };
    assert_eq!([paid.cash.0, paid.tokens.0, received.cash.0, received.tokens.0], expected);
}

fn deposit_keeps_its_bounds(sim: &Sim, request: &DepositRequest, outcome: &Outcome) {
    let paid = outcome.transfers.paid;
    assert!(
        (request.min_cash.max(Cash(1))..=request.max_cash).contains(&paid.cash),
        "{paid:?} is out of bounds"
    );
    assert_eq!(paid.tokens, sim.market.state.params.tokens(request.lots));
}

fn no_cash_buys_below_its_floor(before: &Sim, after: &Sim) {
    for (_, position) in before.market.positions().filter(|(_, position)| position.is(Status::Providing)) {
        let (old, new) = (holdings(&before.market, position), holdings(&after.market, position));
        let (bought, spent) = (float(new.lots - old.lots), float(old.cash - new.cash));
        let floor = position.floor.0 as f64;
        let rounding = 1e-14 * (float(old.cash) + float(new.lots) * floor) + 1e-18 * floor + 1e-18;
        assert!(
            spent + rounding >= bought * floor,
            "{bought} lots were bought for {spent}, at floor {floor}"
        );
    }
}
