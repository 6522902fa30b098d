//! Many orders at once, from the command and the Rust client.

use std::collections::HashSet;

use lastcall_client::{Error, OrderUpdate};
use lastcall_engine::{Lots, OrderRequest, Price, Side};
use lastcall_migrations::localnet::CASH_UNIT;
use serde_json::{Value, json};

use crate::{
    client::open_market,
    fixture::run,
    terminal::{RICH, Terminal},
};

fn column(rows: &Value, key: &str) -> Vec<Value> {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

fn transactions(report: &Value) -> usize {
    column(&report["paid"], "signature").into_iter().collect::<HashSet<_>>().len()
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_maker_replaces_orders_that_have_rested_filled_or_gone() {
    run(async {
        let (maker, fan) = tokio::join!(Terminal::new(RICH), Terminal::new(RICH));
        let market = maker.create("--reserve-price 1 --retrieval 1d").await;
        let before = maker.holdings().await;
        let first =
            maker.run(&format!("replace {market} --bid 2@49 --bid 1@48 --ask 3@51 --ask 4@52.50")).await;
        assert_eq!(column(&first["placed"], "order"), ["1", "2", "3", "4"]);
        assert_eq!([&first["cash_paid_in"], &first["tokens_paid_in"]], ["146", "7"]);
        maker.run(&format!("cancel {market} 2")).await;
        fan.run(&format!("buy {market} 3")).await;

        fan.is_refused(&format!("replace {market} --cancel 1"), "someone else's").await;
        maker.is_refused(&format!("replace {market} --cancel 1,99 --bid 1@40"), "no such order").await;
        maker.is_refused(&format!("replace {market} --bid 5"), "tokens@price").await;
        maker.is_refused(&format!("replace {market} --bid 1@60 --post-only"), "would trade at once").await;
        let second =
            maker.run(&format!("replace {market} --cancel 1,2,3,4 --bid 2@50 --ask 5@53 --to-auction")).await;
        assert_eq!(second["gone"], json!([{"order": "2"}]));
        assert_eq!(column(&second["collected"], "cancelled"), [true, false, true]);
        assert_eq!([&second["cash_paid_out"], &second["tokens_paid_in"]], ["151", "1"]);

        let history = maker.run(&format!("history {market} --limit 1")).await;
        assert_eq!(column(&history["events"], "event"), ["ask", "bid", "cancel", "claim", "cancel"]);
        maker.run(&format!("replace {market} --cancel-all")).await;
        assert!(maker.run(&format!("replace {market} --cancel 1 --claim")).await["signature"].is_null());
        let after = maker.holdings().await;
        assert_eq!((after.cash - before.cash, after.tickets - before.tickets), (153 * CASH_UNIT as i64, -3));
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn dozens_of_orders_are_claimed_or_cancelled_in_one_transaction() {
    run(async {
        let (maker, fan) = tokio::join!(Terminal::new(RICH), Terminal::new(RICH));
        let market = open_market(&fan.client, 3_600, 3_600).await;
        let before = maker.holdings().await;
        let asks = |count: usize, price: u64| {
            let ask = OrderRequest::limit(Side::Sell, Lots(1), Price(price * CASH_UNIT));
            OrderUpdate { place: vec![ask.into(); count], ..OrderUpdate::default() }
        };
        let mut orders = Vec::new();
        for price in [50, 50, 90, 90, 90] {
            let outcome = maker.client.update_orders(&market, &asks(20, price)).await.unwrap();
            orders.extend(outcome.updated().unwrap().placed.iter().map(|order| order.resting.unwrap()));
        }
        let too_large = OrderUpdate { cancel: orders[..40].to_vec(), ..asks(20, 90) };
        assert!(matches!(maker.client.update_orders(&market, &too_large).await, Err(Error::UpdateTooLarge)));
        fan.run(&format!("buy {market} 40")).await;

        let claimed = maker.run(&format!("claim {market}")).await;
        assert_eq!((column(&claimed["paid"], "cash"), transactions(&claimed)), (vec![json!("50"); 40], 1));
        let cancelled = maker.run(&format!("cancel {market} --all")).await;
        assert_eq!(
            (column(&cancelled["paid"], "tokens"), transactions(&cancelled)),
            (vec![json!("1"); 60], 2)
        );
        let after = maker.holdings().await;
        assert_eq!(
            (after.cash - before.cash, after.tickets - before.tickets),
            (2_000 * CASH_UNIT as i64, -40)
        );
    });
}
