use lastcall_client::{
    Connection,
    rpc::{FeeQuote, PriorityFee},
};
use serde_json::json;
use solana_rpc_client_api::request::RpcRequest::GetRecentPrioritizationFees;
use solana_sdk::pubkey::Pubkey;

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
    let set_price = node.chain().received.last().unwrap().message.instructions[1].clone();
    u64::from_le_bytes(*set_price.data.last_chunk().unwrap())
}

#[test]
fn only_a_connection_without_settings_estimates_unasked() {
    let url = "http://127.0.0.1:1";
    assert_eq!(Connection::new(url).priority_fee(), PriorityFee::Estimated { max_lamports: 100_000 });
    assert_eq!(Connection::with_settings(url, Default::default()).priority_fee(), PriorityFee::Fixed(0));
}

#[tokio::test]
async fn the_estimate_is_the_upper_quartile_for_the_accounts_written_and_is_reused() {
    let (node, connection) = with_fees(&[900, 0, 70_000, 300, 0, 800, 100, 200]);
    assert_eq!([price_paid(&node, &connection).await, price_paid(&node, &connection).await], [800, 800]);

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
async fn a_node_that_will_not_say_means_no_priority() {
    let (node, connection) = with_fees(&[]);
    assert_eq!(connection.quote_priority_fee(&[]).await, FeeQuote { price: 0, max_lamports: 0 });
    node.chain().recent_fees = None;
    assert_eq!(price_paid(&node, &connection).await, 0);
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
