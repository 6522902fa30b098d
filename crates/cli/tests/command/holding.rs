//! What a wallet holds: `all`, `balance`, and token accounts that are not the associated ones.

use lastcall_client::{
    Error, Mint,
    engine::{Lots, OrderRequest, Price, Side, Trade},
    program::instruction,
};
use serde_json::json;
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{CASH, START, TICKET, UNIT},
    pools::provider_in_a_market,
    terminal::User,
};

/// Empties the associated account, and returns another that holds `amount`.
fn move_elsewhere(user: &User, mint: Mint, amount: u64) -> Pubkey {
    let (mut chain, other) = (user.node.chain(), Pubkey::new_unique());
    chain.fund(user.wallet, mint, 0);
    chain.add_token_account(other, user.wallet, mint, amount);
    other
}

#[test]
fn all_is_what_the_account_in_use_holds() {
    let (user, market) = provider_in_a_market();
    assert_eq!(user.json(&format!("quote sell {market} all"))["tokens"], "100");
    user.sees(&format!("sell {market} all --yes"));
    assert_eq!(user.node.chain().last_sent::<instruction::Sell>().request.lots, Lots(100));
    for line in [format!("bid {market} all --price 1 --yes"), format!("quote spend {market} all")] {
        user.is_refused(&line, "only for selling");
    }

    let other = move_elsewhere(&user, TICKET, 7);
    user.is_refused(&format!("sell {market} all --yes"), &format!("--token-account {other}"));
    user.sees(&format!("ask {market} ALL --price 60 --token-account {other} --yes"));
    assert_eq!(user.node.chain().last_sent::<instruction::PlaceOrder>().request.lots, Lots(7));
}

#[test]
fn a_shortage_names_the_other_account_and_its_flag() {
    let (user, market) = provider_in_a_market();
    let tickets = move_elsewhere(&user, TICKET, 7);
    for line in ["sell M 5", "sell M 8", "ask M 5 --price 60", "deposit M 5"] {
        let line = format!("{} --yes", line.replace('M', &market.to_string()));
        user.is_refused(&line, &format!("holds 7: use it with --token-account {tickets}"));
    }
    let cash = move_elsewhere(&user, CASH, 90 * UNIT);
    user.is_refused(
        &format!("buy {market} 1 --yes"),
        &format!("holds 90: use it with --cash-account {cash}"),
    );

    let refusal = json!({"code": -32601, "message": "Method not found"});
    user.node.chain().on("getTokenAccountsByOwner", move |_| Some(Err(refusal.clone())));
    user.is_refused(&format!("sell {market} 5 --yes"), "insufficient funds: this takes 5 in tokens");
}

#[test]
fn an_associated_account_that_was_given_away_is_neither_paid_nor_counted() {
    let (user, market) = provider_in_a_market();
    let (mut chain, given) = (user.node.chain(), CASH.associated_account(&user.wallet));
    chain.add_token_account(given, Pubkey::new_unique(), CASH, 500 * UNIT);
    let ask = OrderRequest::limit(Side::Sell, Lots(1), Price(60 * UNIT));
    chain.change(market, |engine| assert!(engine.place(user.wallet.as_array(), &ask, START).is_ok()));
    drop(chain);

    for line in [format!("sell {market} 1 --yes"), format!("ask {market} 1 --price 60 --yes")] {
        user.is_refused(&line, "belongs to someone else");
    }
    user.is_refused(&format!("buy {market} 1 --yes"), "the wallet holds 0");
    // The ask could fill while its cancel is on the way.
    user.sees(&format!("cancel {market} --all"));
    assert!(!user.node.chain().sent[0].message.account_keys.contains(&given));
}

#[tokio::test]
async fn the_rust_client_names_an_account_that_holds_enough() {
    let (user, market) = provider_in_a_market();
    let (other, client) = (move_elsewhere(&user, TICKET, 7), user.client());
    let sell = async |lots| client.trade(&market, &Trade::sell(Lots(lots))).await.unwrap_err();
    assert!(matches!(sell(7).await, Error::HeldElsewhere { account, .. } if account == other));
    assert!(matches!(sell(8).await, Error::InsufficientFunds { needed: 8, held: 0, .. }));
}

#[test]
fn balance_lists_every_account_of_the_markets_mints() {
    let (user, market) = provider_in_a_market();
    let other = move_elsewhere(&user, TICKET, 7);
    user.node.chain().fund(user.wallet, Mint { address: Pubkey::new_unique(), ..CASH }, 5);

    user.node.chain().add_account(user.wallet, Pubkey::default(), Vec::new());

    let (all, one) = (user.json("balance"), user.json(&format!("balance {market}")));
    assert_eq!([&all["sol"], &one["cash"], &one["tokens"]], ["0.000000001", "10000", "0"]);
    assert_eq!(all["accounts"], one["accounts"]);
    let row = |asset, amount, mint: Mint, account: Option<Pubkey>| {
        let address = account.unwrap_or(mint.associated_account(&user.wallet)).to_string();
        json!({"asset": asset, "amount": amount, "mint": mint.address.to_string(), "account": address,
            "associated": account.is_none(), "frozen": false})
    };
    let rows = [
        row("cash", "10000", CASH, None),
        row("tokens", "7", TICKET, Some(other)),
        row("tokens", "0", TICKET, None),
    ];
    assert_eq!(all["accounts"], json!(rows));
    assert!(user.sees("balance").contains(&format!("{other} (not the associated one)")));
    assert_eq!(user.json(&format!("balance --owner {other}"))["accounts"], json!([]));
}
