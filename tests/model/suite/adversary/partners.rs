//! What an invited partner takes by voting, with a single ticket deposited.

use lastcall_engine::limits::BILLION;
use lastcall_engine::{Cash, DepositRequest, Exponent, Lots, Side, Terms};
use lastcall_model::adversary::{FAIR_PRICE, ROUNDING, Setting, default_terms};
use lastcall_model::life::rate;
use lastcall_model::sim::{Action, CREATOR, START, Sim, Who};

use super::settings::with_a_one_ticket_partner;
use super::{assert_each, assert_keeps_promises, breaches};
use crate::fixture::{Shorthand, joining, trade};

const PARTNER: Who = 1;

/// The partner buys all but nine tickets, so that one of its own is a tenth of the pool. It votes the price up, and
/// sells back. Returns the part of its stake that the creator loses.
fn loss_in_one_round(terms: Terms) -> f64 {
    let mut sim = Sim::invited(&terms);
    sim.must(CREATOR, Action::Deposit(DepositRequest::new(Lots(400), Cash(400 * FAIR_PRICE))));
    sim.must(PARTNER, Action::Invite);
    sim.must(PARTNER, trade(Side::Buy, 391, None));
    sim.must(PARTNER, joining(1, 0));
    sim.must(PARTNER, Action::Vote(terms.c_min));
    sim.crank();
    sim.must(PARTNER, trade(Side::Sell, 391, Some(FAIR_PRICE)));

    let left = sim.standing(CREATOR).expect("a provider");
    let worth = (left.cash + left.claimable.cash).0 as f64 + rate(left.lots.scaled()) * FAIR_PRICE as f64;
    1.0 - worth / (800 * FAIR_PRICE) as f64
}

#[test]
fn one_round_takes_over_a_fifth_and_nothing_if_c_cannot_move() {
    let (terms, c) = (default_terms(START + 3_600), Exponent(BILLION));
    let loss = loss_in_one_round(terms);
    assert!((0.22..0.23).contains(&loss), "{loss}");
    let loss = loss_in_one_round(Terms { c_min: c, c_max: c, ..terms });
    assert!(loss <= 0.0, "{loss}");
}

#[test]
fn the_search_takes_more_and_nothing_if_c_cannot_move() {
    for setting in [0, 45].map(with_a_one_ticket_partner) {
        assert_each(breaches(&setting, 1), |lost| lost.loss >= 0.23 * lost.stake);
        let pinned = Setting { is_c_pinned: true, ..setting };
        assert_each(assert_keeps_promises(&pinned), |lost| lost.loss <= ROUNDING);
    }
}
