//! The order and the number of requests under a rate limit.

use std::{num::NonZeroU32, time::Duration};

use futures::future::{join_all, try_join_all};
use lastcall_client::{
    Connection,
    rpc::{Lane, Pacing, RateLimit},
};
use solana_rpc_client_api::request::RpcRequest::*;
use solana_sdk::{pubkey::Pubkey, signature::Signature};

use crate::{node::Node, pay, payment, wallet};

fn paced(node: &Node, requests: u32, of_one_method: u32, milliseconds: u64) -> Connection {
    let [requests, of_one_method] = [requests, of_one_method].map(|count| NonZeroU32::new(count).unwrap());
    let window = Duration::from_millis(milliseconds);
    node.connect().with_pacing(Pacing::Within(RateLimit { requests, of_one_method, window }))
}

#[tokio::test]
async fn urgent_requests_overtake_ordinary_ones_and_those_the_background() {
    let node = Node::new(|_| {});
    let connection = paced(&node, 1, 1, 200);
    let lanes = [Lane::Background, Lane::Background, Lane::Ordinary, Lane::Urgent, Lane::Ordinary];
    let ask = async |(index, lane)| connection.in_lane(lane).rent(index).await;
    join_all(lanes.into_iter().enumerate().map(ask)).await;
    let order: Vec<_> = node.chain().requests.iter().map(|(_, params)| params[0].clone()).collect();
    assert_eq!(order, [0, 3, 2, 4, 1]);
}

#[tokio::test]
async fn a_payment_does_not_wait_for_a_long_history() {
    let node = Node::new(|_| {});
    let (connection, signature) = (paced(&node, 1, 1, 5), Signature::default());
    tokio::select! {
        _ = join_all((0..5_000).map(|_| connection.transaction(&signature))) => panic!("history came first"),
        paid = pay(connection.clone()) => paid.unwrap(),
    };
    assert!(node.chain().asked(GetTransaction).len() < 100);
}

#[tokio::test]
async fn a_method_at_its_limit_holds_up_no_other() {
    let node = Node::new(|_| {});
    let connection = paced(&node, 100, 1, 3_600_000);
    connection.rpc().get_slot().await.unwrap();
    tokio::select! {
        biased;
        _ = connection.rpc().get_slot() => panic!("it passed the limit"),
        other = connection.rpc().get_first_available_block() => other.unwrap(),
    };
}

#[tokio::test]
async fn many_sends_share_their_polls_and_their_blockhash() {
    let node = Node::new(|_| {});
    let connection = paced(&node, 1_000, 1_000, 50_000);
    try_join_all((0..30).map(|_| pay(connection.clone()))).await.unwrap();
    let chain = node.chain();
    assert_eq!(chain.landed.len(), 30);
    assert!(chain.asked(GetSignatureStatuses).len() < 10 && chain.asked(GetLatestBlockhash).len() < 10);
}

#[tokio::test]
async fn many_watchers_share_a_read_and_one_that_leaves_strands_none() {
    let node = Node::new(|_| {});
    let connection = paced(&node, 1_000, 1_000, 30_000);
    let watch =
        async |count| connection.poll_accounts(&vec![Pubkey::new_unique(); count]).await.unwrap().len();
    watch(1).await;
    let leaver = tokio::time::timeout(Duration::from_millis(1), watch(1));
    let (_, counts) = tokio::join!(leaver, join_all((1..=20).map(watch)));
    assert_eq!(counts, (1..=20).collect::<Vec<_>>());
    assert!(node.chain().asked(GetMultipleAccounts).len() <= 3);
}

#[tokio::test]
async fn a_batch_is_signed_no_faster_than_it_can_be_sent() {
    let node = Node::new(|_| {});
    paced(&node, 100, 4, 10).send_batch(&[&payment()[..]; 10], &[&wallet()]).await.unwrap();
    let polled = |params: &serde_json::Value| params[0].as_array().unwrap().len();
    assert_eq!(node.chain().asked(GetSignatureStatuses).iter().map(polled).collect::<Vec<_>>(), [4, 4, 2]);
}
