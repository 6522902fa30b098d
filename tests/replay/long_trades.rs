//! A step that is too much work for one transaction still fills all that it can.

use lastcall_engine::{Lots, OrderRequest, Price, Side, Trade};
use lastcall_sandbox::market::{LocalMarket, PLAIN_TERMS};

use crate::command::replayed;
use crate::files::with_steps;

const ASKS: u64 = 1_500;

#[test]
fn a_purchase_goes_on_after_it_is_cut_short() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    let (mut engine, maker) = (market.snapshot().engine, market.person("maker").owner.to_bytes());
    for _ in 0..ASKS {
        engine
            .place(&maker, &OrderRequest::limit(Side::Sell, Lots(1), Price(2_000_000)), market.start)
            .unwrap();
    }
    market.store(&engine);
    assert!(
        market.trade("taker", Trade::buy(Lots(ASKS))).unwrap().cut_short,
        "this book is too small a test"
    );

    let mut steps = vec![r#"{"do": "ask", "who": "maker", "tokens": 1, "price": 2}"#; ASKS as usize];
    steps.push(r#"{"do": "buy", "who": "taker", "tokens": 9999}"#);
    let result = replayed(&with_steps(&steps));
    assert_eq!(result["steps"][ASKS as usize]["tokens"], ASKS.to_string());
    assert_eq!(result["wallets"]["maker"]["cash"], (2 * ASKS).to_string());
}

#[test]
fn a_step_is_reported_after_every_order_has_woken() {
    // A thin pool is too dear for these bids, and a deep one is not.
    let mut steps = vec![r#"{"do": "deposit", "who": "a", "tokens": 2, "max_cash": 100}"#];
    steps.extend([r#"{"do": "bid", "who": "fan", "tokens": 1, "price": 60}"#; 200]);
    steps.push(r#"{"do": "deposit", "who": "a", "tokens": 9998, "max_cash": 500000}"#);
    let result = replayed(&with_steps(&steps));
    // 50 · (10,000 / 9,800)²
    assert!(
        result["steps"][201]["spot"].as_str().unwrap().starts_with("52.0616"),
        "{}",
        result["steps"][201]
    );
}
