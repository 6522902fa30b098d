//! The Rust client behind a node that limits, lags and asks for a password.

use std::sync::Arc;

use futures::future::try_join_all;
use lastcall_client::{Client, Connection, rpc::Pacing};
use lastcall_engine::{Lots, Trade};
use serde_json::json;

use crate::{
    client::{RICH, open_market},
    fixture::{localnet, run},
    public_node::PublicNode,
};

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn behind_a_frugal_lagging_node_a_new_market_is_found_and_traded_at_the_going_fee() {
    run(async {
        let net = localnet().await;
        let wallet = Arc::new(net.faucet.new_wallet(RICH).await.unwrap());
        let settings = json!({
            "lagEvery": 2,
            "accountsPerCall": 5,
            "credentials": "me:p@ss",
            "recentFees": [0, 0, 2_000_000, 9_000_000],
            "requestsOfOneMethod": 1_000,
            "requests": 1_000,
        });
        let node = PublicNode::start(&net.validator.url, settings);
        let url = node.url.replace("://", "://me:p%40ss@");
        let connect = || Client::new(Connection::new(&url), net.program_id);
        let (client, bystander) = (connect().with_wallet(wallet.clone()), connect());
        bystander.connection().clock().await.unwrap();

        let market = open_market(&net.client(&wallet), 3_600, 3_600).await;
        for reader in [bystander, connect(), connect()] {
            reader.market(&market).await.unwrap();
        }
        assert!(connect().markets().await.unwrap().iter().any(|listed| listed.keys.market == market));

        let outcome = client.trade(&market, &Trade::buy(Lots(2))).await.unwrap();
        assert_eq!(outcome.fill().unwrap().lots, Lots(2));
        assert!((10_000..=105_000).contains(&outcome.fee.unwrap()));
        let history = client.history(&market, None, 10).await.unwrap().entries;
        assert_eq!((history.len(), history[0].signature), (3, outcome.signature));
        assert!(history.iter().all(|entry| entry.events.is_complete));

        node.change(json!({ "accountsPerCall": 2, "lagEvery": 0 }));
        assert_eq!(
            client.market(&market).await.unwrap().spot(),
            net.client(&wallet).market(&market).await.unwrap().spot()
        );

        let stranger = Connection::new(&node.url.replace("://", "://me:wrong@"));
        let error = stranger.clock().await.unwrap_err().to_string();
        assert_eq!(
            error,
            format!("the RPC node at {} answered 401 Unauthorized: Wrong user or password", node.url)
        );
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_flood_of_reads_is_not_slowed_until_the_node_refuses_one_and_then_none_is_refused() {
    run(async {
        let net = localnet().await;
        let node = PublicNode::start(&net.validator.url, json!({}));
        let flood = async |connection: Connection, reads| {
            try_join_all((0..reads).map(|bytes| connection.rent(bytes))).await.unwrap();
            node.counts()
        };
        let counts = flood(Connection::new(&node.url), 60).await;
        // Only what was in flight at the first refusal.
        assert!((1..=16).contains(&counts.refusals), "{} refusals", counts.refusals);

        node.change(json!({ "requests": 10_000, "requestsOfOneMethod": 10_000 }));
        let later = flood(Connection::new(&node.url).with_pacing(Pacing::Off), 300).await;
        assert_eq!(later.refusals, counts.refusals);
        assert!(later.peak_connections <= 40, "{} connections", later.peak_connections);
    });
}
