//! A slot that is false, a chain that is reset, and a server that only lags.

use std::time::Duration;

use lastcall_client::{Connection, Error, Settings};
use serde_json::{Value, json};
use solana_rpc_client_api::request::RpcRequest::{GetLatestBlockhash, GetMultipleAccounts};
use solana_sdk::{hash::Hash, pubkey::Pubkey};

use crate::{
    node::{Node, START, in_context, refuse},
    pay,
};

/// From now on the node is at this slot, and refuses a read that names a later one.
fn set_slot(node: &Node, slot: u64) {
    node.chain().slot = slot;
    node.chain().script = Some(Box::new(move |request, params| {
        (request == GetMultipleAccounts && params[1]["minContextSlot"].as_u64() > Some(slot))
            .then(|| refuse(-32016))
    }));
}

async fn hear_of_slot(node: &Node, connection: &Connection, slot: u64) {
    node.chain().script = Some(Box::new(move |request, _| {
        (request == GetMultipleAccounts).then(|| Ok(in_context(slot, json!([null]))))
    }));
    read(connection).await.unwrap();
}

async fn read(connection: &Connection) -> Result<u64, Error> {
    connection.balance(&Pubkey::new_unique()).await
}

fn last_slot_named(node: &Node) -> Value {
    node.chain().asked(GetMultipleAccounts).pop().unwrap()[1]["minContextSlot"].clone()
}

#[tokio::test]
async fn a_slot_in_the_future_is_given_up_and_the_sooner_the_further_it_is() {
    for (false_slot, refusals) in [(u64::MAX, 5), (START + 10_001, 5), (START + 151, 19)] {
        let node = Node::new(|_| {});
        let connection = node.connect();
        hear_of_slot(&node, &connection, false_slot).await;
        set_slot(&node, START);
        read(&connection).await.unwrap();
        assert_eq!(node.chain().asked(GetMultipleAccounts).len(), 1 + refusals + 1);
        assert_eq!(last_slot_named(&node), START);
    }
}

#[tokio::test]
async fn a_client_that_has_written_goes_on_after_a_reset() {
    let node = Node::new(|_| {});
    let connection = node.connect();
    pay(connection.clone()).await.unwrap();
    set_slot(&node, 40);
    read(&connection).await.unwrap();
    pay(connection.clone()).await.unwrap();
}

#[tokio::test]
async fn a_server_that_lags_never_hides_a_write_even_after_a_false_slot() {
    let node = Node::new(|_| {});
    let connection = node.connect();
    let written = pay(connection.clone()).await.unwrap().slot;
    hear_of_slot(&node, &connection, u64::MAX).await;
    set_slot(&node, written - 100);
    for _ in 0..2 {
        read(&connection).await.unwrap_err();
        assert_eq!(last_slot_named(&node), written);
    }
}

#[tokio::test]
async fn a_lost_transaction_whose_lifetime_is_false_is_not_resent_for_ever() {
    let node = Node::new(|chain| {
        let endless = json!({ "blockhash": Hash::default().to_string(), "lastValidBlockHeight": u64::MAX });
        chain.script = Some(Box::new(move |request, _| {
            (request == GetLatestBlockhash).then(|| Ok(in_context(u64::MAX, endless.clone())))
        }));
    });
    let connection =
        node.connect_with(Settings { patience: Duration::from_millis(100), ..Default::default() });
    assert!(matches!(pay(connection).await, Err(Error::Unknown { .. })));
}
