//! From burning a ticket to getting the rent back.

use anchor_spl::token_2022::spl_token_2022::instruction::approve;
use box_office::entry::events::{Admitted, EntranceClosed, Redeemed};
use box_office::entry::{ADMISSIONS_KEPT, Admission, LONGEST_EVENT};
use box_office::error::BoxOfficeError::*;
use box_office::limits::MAX_SEATS;

use super::*;

#[test]
fn a_pass_burns_whole_lots_under_either_token_program() {
    for program in [TokenProgram::Token, TokenProgram::Token2022] {
        let mut venue = Venue::on(&Chain::start(), program, Terms { lot_size: Tokens(100), ..PLAIN_TERMS });
        let (keys, fan, redemption) = (venue.keys, venue.market.person("fan"), venue.redemption("fan", 3));
        let logged = venue.must(redemption.clone()).events::<Redeemed>();
        assert_eq!(logged, [Redeemed { entrance: keys.entrance, holder: fan.owner, seats: 3 }]);
        // A retry burns nothing more.
        refusal_of(&mut venue.chain, &redemption);
        venue.must(keys.add_seats(fan.owner, fan.token_account, 2));
        let seats = venue.pass(keys.pass(&fan.owner)).seats;
        assert_eq!((seats, venue.burned(), venue.market.gain("fan").tokens), (5, 500, -500));
        venue.refuses(keys.add_seats(fan.owner, fan.token_account, MAX_SEATS as u32 - 4), InvalidPassSeats);
        venue.refuses(keys.add_seats(fan.owner, fan.token_account, u32::MAX), InvalidPassSeats);
        venue.refuses(keys.add_seats(fan.owner, fan.cash_account, 1), WrongMint);
    }
}

#[test]
fn nobody_burns_the_tickets_that_were_thrown_away() {
    for program in [TokenProgram::Token, TokenProgram::Token2022] {
        let mut venue = Venue::on(&Chain::start(), program, PLAIN_TERMS);
        let (keys, thief, fan) =
            (venue.keys, venue.market.person("thief").owner, venue.market.person("fan").owner);
        venue.redeem("fan", 1);
        for nobody in
            [Pubkey::from_str_const("1nc1nerator11111111111111111111111111111111"), Pubkey::default()]
        {
            let heap = venue.chain.fund(nobody, venue.market.token_mint, 50);
            venue.refuses(keys.redeem(thief, thief, heap, 50, thief), NotTicketOwner);
            venue.refuses(keys.add_seats(fan, heap, 50), NotTicketOwner);
        }
    }
}

#[test]
fn a_delegate_burns_as_many_tickets_as_it_was_allowed() {
    let mut venue = Venue::open();
    let (keys, fan, agent) = (venue.keys, venue.market.person("fan"), venue.chain.new_wallet());
    let program = keys.token_mint.program;
    venue.must(approve(&program, &fan.token_account, &agent, &fan.owner, &[], 2).unwrap());
    refusal_of(&mut venue.chain, &keys.redeem(agent, agent, fan.token_account, 3, agent));
    venue.must(keys.redeem(agent, agent, fan.token_account, 2, agent));
    assert_eq!((venue.pass(keys.pass(&agent)).seats, venue.burned()), (2, 2));
}

#[test]
fn a_group_arrives_in_parts_and_a_second_door_admits_nobody_twice() {
    let mut venue = Venue::open();
    let (pass, keys, north, south) = (venue.redeem("fan", 4), venue.keys, venue.north, venue.south);
    venue.must(keys.admit(north, pass, 7, 3, 0));
    venue.refuses(keys.admit(north, pass, 7, 3, 0), AdmittedMeanwhile);
    venue.refuses(keys.admit(south, pass, 8, 1, 0), AdmittedMeanwhile);
    venue.refuses(keys.admit(south, pass, 8, 2, 3), InvalidAdmission);
    venue.refuses(keys.admit(south, pass, 8, 0, 3), InvalidAdmission);
    venue.chain.advance_time(90);
    venue.must(keys.admit(south, pass, 8, 1, 3));
    let first = Admission { id: 7, door: 0, seats: 3, time: GENESIS_TIME };
    assert_eq!(
        venue.pass(pass).admissions,
        [first, Admission { id: 8, door: 1, seats: 1, time: GENESIS_TIME + 90 }]
    );
    assert_eq!(
        [venue.door(north).admitted, venue.door(south).admitted, venue.entrance().admitted],
        [3, 1, 4]
    );
}

#[test]
fn offline_doors_add_up_and_what_the_pass_lacks_is_its_excess() {
    let mut venue = Venue::open();
    let (pass, keys, north, south) = (venue.redeem("fan", 3), venue.keys, venue.north, venue.south);
    venue.chain.advance_time(100);
    venue.must(keys.record_admission(north, pass, 1, 2, i64::MIN));
    let logged = venue.must(keys.record_admission(south, pass, 2, 2, i64::MAX)).events::<Admitted>();
    assert_eq!(logged.iter().map(|event| event.excess).collect::<Vec<_>>(), [1]);
    let recorded = venue.pass(pass);
    assert_eq!((recorded.admitted, recorded.excess, venue.entrance().excess), (3, 1, 1));
    assert_eq!(recorded.admissions.iter().map(|it| it.time - GENESIS_TIME).collect::<Vec<_>>(), [0, 100]);
    venue.refuses(keys.record_admission(north, pass, 3, 4, 0), InvalidAdmission);
}

