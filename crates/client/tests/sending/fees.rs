use lastcall_client::{
    Connection,
    rpc::{FeeQuote, PriorityFee},
};
use serde_json::json;
use solana_rpc_client_api::request::RpcRequest::GetRecentPrioritizationFees;
use solana_sdk::{pubkey::Pubkey, transaction::Transaction};

use crate::{node::Node, pay, payment};

/// What the mock's simulation comes to, with its margin.
const UNITS: u64 = 48_000;

fn with_fees(fees: &[u64]) -> (Node, Connection) {
    let node = Node::new(|chain| chain.recent_fees = Some(fees.to_vec()));
    let connection = node.connect().with_priority_fee(PriorityFee::default());
    (node, connection)
}

async fn price_paid(node: &Node, connection: &Connection) -> u64 {
    pay(connection.clone()).await.unwrap();
    price_of(node.chain().received.last().unwrap())
}

fn price_of(transaction: &Transaction) -> u64 {
    u64::from_le_bytes(*transaction.message.instructions[1].data.last_chunk().unwrap())
}

/// The price of each signing of two payments, if the first two signings are dropped.
async fn prices_through_two_drops(fee: PriorityFee, is_shown: bool) -> Vec<u64> {
    let node = Node::new(|chain| (chain.lost_signings, chain.blocks_per_poll) = (2, 20));
    let connection = node.connect().with_priority_fee(fee);
    if is_shown {
        connection.hold_within(connection.quote_priority_fee(&[]).await);
    }
    for _ in 0..2 {
        pay(connection.clone()).await.unwrap();
    }
    node.chain().signings().iter().map(price_of).collect()
}

#[tokio::test]
async fn an_estimate_rises_after_each_drop_within_its_cap_and_a_given_price_stands() {
    for is_shown in [false, true] {
        let prices = |fee| prices_through_two_drops(fee, is_shown);
        assert_eq!(prices(PriorityFee::default()).await, [1_000, 4_000, 16_000, 16_000]);
        assert_eq!(prices(PriorityFee::Estimated { max_lamports: 240 }).await, [1_000, 4_000, 5_000, 5_000]);
        assert_eq!(prices(PriorityFee::Fixed(0)).await, [0; 4]);
        assert_eq!(prices(PriorityFee::Fixed(7)).await, [7; 4]);
    }
    let shown = FeeQuote { price: 1_000, max_lamports: 96 };
    assert_eq!(
        prices_through_two_drops(PriorityFee::Rising(shown), true).await,
        [1_000, 2_000, 2_000, 2_000]
    );
    assert_eq!(prices_through_two_drops(PriorityFee::Quoted(shown), true).await, [1_000; 4]);
}

#[test]
fn only_a_connection_without_settings_estimates_unasked() {
    let url = "http://127.0.0.1:1";
    assert_eq!(Connection::new(url).priority_fee(), PriorityFee::Estimated { max_lamports: 100_000 });
    assert_eq!(Connection::with_settings(url, Default::default()).priority_fee(), PriorityFee::Fixed(0));
}

#[tokio::test]
async fn the_estimate_is_the_upper_quartile_for_the_accounts_written_and_is_reused() {
    let (node, connection) = with_fees(&[9_000, 0, 70_000, 3_000, 0, 8_000, 100, 200]);
    assert_eq!([price_paid(&node, &connection).await, price_paid(&node, &connection).await], [8_000, 8_000]);

    let mut written: Vec<Pubkey> = payment()[0].accounts.iter().map(|meta| meta.pubkey).collect();
    written.sort();
    let written: Vec<String> = written.iter().map(Pubkey::to_string).collect();
    assert_eq!(node.chain().asked(GetRecentPrioritizationFees), [json!([written])]);
}

#[tokio::test]
async fn no_estimate_passes_the_cap() {
    let (node, connection) = with_fees(&[u64::MAX]);
    assert_eq!(connection.quote_priority_fee(&[]).await.max_lamports, 100_000);
    assert_eq!((price_paid(&node, &connection).await * UNITS).div_ceil(1_000_000), 100_000);
    let frugal = connection.with_priority_fee(PriorityFee::Estimated { max_lamports: 12 });
    assert_eq!(price_paid(&node, &frugal).await, 250);
}

#[tokio::test]
async fn an_estimate_has_a_floor_even_if_the_node_will_not_say() {
    let (node, connection) = with_fees(&[0, 999]);
    assert_eq!(connection.quote_priority_fee(&[]).await, FeeQuote { price: 1_000, max_lamports: 1_400 });
    node.chain().recent_fees = None;
    assert_eq!(price_paid(&node, &connection).await, 1_000);
}

#[tokio::test]
async fn an_explicit_price_stands_whatever_it_comes_to() {
    let (node, connection) = with_fees(&[500]);
    for price in [0, 50_000_000] {
        let explicit = connection.clone().with_priority_fee(PriorityFee::Fixed(price));
        assert_eq!(explicit.quote_priority_fee(&[]).await.max_lamports, price / 10 * 14);
        assert_eq!(price_paid(&node, &explicit).await, price);
    }
    assert!(node.chain().asked(GetRecentPrioritizationFees).is_empty());
}

#[tokio::test]
async fn what_was_shown_is_not_exceeded_when_fees_rise() {
    let (node, connection) = with_fees(&[1_000]);
    let (clone, quote) = (connection.clone(), connection.quote_priority_fee(&[]).await);
    assert_eq!(quote, FeeQuote { price: 1_000, max_lamports: 1_400 });
    connection.hold_to(quote);
    node.chain().recent_fees = Some(vec![90_000]);
    assert_eq!(price_paid(&node, &clone).await, 1_000);
}
