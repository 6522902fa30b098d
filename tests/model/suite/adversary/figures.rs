//! Prints the sequences behind docs/adversary.md.

use lastcall_engine::PoolKind::{Fixed, Invited, Open};
use lastcall_model::adversary::{Bounds, Means, SEQUENCES, Setting, UNIT, in_units, search};

use super::settings::*;
use crate::seeds;

fn print(name: &str, setting: &Setting, may_break_a_promise: bool) {
    let reports: Vec<_> = seeds(2).map(|seed| search(setting, seed, 2 * SEQUENCES)).collect();
    assert!(may_break_a_promise || reports.iter().all(|report| report.breach.is_none()), "{name}");
    let losses = reports.iter().map(|report| &report.greatest_loss);
    let found = losses.max_by(|a, b| a.outcome.loss.total_cmp(&b.outcome.loss)).expect("a seed");
    println!("## {:?}: {name}, of {:.0}\n{found}\n", setting.pool, in_units(found.outcome.stake));
}

#[test]
#[ignore = "measures the figures in docs/adversary.md"]
fn through_votes() {
    let outsider = |stranger| Setting { stranger: Means { deposits: 0, ..stranger }, ..voting(Open) };
    let invitee = Means { is_invited: true, ..HALF_THE_POOL };
    for (name, setting) in [
        ("votes, 61,000 in cash", idle_for_nine_epochs(Open, HALF_THE_POOL)),
        ("votes", idle_for_nine_epochs(Open, Means::AMPLE)),
        ("around a vote, 20,100 in cash", outsider(Means { cash: 20_100 * UNIT, ..HALF_THE_POOL })),
        ("around a vote", outsider(Means::AMPLE)),
        ("a partner's votes, 61,000 in cash", idle_for_nine_epochs(Invited, invitee)),
        ("a partner with one ticket, floor 45", with_a_one_ticket_partner(45)),
        ("a partner with one ticket, floor 0", with_a_one_ticket_partner(0)),
    ] {
        print(name, &setting, true);
    }
    print(
        "a partner with one ticket, no votes",
        &Setting { is_c_pinned: true, ..with_a_one_ticket_partner(45) },
        false,
    );
    print("the user's vote, at a true spot", &voting(Invited), false);
    print("the user's vote", &voting(Invited).read_late(), false);
}

#[test]
#[ignore = "measures the figures in docs/adversary.md"]
fn at_a_staged_spot() {
    for pool in [Fixed, Invited] {
        for (name, setting) in [
            ("deposit", joining(pool)),
            ("top-up", topping_up(pool)),
            ("liquidation", liquidating(pool)),
            ("liquidation after a doubling", liquidating_after_a_doubling(pool, 0)),
            ("lowering from 45", lowering(pool)),
            ("lowering from 5", lowering_a_low_floor(pool)),
            ("lowering, frozen at 60.5", lowering_frozen(pool)),
            ("lowering, frozen at 200", lowering_frozen_far_above(pool)),
        ] {
            let setting = setting.read_late();
            print(&format!("{name}, named price"), &setting.clone().naming_the_price(), false);
            print(&format!("{name}, no price"), &setting, false);
        }
        for (name, setting) in [("liquidation", liquidating(pool)), ("lowering from 45", lowering(pool))] {
            print(&format!("{name}, bound from spot"), &setting.read_late().signing(Bounds::FromSpot), true);
        }
    }
}
