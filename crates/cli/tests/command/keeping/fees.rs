//! What the keeper pays for priority.

use lastcall_client::{defaults, engine::*};
use serde_json::json;
use solana_sdk::transaction::Transaction;

use super::{Keeper, add_market, pass_boundary, wait_until};
use crate::{node::START, terminal::User};

const EXPIRY: i64 = START + 7_200;

fn price(transaction: &Transaction) -> u64 {
    borsh::from_slice(&transaction.message.instructions[1].data[1..]).unwrap()
}

/// As the runtime charges it.
fn fee(transaction: &Transaction) -> u64 {
    let units: u32 = borsh::from_slice(&transaction.message.instructions[0].data[1..]).unwrap();
    5_000 + (u64::from(units) * price(transaction)).div_ceil(1_000_000)
}

fn with_an_auction_due(seconds_left: i64, recent_fee: u64) -> User {
    let user = User::new();
    let terms = Terms { expiry: EXPIRY, ..defaults::terms(Tokens(1), START + 3_600, Price::ZERO) };
    user.node.chain().add_market("Gig", OwnedMarket::new(&terms, START).unwrap());
    user.node.chain().now = EXPIRY - seconds_left;
    user.node.chain().recent_fees = vec![recent_fee];
    user
}

fn auction(seconds_left: i64, recent_fee: u64, flags: &str) -> Transaction {
    let user = with_an_auction_due(seconds_left, recent_fee);
    user.sees(&format!("keeper --once --rate-limit none {flags}"));
    user.node.chain().sent[0].clone()
}

#[test]
fn the_estimate_is_raised_as_expiry_nears_even_from_zero() {
    let prices = |recent_fee| [3_600, 1_800, 450].map(|left| price(&auction(left, recent_fee, "")));
    assert_eq!(prices(0), [1_000, 10_000, 40_000]);
    assert_eq!(prices(30_000), [30_000, 60_000, 240_000]);
}

#[test]
fn an_explicit_fee_is_never_raised() {
    for explicit in [0, 7] {
        assert_eq!(price(&auction(5, 30_000, &format!("--priority-fee {explicit}"))), explicit);
    }
}

#[test]
fn a_raised_fee_gives_way_to_every_cap_and_the_auction_still_runs() {
    for (flags, paid) in [
        ("", 105_000),
        ("--daily-market-cap 0.0001", 25_000),
        ("--daily-cap 0.00004", 10_000),
        ("--daily-cap 0.000005", 5_000),
    ] {
        assert_eq!(fee(&auction(1, 30_000, flags)), paid, "{flags}");
    }
}

#[test]
fn a_crank_that_is_signed_again_pays_the_price_of_that_moment() {
    let user = with_an_auction_due(3_600, 0);
    let exhausted = json!({"InstructionError": [3, "ComputationalBudgetExceeded"]});
    let status =
        json!({"slot": 1, "status": {"Err": exhausted}, "err": exhausted, "confirmationStatus": "finalized"});
    let unseen = json!({"context": {"slot": 1}, "value": [null]});
    user.node.chain().on("getSignatureStatuses", move |_| Some(Ok(unseen.clone())));
    let epoch = json!({"epoch": 0, "slotIndex": 0, "slotsInEpoch": 0, "absoluteSlot": 1, "blockHeight": 1});
    user.node.chain().on("getEpochInfo", move |_| Some(Ok(epoch.clone())));
    let keeper = Keeper::start(&user, "--status-port 0");
    wait_until("the first signing", || !user.node.chain().sent.is_empty());

    user.node.chain().now = EXPIRY - 900;
    wait_until("the new time", || keeper.get("/metrics").contains(&format!("seconds {}\n", EXPIRY - 900)));
    let failed = json!({"context": {"slot": 1}, "value": [status]});
    user.node.chain().on("getSignatureStatuses", move |_| Some(Ok(failed.clone())));
    let sent = || user.node.chain().sent.clone();
    wait_until("the second signing", || sent().last() != sent().first());
    assert_eq!([sent().first(), sent().last()].map(|sent| price(sent.unwrap())), [1_000, 20_000]);
}

#[test]
fn dear_blocks_leave_a_cap_enough_for_later_boundaries_and_it_counts_what_was_paid() {
    let user = User::new();
    let market = add_market(&user);
    user.node.chain().recent_fees = vec![u64::MAX];
    let keeper = Keeper::start(&user, "--daily-market-cap 0.00008 --status-port 0");
    for _ in 0..4 {
        pass_boundary(&user, market);
    }
    let fees: Vec<u64> = user.node.chain().sent.iter().map(fee).collect();
    assert_eq!(fees, [9_000, 6_750, 5_062, 5_000]);
    assert!(keeper.get("/metrics").contains("spent_lamports_total 25812\n"));
}
