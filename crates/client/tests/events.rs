//! Reading events from logs that other programs share.

use anchor_lang::Event as _;
use base64::{Engine, prelude::BASE64_STANDARD};
use lastcall_client::{
    Events,
    engine::math::Fixed,
    program::events::{ExitWithdrawn, Stamp},
};
use solana_sdk::pubkey::Pubkey;

const OURS: Pubkey = Pubkey::new_from_array([1; 32]);
const OTHER: Pubkey = Pubkey::new_from_array([2; 32]);

fn event(sequence: u64) -> String {
    let stamp = Stamp { market: OTHER, sequence, time: 0, spot: Fixed::ZERO };
    format!("Program data: {}", BASE64_STANDARD.encode(ExitWithdrawn { stamp, owner: OTHER }.data()))
}

fn call(program: Pubkey, inner: &[Vec<String>]) -> Vec<String> {
    [
        vec![format!("Program {program} invoke [1]")],
        inner.concat(),
        vec![format!("Program {program} success")],
    ]
    .concat()
}

fn read(logs: &[String]) -> (Vec<u64>, bool) {
    let events = Events::from_logs(&OURS, logs);
    (events.list.iter().map(|event| event.stamp().sequence).collect(), events.is_complete)
}

#[test]
fn only_the_running_programs_events_count() {
    let pretence = format!("Program log: Program {OURS} invoke [2]");
    let ours = call(OURS, &[vec![event(2)], call(OTHER, &[vec![event(3)]]), vec![event(4)]]);
    let logs = call(OTHER, &[vec![pretence, event(1)], ours, vec![event(5)]]);
    assert_eq!(read(&logs), (vec![2, 4], true));
}

#[test]
fn a_cut_log_ends_the_events_and_says_so() {
    let logs = call(OURS, &[vec![event(1), "Log truncated".into(), event(2)]]);
    assert_eq!(read(&logs), (vec![1], false));
    assert_eq!(read(&[]), (vec![], false));
}

#[test]
fn an_event_of_a_later_program_is_passed_over() {
    let unknown = format!("Program data: {}", BASE64_STANDARD.encode([7; 40]));
    assert_eq!(read(&call(OURS, &[vec![unknown, event(1)]])), (vec![1], true));
}
