//! The Rust client on Surfpool, which answers some calls unlike Agave.

use lastcall_client::program;
use lastcall_engine::{Lots, Trade};
use lastcall_migrations::{
    deploy::Installed,
    localnet::{Localnet, ValidatorKind},
};
use serde_json::{Value, json};
use solana_rpc_client_api::request::RpcRequest;
use solana_sdk::signature::Signer;
use tempfile::TempDir;

use crate::fixture::run;

const SLOTS_IN_A_DAY: u64 = 432_000;

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn history_and_times_are_right_on_both_sides_of_a_jump() {
    run(async {
        let folder = TempDir::new().unwrap();
        let net = Localnet::start_on(ValidatorKind::Surfpool, folder.path(), 0).await.unwrap();
        let installed = Installed::expect(&net.connection, &program::ID).await.unwrap();
        assert_eq!(installed.authority, Some(net.wallet.pubkey()));

        let (market, client) = (net.open_sample_market().await.unwrap(), net.client(&net.wallet));
        let began = net.connection.clock().await.unwrap();
        client.trade(&market, &Trade::buy(Lots(1))).await.unwrap();
        let jump = RpcRequest::Custom { method: "surfnet_timeTravel" };
        let later = json!([{ "absoluteSlot": began.slot + 6 * SLOTS_IN_A_DAY }]);
        net.connection.rpc().send::<Value>(jump, later).await.unwrap();
        client.trade(&market, &Trade::buy(Lots(1))).await.unwrap();

        let history = client.history(&market, None, 100).await.unwrap();
        let mut sequences = Vec::new();
        for entry in &history.entries {
            let landed = net.connection.transaction(&entry.signature).await.unwrap().unwrap();
            for stamp in entry.events.list.iter().map(|event| event.stamp()) {
                assert!(
                    landed.time.unwrap().abs_diff(stamp.time) <= 2,
                    "{:?} for {}",
                    landed.time,
                    stamp.time
                );
                sequences.push(stamp.sequence);
            }
        }
        sequences.sort();
        assert!(
            sequences.len() > 10 && sequences.iter().copied().eq(1..=sequences.len() as u64),
            "{sequences:?}"
        );
        assert!(history.entries[0].events.list[0].stamp().time >= began.unix_timestamp + 6 * 86_400);
    });
}
