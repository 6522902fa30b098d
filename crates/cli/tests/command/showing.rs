use lastcall_client::engine::*;
use serde_json::json;
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{CASH, EPOCH, START, UNIT},
    pools::{invited_pool, pool},
    terminal::{HOSTILE_NAME, User, assert_shows_the_hostile_name_safely},
};

fn order(side: Side, lots: u64, price: u64) -> OrderRequest {
    OrderRequest::limit(side, Lots(lots), Price(price * UNIT))
}

#[test]
fn the_book_adds_up_each_price_and_leaves_out_lapsed_orders() {
    let user = User::new();
    let mut engine = pool(user.wallet);
    let lapsed = OrderRequest { good_till: Some(START), ..order(Side::Buy, 9, 35) };
    for request in [
        order(Side::Buy, 2, 40),
        order(Side::Buy, 3, 40),
        lapsed,
        order(Side::Buy, 1, 30),
        order(Side::Sell, 4, 60),
    ] {
        engine.place(user.wallet.as_array(), &request, START).unwrap();
    }
    let market = user.node.chain().add_market("Gig", engine);
    user.node.chain().now = START + 1;

    let expected = format!(
        "\
Market:  {market}
Name:    Gig
Pool:    open
Spot:    50

Bids:
Price  Tokens  Orders  Total tokens
40     5       2       5
30     1       1       6

Asks:
Price  Tokens  Orders  Total tokens
60     4       1       4
"
    );
    assert_eq!(user.sees(&format!("book {market}")), expected);
    assert_eq!(user.json(&format!("book {market} --depth 1"))["bids"].as_array().unwrap().len(), 1);
    let lapsed = &user.json(&format!("orders {market}"))["orders"][2];
    assert_eq!((&lapsed["resting"], &lapsed["claimable_cash"]), (&json!("0"), &json!("315")));
}

#[test]
fn floors_and_positions_say_who_is_frozen() {
    let user = User::new();
    let mut engine = pool(Pubkey::new_unique());
    let deposit = DepositRequest { floor: Price(32 * UNIT), ..DepositRequest::new(Lots(20), Cash::MAX) };
    engine.deposit(user.wallet.as_array(), &deposit, START).unwrap();
    engine.trade(&Trade::sell(Lots(105)), START).unwrap();
    let market = user.node.chain().add_market("Gig", engine);

    assert_eq!(
        user.json(&format!("floors {market}"))["floors"],
        json!([
            {"floor": "32", "frozen": true, "providers": 1, "tokens": "25", "cash": "800"},
            {"floor": "0", "frozen": false, "providers": 1, "tokens": "200", "cash": "2500"},
        ])
    );
    let position = &user.json(&format!("positions {market}"))["positions"][0];
    assert_eq!([&position["status"], &position["tokens"], &position["risk"]], ["frozen", "25", "200"]);
    let shown = user.json(&format!("market {market}"));
    assert_eq!((&shown["spot"], &shown["frozen_providers"]), (&json!("12.5"), &json!(1)));
}

#[test]
fn every_view_of_a_market_shows_its_kind() {
    let mut fixed = pool(Pubkey::default());
    (fixed.state.params.c_min, fixed.state.params.c_max) = (fixed.state.curve.c, fixed.state.curve.c);
    for (kind, engine) in
        [("open", pool(Pubkey::default())), ("fixed", fixed), ("invited", invited_pool(Pubkey::default()))]
    {
        let user = User::new();
        let market = user.node.chain().add_market("Gig", engine);
        for view in ["market", "book", "floors"] {
            assert_eq!(user.json(&format!("{view} {market}"))["pool"], kind);
        }
        assert_eq!(user.json("markets")["markets"][0]["pool"], kind);
        let positions = user.json(&format!("positions {market} --owner {}", Pubkey::default()));
        assert_eq!(positions["positions"][0]["pool"], kind);
        let preview = user.is_refused(&format!("buy {market} 1"), "--yes");
        assert!(preview.lines().any(|line| line.split_whitespace().eq(["Pool:", kind])), "{preview}");
    }
}

#[test]
fn deadlines_follow_the_chains_clock() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    assert!(user.sees(&format!("market {market}")).contains("2001-09-09T01:56:40Z (in 10m)"));
    for (elapsed, status, is_crank_due) in [
        (EPOCH - 1, "open", false),
        (EPOCH, "open", true),
        (86_399, "open", true),
        (86_400, "auction", true),
        (89_999, "auction", true),
        (90_000, "expired", true),
    ] {
        user.node.chain().now = START + elapsed;
        let shown = user.json(&format!("market {market}"));
        assert_eq!(
            (&shown["status"], &shown["crank_due"]),
            (&json!(status), &json!(is_crank_due)),
            "{elapsed}"
        );
    }
}

#[test]
fn an_amount_past_2_to_the_53_survives_from_keyboard_to_chain_and_back() {
    const ATOMS: u64 = (1 << 53) + 1;
    const TYPED: &str = "9007199254.740993";
    let user = User::new();
    let mut engine =
        OwnedMarket::new(&lastcall_client::defaults::terms(Tokens(1), START + 60, Price::ZERO), START)
            .unwrap();
    engine
        .place(user.wallet.as_array(), &OrderRequest::limit(Side::Buy, Lots(1), Price(ATOMS)), START)
        .unwrap();
    let market = user.node.chain().add_market("Gig", engine);
    user.node.chain().fund(user.wallet, CASH, ATOMS);

    assert_eq!(user.json(&format!("quote sell {market} 1"))["cash"], TYPED);
    assert_eq!(user.json(&format!("bid {market} 1 --price {TYPED} --yes"))["price"], TYPED);
    let sent: lastcall_client::program::instruction::PlaceOrder = user.node.chain().last_sent();
    assert_eq!(sent.request.price, Price(ATOMS));
}

#[test]
fn a_markets_name_cannot_steer_the_terminal() {
    let user = User::new();
    let market = user.node.chain().add_market(HOSTILE_NAME, pool(user.wallet));
    let views = ["market", "book", "floors", "positions"].map(|view| format!("{view} {market}"));
    for line in views.into_iter().chain(["markets".to_owned(), "keeper --once".to_owned()]) {
        user.node.chain().now += EPOCH;
        assert_shows_the_hostile_name_safely(&user.sees(&line));
        user.node.chain().now += EPOCH;
        assert_shows_the_hostile_name_safely(&user.sees(&format!("{line} --output json")));
    }
    assert_shows_the_hostile_name_safely(&user.is_refused(&format!("buy {market} 1"), "--yes"));
    assert_eq!(user.json("markets")["markets"][0]["name"], HOSTILE_NAME);
}