#[test]
fn an_admission_whose_answer_was_lost_is_recorded_once_while_the_pass_remembers_it() {
    let mut venue = Venue::open();
    let (pass, keys, north, south) = (venue.redeem("fan", 20), venue.keys, venue.north, venue.south);
    venue.must(keys.admit(north, pass, 99, 1, 0));
    for seen in 1..=u32::from(ADMISSIONS_KEPT) {
        let before = venue.pass(pass);
        venue.must(keys.record_admission(north, pass, 99, 1, 0));
        assert_eq!(venue.pass(pass), before);
        venue.must(keys.admit(south, pass, seen, 1, seen));
    }
    assert!(!venue.pass(pass).has_recorded(99));
}

#[test]
fn passes_and_doors_outlast_the_market() {
    let mut venue = Venue::open();
    venue.market.pay_out().and_then(|()| venue.market.close()).unwrap();
    venue.chain.set_time(STARTS + 600);
    let (pass, keys, door) = (venue.redeem("latecomer", 1), venue.keys, venue.chain.new_wallet());
    venue.must(keys.appoint_door(door, &"d".repeat(32)));
    venue.must(keys.admit(door, pass, 1, 1, 0));
    assert_eq!((venue.entrance().name.as_str(), venue.pass(pass).admitted), ("Sandbox", 1));
}

#[test]
fn a_revoked_key_stays_revoked() {
    let mut venue = Venue::open();
    let (pass, keys, north) = (venue.redeem("fan", 1), venue.keys, venue.north);
    venue.must(keys.revoke_door(&north));
    venue.refuses(keys.record_admission(north, pass, 1, 1, 0), DoorRevoked);
    refusal_of(&mut venue.chain, &keys.appoint_door(north, "Again"));
    venue.refuses(keys.close_door(&north), EventNotOver);
}

#[test]
fn the_end_is_judged_to_the_second_and_only_moves_later() {
    let mut venue = Venue::planned(&Chain::start(), TokenProgram::Token, PLAIN_TERMS);
    let (keys, north, latest) = (venue.keys, venue.north, STARTS + i64::from(LONGEST_EVENT));
    venue.refuses(keys.open(STARTS), InvalidEnd);
    venue.refuses(keys.open(latest + 1), InvalidEnd);
    venue.must(keys.open(ENDS));
    venue.must(keys.appoint_door(north, "North"));
    venue.refuses(keys.extend(ENDS - 1), InvalidEnd);
    venue.refuses(keys.extend(latest + 1), InvalidEnd);
    venue.must(keys.extend(ENDS + 1));

    venue.chain.set_time(ENDS);
    let (pass, fan, late) = (venue.redeem("fan", 3), venue.market.person("fan"), venue.redemption("late", 1));
    venue.must(keys.admit(north, pass, 1, 1, 0));
    venue.refuses(keys.close_pass(pass, fan.owner), EventNotOver);
    venue.chain.set_time(ENDS + 1);
    let others = [
        keys.add_seats(fan.owner, fan.token_account, 1),
        keys.appoint_door(fan.owner, "Late"),
        keys.extend(latest),
    ];
    for instruction in [late, keys.admit(north, pass, 2, 1, 1)].into_iter().chain(others) {
        venue.refuses(instruction, EventOver);
    }
    // A door that was offline can still report.
    venue.must(keys.record_admission(north, pass, 2, 1, ENDS));
    venue.must(keys.close_pass(pass, fan.owner));
    venue.refuses(keys.close(), EntranceInUse);
    venue.must(keys.close_door(&north));
    let logged = venue.must(keys.close()).events::<EntranceClosed>();
    assert_eq!(logged, [EntranceClosed { entrance: keys.entrance, seats: 3, admitted: 2, excess: 0 }]);
}

#[test]
fn lamports_sent_ahead_block_no_account() {
    let mut venue = Venue::planned(&Chain::start(), TokenProgram::Token, PLAIN_TERMS);
    let (keys, north, fan) = (venue.keys, venue.north, venue.market.person("fan"));
    for address in [keys.entrance, keys.door(&north), keys.pass(&fan.owner)] {
        venue.chain.set_lamports(address, 1_000_000);
    }
    venue.must(keys.open(ENDS));
    venue.must(keys.appoint_door(north, "North"));
    let pass = venue.redeem("fan", 1);
    assert_eq!((venue.pass(pass).seats, venue.entrance().doors), (1, 1));
}

#[test]
fn a_pass_that_is_closed_and_refunded_in_one_transaction_does_not_come_back() {
    let mut venue = Venue::open();
    let (pass, keys, fan) = (venue.redeem("fan", 1), venue.keys, venue.market.person("fan").owner);
    venue.redeem("other", 1);
    venue.chain.set_time(ENDS);
    let refund = solana_system_interface::instruction::transfer(&fan, &pass, 10_000_000);
    venue.chain.send(&[keys.close_pass(pass, fan), refund]).unwrap();
    refusal_of(&mut venue.chain, &keys.close_pass(pass, fan));
    assert_eq!(venue.entrance().passes, 1);
}
