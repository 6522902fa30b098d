//! What a purchase asks of the scheduler, and what happens when that is too little.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use lastcall_client::{Client, Connection, OrderUpdate};
use lastcall_engine::{Lots, OrderRequest, Price, Side, Tokens, Trade, defaults};
use lastcall_migrations::localnet::CASH_UNIT;
use serde_json::{Value, json};
use solana_rpc_client_api::request::RpcRequest;

use crate::{
    client::{CASH_ONLY, RICH, balances, open_market},
    fixture::{binary, localnet, run, succeeds, wait_until},
    proxy::{Fault, Proxy},
};

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_purchase_is_scheduled_at_20_000_or_less() {
    run(async {
        let net = localnet().await;
        let fan = net.new_client(RICH).await.unwrap();
        let market = open_market(&fan, 3_600, 3_600).await;
        let outcome = fan.trade(&market, &Trade::buy(Lots(3))).await.unwrap();

        let asked = json!([outcome.signature.to_string(), {"encoding": "base64", "commitment": "confirmed"}]);
        let landed: Value = net.connection.rpc().send(RpcRequest::GetTransaction, asked).await.unwrap();
        let cost = succeeds(binary("lastcall-cost").arg(landed["transaction"][0].as_str().unwrap()));
        let (cost, used) = (cost.trim().parse::<u64>().unwrap(), &landed["meta"]["computeUnitsConsumed"]);
        println!("Scheduled at {cost}, for {used} compute units");
        assert!((used.as_u64().unwrap()..=20_000).contains(&cost), "{cost}");
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_purchase_that_grows_costlier_on_its_way_is_sent_again_within_its_bounds() {
    run(async {
        let net = localnet().await;
        let maker = net.new_client(RICH).await.unwrap();
        let market = open_market(&maker, 3_600, 3_600).await;
        let is_held = Arc::new(AtomicBool::new(true));
        let holds = is_held.clone();
        let proxy = Proxy::start(&net.validator.url, move |method, _| {
            (method == "sendTransaction" && holds.load(Ordering::Relaxed)).then_some(Fault::DropRequest)
        });
        let wallet = Arc::new(net.faucet.new_wallet(CASH_ONLY).await.unwrap());
        let fan = Client::new(Connection::new(&proxy.url), net.program_id).with_wallet(wallet);
        let quote = fan.quote(&market, &Trade::buy(Lots(30))).await.unwrap();
        let purchase = defaults::bounded_trade(Trade::buy(Lots(30)), &quote, 0);

        // With an ask between every two lots of the curve, each lot is priced alone.
        let meddling = async {
            wait_until("the purchase is signed", async || proxy.sends() > 0).await;
            let ask =
                |step: u64| OrderRequest::limit(Side::Sell, Lots(1), Price((52 + step) * CASH_UNIT)).into();
            let asks = OrderUpdate { place: (0..15).map(ask).collect(), ..OrderUpdate::default() };
            maker.update_orders(&market, &asks).await.unwrap();
            is_held.store(false, Ordering::Relaxed);
        };
        let (outcome, ()) = tokio::join!(fan.trade(&market, &purchase), meddling);

        assert!(outcome.unwrap().fill().unwrap().cash < quote.cash);
        assert_eq!(balances(&fan, &market).await.tokens, Tokens(30));
        let asked = json!([market.to_string(), {"commitment": "confirmed"}]);
        let sent: Vec<Value> =
            net.connection.rpc().send(RpcRequest::GetSignaturesForAddress, asked).await.unwrap();
        assert_eq!(sent.iter().filter(|status| !status["err"].is_null()).count(), 1);
    });
}
