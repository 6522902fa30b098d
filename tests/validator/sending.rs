//! Sending to a real node through a bad network.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use lastcall_client::{Client, Connection, Settings};
use lastcall_engine::{Lots, Tokens, Trade};
use serde_json::Value;

use crate::{
    client::{CASH_ONLY, RICH, balances, open_market},
    fixture::{localnet, run, run_at_once, wait_until},
    proxy::{Fault, Proxy},
    terminal::Terminal,
};

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn through_a_rough_proxy_each_action_happens_once() {
    run(async {
        let net = localnet().await;
        let market = open_market(&net.new_client(RICH).await.unwrap(), 3_600, 3_600).await;
        let (wallet, proxy) =
            (net.faucet.new_wallet(CASH_ONLY).await.unwrap(), Proxy::rough(&net.validator.url));
        let direct = net.client(&wallet);
        let client = Client::new(Connection::new(&proxy.url), net.program_id).with_wallet(Arc::new(wallet));

        let mut purchases = tokio::task::JoinSet::new();
        for client in vec![client; 6] {
            purchases
                .spawn(async move { client.trade(&market, &Trade::buy(Lots(1))).await.unwrap().signature });
        }
        let mut reported = purchases.join_all().await;
        proxy.assert_sends_met_every_fault();

        assert_eq!(balances(&direct, &market).await.tokens, Tokens(6));
        let mut landed: Vec<_> = direct
            .history(&market, None, 6)
            .await
            .unwrap()
            .entries
            .iter()
            .map(|entry| entry.signature)
            .collect();
        reported.sort();
        landed.sort();
        assert_eq!(reported, landed);
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn past_a_real_blockhash_expiry_only_what_never_landed_is_signed_again() {
    run_at_once(async {
        let net = localnet().await;
        let market = open_market(&net.new_client(RICH).await.unwrap(), 3_600, 3_600).await;
        let wallet = Arc::new(net.faucet.new_wallet(CASH_ONLY).await.unwrap());
        let is_over = Arc::new(AtomicBool::new(false));
        let without = |lost: &'static str| {
            let is_over = is_over.clone();
            Proxy::start(&net.validator.url, move |method, _| {
                (method == lost && !is_over.load(Ordering::Relaxed)).then_some(Fault::DropRequest)
            })
        };
        let (never_lands, lands_unseen) = (without("sendTransaction"), without("getSignatureStatuses"));
        let buy = async |proxy: &Proxy, lots| {
            let settings = Settings { patience: Duration::from_secs(300), ..Settings::default() };
            let client = Client::new(Connection::with_settings(&proxy.url, settings), net.program_id);
            client.with_wallet(wallet.clone()).trade(&market, &Trade::buy(Lots(lots))).await.unwrap()
        };
        let outage = async {
            wait_until("both are signed", async || {
                [&never_lands, &lands_unseen].iter().all(|proxy| proxy.sends() > 0)
            })
            .await;
            let rpc = net.connection.rpc();
            let (_, last_valid) = rpc.get_latest_blockhash_with_commitment(rpc.commitment()).await.unwrap();
            wait_until("their blockhashes have expired", async || {
                rpc.get_block_height().await.unwrap() > last_valid + 1
            })
            .await;
            is_over.store(true, Ordering::Relaxed);
        };

        let (signed_again, found, ()) = tokio::join!(buy(&never_lands, 1), buy(&lands_unseen, 10), outage);
        assert!(signed_again.slot > found.slot + 150);
        assert_eq!(balances(&net.client(&wallet), &market).await.tokens, Tokens(11));
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn the_command_names_a_transaction_whose_fate_it_cannot_learn() {
    run_at_once(async {
        let net = localnet().await;
        let market = open_market(&net.new_client(RICH).await.unwrap(), 3_600, 3_600).await;
        let is_down = AtomicBool::new(false);
        let proxy = Proxy::start(&net.validator.url, move |method, _| {
            is_down.fetch_or(method == "sendTransaction", Ordering::Relaxed).then_some(Fault::DropRequest)
        });
        let fan = Terminal::through(&proxy.url, CASH_ONLY).await;

        let (status, _, complaint) = fan.attempt(&format!("buy {market} 2")).await;
        assert_eq!(status.code(), Some(3), "{complaint}");
        let error: Value = serde_json::from_str(complaint.lines().last().unwrap()).unwrap();
        let landed = fan.client.history(&market, None, 1).await.unwrap().entries[0].signature;
        assert_eq!(error["error"]["signature"], landed.to_string());
        assert_eq!(fan.holdings().await.tickets, 2);
    });
}
