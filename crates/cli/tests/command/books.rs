//! Asks that join the auction, full books and lapsed orders.

use anchor_spl::associated_token;
use lastcall_client::{
    engine::{limits::MAX_ORDERS, *},
    program::instruction,
};
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{CASH, START, UNIT},
    pools::{clogged_pool, pool},
    terminal::User,
};

#[test]
fn an_ask_says_that_it_goes_to_auction() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    user.node.chain().is_live = true;
    user.sees(&format!("ask {market} 2 --price 60 --yes"));
    assert!(
        user.sees(&format!("ask {market} 3 --price 70 --to-auction --yes")).contains("the auction's price")
    );
    let orders = &user.json(&format!("orders {market}"))["orders"];
    assert_eq!([&orders[0]["to_auction"], &orders[1]["to_auction"]], [false, true]);

    user.is_refused(&format!("bid {market} 1 --price 5 --to-auction --yes"), "unexpected argument");
    user.is_refused(
        &format!("ask {market} 1 --price 60 --to-auction --good-till 1h --yes"),
        "would do nothing",
    );
}

#[test]
fn a_better_bid_enters_a_full_book() {
    let (user, squatter) = (User::new(), Pubkey::new_unique());
    let mut engine = pool(user.wallet);
    for atoms in 0..MAX_ORDERS as u64 {
        let bid = OrderRequest::limit(Side::Buy, Lots(1), Price(UNIT + atoms));
        engine.place(squatter.as_array(), &bid, START).unwrap();
    }
    let market = user.node.chain().add_market("Gig", engine);
    user.node.chain().is_live = true;
    let last_sent_names =
        |address| user.node.chain().sent.last().unwrap().message.account_keys.contains(&address);
    let put_out = || user.node.chain().in_last::<instruction::PutOutOrder>().unwrap().order.id;
    user.is_refused(&format!("bid {market} 1 --price 1 --yes"), "at its limit");

    assert!(user.sees(&format!("bid {market} 1 --price 45 --yes")).contains("the book is full"));
    assert_eq!(put_out(), 1);
    assert!(last_sent_names(associated_token::ID), "the squatter has no account to be paid into");

    // The squatter gives that account away, and a rival takes the next place first.
    user.node.chain().add_token_account(CASH.associated_account(&squatter), Pubkey::new_unique(), CASH, 0);
    user.node.chain().meddle(market, |engine| {
        let rival = OrderRequest::limit(Side::Buy, Lots(1), Price(2 * UNIT));
        engine.put_out(engine.order_in_the_way(Side::Buy, rival.price, START).unwrap(), START).unwrap();
        engine.place(&[9; 32], &rival, START).unwrap();
    });
    user.sees(&format!("bid {market} 1 --price 46 --yes"));
    assert_eq!(put_out(), 3);
    assert!(last_sent_names(solana_system_interface::program::ID) && !last_sent_names(associated_token::ID));

    let chain = user.node.chain();
    let best: Vec<u64> =
        chain.engine(market).queue(Side::Buy).best_first().take(2).map(|(_, bid)| bid.price.0).collect();
    assert_eq!((best, chain.sent.len()), (vec![46 * UNIT, 45 * UNIT], 2));
}

#[test]
fn a_sale_clears_the_lapsed_bids_that_would_cut_it_short() {
    for (lapsed, transactions, is_cleared) in [(10, 1, false), (1_000, 1, true), (9_000, 3, true)] {
        let user = User::new();
        let market = user.node.chain().add_market("Gig", clogged_pool(lapsed));
        user.node.chain().is_live = true;
        user.node.chain().now += 1;
        assert_eq!(user.json(&format!("quote sell {market} 20"))["tokens"], "20");
        user.sees(&format!("sell {market} 20 --min-tokens 20 --yes"));

        let chain = user.node.chain();
        assert_eq!(chain.in_last::<instruction::ClearLapsed>().is_some(), is_cleared, "{lapsed}");
        assert_eq!(chain.sent.len(), transactions, "{lapsed}");
        assert_eq!(chain.engine(market).state.pool.reserves.lots.snapped().whole, 119);
    }
}

#[test]
fn anyone_can_clear_every_lapsed_order() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", clogged_pool(4_001));
    user.node.chain().is_live = true;
    assert!(user.sees(&format!("clear-lapsed {market}")).contains("no lapsed order rests"));
    user.node.chain().now += 1;
    user.sees(&format!("clear-lapsed {market}"));
    let chain = user.node.chain();
    assert_eq!((chain.sent.len(), chain.engine(market).queue(Side::Buy).best_first().len()), (2, 1));
}
