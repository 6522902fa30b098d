//! What the command says where the bare figures would mislead.

use anchor_spl::token::spl_token;
use lastcall_client::engine::*;
use serde_json::{Value, json};
use solana_sdk::{program_pack::Pack, pubkey::Pubkey};

use crate::{
    node::{CASH, START, TICKET},
    pools::{invited_pool, provider_in_a_market},
    terminal::User,
};

fn creation(flags: &str) -> String {
    let (cash, ticket) = (CASH.address, TICKET.address);
    format!(
        "create Gig --cash-mint {cash} --token-mint {ticket} --retrieval 1d --pool invited --price 50 {flags}"
    )
}

#[test]
fn trading_with_an_order_of_ones_own_warns() {
    let (user, market) = provider_in_a_market();
    user.node.chain().change(market, |engine| {
        for (owner, side, price) in [
            ([9; 32], Side::Buy, 49_900_000),
            (user.wallet.to_bytes(), Side::Buy, 49_800_000),
            (user.wallet.to_bytes(), Side::Sell, 50_100_000),
        ] {
            engine.place(&owner, &OrderRequest::limit(side, Lots(1), Price(price)), START).unwrap();
        }
    });
    let warns = |line: &str| {
        user.is_refused(&line.replace('M', &market.to_string()), "Add --yes").contains("an order of your own")
    };
    let lines = ["sell M 2", "buy M 1", "spend M 60", "bid M 1 --price 51", "ask M 2 --price 49"];
    assert_eq!(lines.map(warns), [true; 5]);
    assert_eq!(["sell M 1", "bid M 1 --price 50"].map(warns), [false; 2]);
    assert_eq!(user.json(&format!("sell {market} 5 --yes"))["quote"]["tokens_with_yourself"], "1");
}

#[test]
fn a_new_pool_shows_what_its_first_buyer_pays_and_warns_of_a_reserve_above_its_price() {
    let user = User::new();
    let deposit = |tokens| {
        user.json(&creation(&format!("--reserve-price 1 --deposit {tokens} --yes")))["deposit"].take()
    };
    assert_eq!(deposit(2)["next_lot_costs"].as_str().unwrap()[..5], *"100.3");
    assert_eq!(deposit(1)["can_be_bought"], false);
    let warns = |reserve| {
        let line = creation(&format!("--reserve-price {reserve} --deposit 9"));
        user.is_refused(&line, "Add --yes").contains("the reserve price is above")
    };
    assert_eq!([50, 500].map(warns), [false, true]);
}

#[test]
fn a_provider_hears_the_price_that_buyers_will_meet_and_the_part_of_a_ticket_that_waits() {
    let user = User::new();
    let market = user.node.chain().add_market_of(user.wallet, "Gig", invited_pool(user.wallet));
    user.node.chain().is_live = true;
    let position = || user.json(&format!("positions {market}"))["positions"][0].take();
    assert_eq!((&position()["vote_waits"], &position()["tokens_for_auction"]), (&json!(false), &Value::Null));

    let left = user.json(&format!("remove {market} --percent 8.67 --yes"))["it_left"].take();
    assert_eq!(
        [&left["claimable_tokens"], &left["tokens_for_auction"], &position()["tokens_for_auction"]],
        ["8", "0.67", "0.67"]
    );
    let left = user.json(&format!("set-floor {market} 100 --yes"))["it_left"].take();
    assert_eq!((&left["spot"], &left["next_lot_costs"].as_str().unwrap()[..3]), (&json!("50"), "102"));
}

#[test]
fn a_trade_that_fills_nothing_says_why() {
    let (user, market) = provider_in_a_market();
    user.is_refused(&format!("buy {market} 1 --limit 50"), "the cheapest lot costs 50.5");
    user.is_refused(&format!("spend {market} 50"), "over your limit or budget");
    user.is_refused(&format!("sell {market} 1 --limit 50"), "the best offer for a lot is 49.5");
    user.node.chain().change(market, |engine| _ = engine.trade(&Trade::buy(Lots(99)), START).unwrap());
    for line in
        [format!("buy {market} 1"), format!("quote buy {market} 1"), format!("buy {market} 1 --up-to 9")]
    {
        assert!(!user.is_refused(&line, "sold out").contains("curve"));
    }
    user.is_refused(&format!("buy {market} 1 --output json"), r#""name":"NothingFilled""#);
}

#[test]
fn a_buyer_hears_that_tickets_can_be_minted_or_frozen() {
    let (user, market) = provider_in_a_market();
    for (mints, freezes) in [(false, false), (true, false), (false, true)] {
        let authority = |has: bool| has.then(Pubkey::new_unique).into();
        let (mint_authority, freeze_authority, mut data) =
            (authority(mints), authority(freezes), vec![0; 82]);
        spl_token::state::Mint {
            mint_authority,
            freeze_authority,
            is_initialized: true,
            ..Default::default()
        }
        .pack_into_slice(&mut data);
        user.node.chain().add_account(TICKET.address, TICKET.program, data);
        for line in [format!("buy {market} 1"), format!("bid {market} 1 --price 9")] {
            let said = user.is_refused(&line, "Add --yes");
            assert_eq!(
                [said.contains("can still be minted"), said.contains("can be frozen")],
                [mints, freezes]
            );
        }
        let shown = user.json(&format!("market {market}"));
        assert_eq!([&shown["more_can_be_minted"], &shown["can_be_frozen"]], [mints, freezes]);
    }
}
