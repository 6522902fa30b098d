//! `history`, on nodes that remember more or less.

use anchor_lang::Event;
use base64::{Engine, prelude::BASE64_STANDARD};
use lastcall_client::{
    engine::{Cash, Fill, Lots, Side, math::Fixed},
    program::{
        self,
        events::{Stamp, Traded},
    },
};
use serde_json::{Value, json};
use solana_sdk::{pubkey::Pubkey, signature::Signature};

use crate::{
    node::{START, UNIT},
    pools::pool,
    terminal::User,
};

/// A market of 30 events. Its node has these transactions, newest first: each a purchase with that number, or
/// one that only names the market.
fn remembering(transactions: Vec<Option<u64>>) -> (User, Pubkey) {
    let user = User::new();
    let mut chain = user.node.chain();
    chain.events = 30;
    let market = chain.add_market("Gig", pool(user.wallet));
    let signatures: Vec<_> =
        (0..transactions.len()).map(|at| Signature::from([at as u8; 64]).to_string()).collect();
    let listed = signatures.clone();
    chain.on("getSignaturesForAddress", move |params| {
        let start =
            listed.iter().position(|signature| params[1]["before"] == *signature).map_or(0, |at| at + 1);
        let page = listed[start..].iter().take(params[1]["limit"].as_u64()? as usize);
        Some(Ok(page.map(|signature| json!({"signature": signature, "slot": 1})).collect()))
    });
    chain.on("getTransaction", move |params| {
        let sequence = transactions[signatures.iter().position(|signature| params[0] == *signature)?];
        let mut logs = vec![format!("Program {} invoke [1]", program::ID)];
        logs.extend(sequence.map(|sequence| purchase(market, sequence)));
        Some(Ok(json!({"slot": 1, "meta": {"fee": 5_000, "logMessages": logs}})))
    });
    drop(chain);
    (user, market)
}

fn purchase(market: Pubkey, sequence: u64) -> String {
    let stamp = Stamp { market, sequence, time: START, spot: Fixed::from_whole(51 * UNIT) };
    let fill = Fill { lots: Lots(2), cash: Cash(101 * UNIT), ..Fill::default() };
    let event = Traded { stamp, trader: Pubkey::default(), fill, side: Side::Buy };
    format!("Program data: {}", BASE64_STANDARD.encode(event.data()))
}

fn numbers(history: &Value) -> Vec<u64> {
    let events = history["events"].as_array().unwrap().iter();
    events.map(|event| event["sequence"].as_str().unwrap().parse().unwrap()).collect()
}

#[test]
fn the_limit_counts_events_newest_first_past_transactions_that_have_none() {
    let (user, market) = remembering([None; 12].into_iter().chain((1..=30).rev().map(Some)).collect());
    let latest = user.json(&format!("history {market} --limit 3"));
    assert_eq!(
        (numbers(&latest), &latest["older_events"], &latest["pruned"]),
        (vec![30, 29, 28], &json!("27"), &json!(false))
    );
    let event = &latest["events"][0];
    assert_eq!(
        ["event", "tokens", "cash", "price", "spot"].map(|key| &event[key]),
        ["buy", "2", "101", "50.5", "51"]
    );
    assert_eq!(user.node.chain().times_asked("getSignaturesForAddress"), 2);

    let all = user.json(&format!("history {market} --limit 100"));
    assert_eq!((numbers(&all).len(), &all["older_events"], &all["pruned"]), (30, &json!("0"), &json!(false)));
}

#[test]
fn what_the_node_has_forgotten_is_counted() {
    let (user, market) = remembering(vec![Some(30), None, Some(28)]);
    let history = user.json(&format!("history {market}"));
    assert_eq!(
        ["older_events", "missing_events", "pruned"].map(|key| &history[key]),
        [&json!("27"), &json!("1"), &json!(true)]
    );

    let (user, market) = remembering(Vec::new());
    assert!(user.sees(&format!("history {market}")).contains("30 (this node has pruned its history"));
}
