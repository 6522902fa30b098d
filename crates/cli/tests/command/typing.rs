//! Markets, addresses, amounts and times as people type them.

use lastcall_client::{
    Error, NewMarket, defaults,
    engine::{Lots, OrderRequest, PoolKind, Price, Side, Tokens},
    program::instruction,
};
use serde_json::Value;
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{CASH, START, TICKET, UNIT},
    pools::{pool, provider_in_a_market},
    terminal::{HOSTILE_NAME, User, assert_shows_the_hostile_name_safely, text},
};

#[test]
fn every_command_takes_the_start_of_a_markets_address() {
    let (user, market) = provider_in_a_market();
    let (whole, start) = (market.to_string(), &market.to_string()[..4]);
    user.node.chain().on("getSignaturesForAddress", |_| Some(Ok(Value::Array(Vec::new()))));
    for line in [
        "market M",
        "book M",
        "floors M",
        "positions M",
        "balance M",
        "history M",
        "quote buy M 1",
        "crank M",
        "clear-lapsed M",
        "buy M 1",
        "sell M 1",
        "spend M 60",
        "bid M 1 --price 40",
        "ask M 1 --price 60",
        "deposit M 1",
        "top-up M 1",
        "vote M 1",
        "set-floor M 10",
        "remove M",
        "liquidate M",
    ] {
        assert!(user.sees(&format!("{} --yes", line.replace('M', start))).contains(&whole), "{line}");
    }
    for line in ["orders M", "claim M", "cancel M --all", "deliver M"] {
        user.sees(&line.replace('M', start));
    }
    user.is_refused(&format!("invite {start} {market}"), "invit");
    user.is_refused(&format!("close {start}"), "is not over");
    assert!(
        user.is_refused(&format!("buy {start} 1"), "Add --yes").contains(&whole),
        "the preview has it whole"
    );
}

#[test]
fn a_whole_address_is_not_looked_up_and_one_that_lost_its_end_is() {
    let user = User::new();
    let lost_end = loop {
        let address = user.node.chain().add_market("Gig", pool(user.wallet)).to_string();
        if address.len() == 44 && address[..43].parse::<Pubkey>().is_ok() {
            break address;
        }
    };
    user.sees(&format!("buy {lost_end} 1 --yes"));
    assert_eq!(user.node.chain().times_asked("getProgramAccounts"), 0);
    assert_eq!(user.json(&format!("market {}", &lost_end[..43]))["market"], lost_end);
}

#[test]
fn a_start_that_fits_several_markets_or_none_is_refused() {
    let user = User::new();
    let mut addresses: Vec<String> = Vec::new();
    let (one, twin) = loop {
        let address = user.node.chain().add_market(HOSTILE_NAME, pool(user.wallet)).to_string();
        if let Some(earlier) = addresses.iter().find(|earlier| earlier[..1] == address[..1]) {
            break (earlier.clone(), address);
        }
        addresses.push(address);
    };
    let printed = user.is_refused(&format!("buy {} 1 --yes", &one[..1]), "2 markets begin with it");
    assert!(printed.contains(&one) && printed.contains(&twin), "{printed}");
    assert_shows_the_hostile_name_safely(&printed);
    user.is_refused("buy zzzzzzzzzz 1 --yes", "no market's address begins with it");
}

#[test]
fn pasted_addresses_and_grouped_amounts_are_read() {
    let (user, market) = provider_in_a_market();
    let (market, owner) = (format!(" {market}\u{200b}\n"), format!("{} ", user.wallet));
    for arguments in [
        ["positions", &market, "--owner", &owner].as_slice(),
        ["bid", &market, "1", "--yes", "--price=1\u{a0}250"].as_slice(),
    ] {
        let output = user.command("").args(arguments).output().unwrap();
        assert!(output.status.success(), "{}", text(&output));
    }
    assert_eq!(user.node.chain().last_sent::<instruction::PlaceOrder>().request.price.0, 1_250 * UNIT);
    for line in ["market 0x52908400098527886E0F", &format!("market {}", "z".repeat(44)), "orders --owner abc"]
    {
        user.is_refused(line, "not an address");
    }
}

#[test]
fn a_value_that_is_none_of_the_choices_is_refused_with_them() {
    let (user, market) = provider_in_a_market();
    user.is_refused(&format!("quote bid {market} 1"), "buy, sell, spend");
    user.is_refused(&format!("claim {market} --only tickets"), "cash, tokens");
    user.is_refused("create Gig --pool private", "invited, fixed, open");
    user.is_refused("create Gig --auction dutch", "next-bid, uniform");
}

#[test]
fn a_time_in_milliseconds_is_refused_and_one_past_expiry_is_not() {
    let (user, market) = provider_in_a_market();
    let bid = format!("bid {market} 1 --price 40 --yes --good-till");
    for line in [&bid, "create Gig --expiry", "create Gig --retrieval"] {
        user.is_refused(&format!("{line} @1798111320000"), "is in milliseconds");
    }
    for time in [START + 10 * 86_400, i64::MAX] {
        user.sees(&format!("{bid} @{time}"));
        assert_eq!(user.node.chain().last_sent::<instruction::PlaceOrder>().request.good_till, Some(time));
    }
}

#[tokio::test]
async fn the_rust_client_refuses_milliseconds_too() {
    let (user, market) = provider_in_a_market();
    let (client, time) = (user.client(), (START + 60) * 1_000);
    let bid = OrderRequest { good_till: Some(time), ..OrderRequest::limit(Side::Buy, Lots(1), Price(UNIT)) };
    let terms = defaults::terms(Tokens(1), time, Price::ZERO);
    let new = NewMarket {
        name: "Gig".into(),
        cash_mint: CASH.address,
        token_mint: TICKET.address,
        terms,
        id: None,
    };
    #[expect(deprecated)]
    let of_empty_market = client.create_market(&new).await.unwrap_err();
    for error in [
        client.place_order(&market, &bid).await.unwrap_err(),
        of_empty_market,
        client.create_pool(&new, PoolKind::Fixed, None).await.unwrap_err(),
    ] {
        assert!(matches!(error, Error::NotSeconds { seconds, .. } if seconds == START + 60), "{error}");
    }
}
