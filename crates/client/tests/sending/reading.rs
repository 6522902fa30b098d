//! Reading from servers that lag, or that give few accounts in a call.

use base64::{Engine, prelude::BASE64_STANDARD};
use lastcall_client::{Client, program, rpc::TokenAccountsFilter};
use serde_json::{Value, json};
use solana_rpc_client_api::request::RpcRequest::{self, *};
use solana_sdk::{pubkey::Pubkey, signature::Signature};

use crate::{
    node::{Node, START, in_context, refuse},
    payment,
};

fn account(data: &[u8]) -> Value {
    let data = [BASE64_STANDARD.encode(data), "base64".to_owned()];
    json!({ "lamports": 1, "data": data, "owner": program::ID.to_string(), "executable": false, "rentEpoch": 0 })
}

fn batch_sizes(node: &Node) -> Vec<usize> {
    node.chain().asked(GetMultipleAccounts).iter().map(|params| params[0].as_array().unwrap().len()).collect()
}

#[tokio::test]
async fn every_kind_of_read_names_the_newest_slot_seen_and_waits_for_a_server_that_has_it() {
    let node = Node::new(|chain| {
        let mut requests = 0;
        chain.script = Some(Box::new(move |request, _| {
            requests += u32::from(request != GetSlot);
            match request {
                GetSlot => None,
                _ if requests % 12 != 0 => Some(refuse(-32016)),
                GetProgramAccounts => Some(Ok(in_context(START + 5, json!([])))),
                GetTokenAccountsByOwner => Some(Ok(in_context(START + 7, json!([])))),
                GetSignaturesForAddress => Some(Ok(json!([]))),
                _ => None,
            }
        }));
    });
    let (connection, key) = (node.connect(), Pubkey::new_unique());
    connection.program_accounts(&key, &[]).await.unwrap();
    connection.token_accounts(&key, TokenAccountsFilter::Mint(key)).await.unwrap();
    connection.signatures(&key, None, 1).await.unwrap();
    connection.account(&key).await.unwrap();
    connection.simulate(&payment(), &key).await.unwrap();

    let least = |method: RpcRequest| {
        node.chain().asked(method)[0].as_array().unwrap().last().unwrap()["minContextSlot"].as_u64().unwrap()
    };
    let methods = [
        GetProgramAccounts,
        GetTokenAccountsByOwner,
        GetSignaturesForAddress,
        GetMultipleAccounts,
        SimulateTransaction,
    ];
    assert_eq!(methods.map(|method| least(method) - START), [0, 5, 7, 7, 7]);
}

#[tokio::test]
async fn an_account_that_only_a_lagging_server_lacks_is_found() {
    let node = Node::new(|_| {});
    let (connection, key) = (node.connect(), Pubkey::new_unique());
    assert_eq!(connection.expected_accounts(&[key]).await.unwrap(), [None]);

    node.chain().slot += 20;
    node.chain().script = Some(Box::new(|request, params| {
        (request == GetMultipleAccounts).then(|| match params[1]["minContextSlot"].as_u64().unwrap() {
            ..=START => Ok(in_context(START, json!([null]))),
            slot => Ok(in_context(slot, json!([account(&[])]))),
        })
    }));
    assert!(connection.expected_accounts(&[key]).await.unwrap()[0].is_some());
}

#[tokio::test]
async fn history_asks_again_for_a_listed_transaction_and_admits_one_that_it_never_gets() {
    for (misses, is_complete) in [(3, true), (u32::MAX, false)] {
        let node = Node::new(|chain| {
            let mut asked = 0;
            let listed = json!([{ "signature": Signature::default().to_string(), "slot": START }]);
            chain.script = Some(Box::new(move |request, _| {
                asked += u32::from(request == GetTransaction);
                match request {
                    GetSignaturesForAddress => Some(Ok(listed.clone())),
                    GetTransaction if asked <= misses => Some(Ok(Value::Null)),
                    _ => None,
                }
            }));
            chain.logs = vec![
                format!("Program {} invoke [1]", program::ID),
                format!("Program {} success", program::ID),
            ];
        });
        let history = Client::new(node.connect(), program::ID).history(&program::ID, None, 5).await.unwrap();
        // One that was read has no event of the market's, and so no entry.
        assert_eq!(history.entries.len(), usize::from(!is_complete));
    }
}

#[tokio::test]
async fn a_listing_that_may_stop_at_the_slot_named_is_asked_for_again_and_never_shrinks() {
    let (newer, older) = (START + 1, START - 1);
    // The slots of the first answer, those of the second or its error, and how many are then listed.
    let cases = [
        (vec![newer, older], None, Some(2)),
        (vec![newer; 3], None, Some(3)),
        (vec![], Some(Ok(vec![older])), Some(1)),
        (vec![newer, newer], Some(Ok(vec![newer])), Some(2)),
        (vec![newer], Some(Err(-32020)), Some(1)),
        (vec![newer], Some(Err(-32602)), None),
    ];
    for (first, second, expected) in cases {
        let node = Node::new(|chain| {
            chain.script = Some(Box::new(move |request, params| {
                (request == GetSignaturesForAddress).then(|| {
                    let names_slot = params[1]["minContextSlot"] == START;
                    let answer =
                        if names_slot { Ok(first.clone()) } else { second.clone().expect("asked twice") };
                    let entry = |slot| json!({ "signature": Signature::default().to_string(), "slot": slot });
                    answer.map_or_else(refuse, |slots| Ok(slots.into_iter().map(entry).collect()))
                })
            }));
        });
        let listed = node.connect().signatures(&program::ID, None, 3).await;
        assert_eq!(listed.ok().map(|listed| listed.len()), expected);
    }
}

#[tokio::test]
async fn a_batch_that_is_refused_is_halved_and_the_size_remembered() {
    let node = Node::new(|chain| chain.accounts_per_call = Some(5));
    let (connection, keys) = (node.connect(), vec![Pubkey::new_unique(); 17]);
    assert_eq!(connection.accounts(&keys).await.unwrap().len(), 17);
    assert_eq!(connection.accounts(&keys[..9]).await.unwrap().len(), 9);
    assert_eq!(batch_sizes(&node), [17, 8, 4, 4, 4, 5, 4, 5]);
}

#[tokio::test]
async fn a_node_that_refuses_even_one_account_has_its_reason_shown() {
    let node = Node::new(|chain| chain.accounts_per_call = Some(0));
    let error = node.connect().accounts(&[Pubkey::new_unique(); 3]).await.unwrap_err();
    assert_eq!(error.to_string(), "the RPC node failed: RPC response error -32602: Too many inputs provided");
}

#[tokio::test]
async fn tables_of_different_moments_never_make_one_market() {
    let node = Node::new(|chain| {
        let mut calls = 0_u8;
        chain.accounts_per_call = Some(1);
        chain.script = Some(Box::new(move |request, params| {
            calls += 1;
            let is_served = request == GetMultipleAccounts && params[0].as_array().unwrap().len() == 1;
            is_served.then(|| Ok(in_context(START, json!([account(&[calls])]))))
        }));
    });
    let error = Client::new(node.connect(), program::ID).market(&Pubkey::new_unique()).await.unwrap_err();
    assert!(error.to_string().contains("the market keeps changing"), "{error}");
}
