//! Mints whose amounts a wallet multiplies before it shows them.

use anchor_spl::token_2022::{
    self,
    spl_token_2022::{
        extension::{
            BaseStateWithExtensionsMut, Extension, ExtensionType, StateWithExtensionsMut,
            interest_bearing_mint::InterestBearingConfig, scaled_ui_amount::ScaledUiAmountConfig,
        },
        state,
    },
};
use bytemuck::Pod;
use lastcall_client::{MarketKeys, Mint, program};
use serde_json::json;
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{CASH, START, TICKET, UNIT},
    pools::pool,
    terminal::User,
};

/// As Token-2022 counts it.
const YEAR: i64 = 31_556_736;

fn mint_with<E: Extension + Pod + Default>(user: &User, decimals: u8, extension: E) -> Mint {
    let mut data = vec![0; ExtensionType::try_calculate_account_len::<state::Mint>(&[E::TYPE]).unwrap()];
    let mut state = StateWithExtensionsMut::<state::Mint>::unpack_uninitialized(&mut data).unwrap();
    *state.init_extension(true).unwrap() = extension;
    state.base = state::Mint { decimals, is_initialized: true, ..Default::default() };
    state.pack_base();
    state.init_account_type().unwrap();
    let mint = Mint { address: Pubkey::new_unique(), program: token_2022::ID };
    user.node.chain().add_account(mint.address, mint.program, data);
    user.node.chain().fund(user.wallet, mint, 2_000 * 10u64.pow(decimals.into()));
    mint
}

fn scale(multiplier: f64, next: f64, from: i64) -> ScaledUiAmountConfig {
    ScaledUiAmountConfig {
        multiplier: multiplier.into(),
        new_multiplier: next.into(),
        new_multiplier_effective_timestamp: from.into(),
        ..Default::default()
    }
}

fn market_in(user: &User, cash: Mint, token: Mint) -> Pubkey {
    let keys = MarketKeys::derive(program::ID, user.wallet, 0, cash, token);
    user.node.chain().add_market_at(keys, "Gig", pool(user.wallet))
}

#[test]
fn amounts_stay_unscaled_and_a_wallets_figure_goes_with_each() {
    let user = User::new();
    let (cash, token) = (mint_with(&user, 6, scale(2.0, 2.0, 0)), mint_with(&user, 0, scale(1.0, 10.0, 0)));
    let market = market_in(&user, cash, token);

    let preview = user.is_refused(&format!("buy {market} 20"), "1250.000001 [2500.000002 in a wallet]");
    assert!(preview.contains("20 [200 in a wallet]") && preview.contains("a wallet shows this many times"));
    let bought = user.json(&format!("buy {market} 20 --max-cash 1255 --yes"));
    let quote = &bought["quote"];
    assert_eq!(
        [&quote["max_cash"], &quote["max_cash_in_wallet"], &quote["tokens_in_wallet"]],
        ["1255", "2510", "200"]
    );
    assert_eq!([&bought["cash_scale"]["multiplier"], &bought["token_scale"]["multiplier"]], ["2", "10"]);
    assert_eq!(user.node.chain().last_sent::<program::instruction::Buy>().request.max_cash.0, 1_255 * UNIT);

    let mints = format!("--cash-mint {} --token-mint {}", cash.address, token.address);
    for line in [
        "markets",
        "market M",
        "book M",
        "floors M",
        "positions M",
        "balance",
        "quote sell M 1",
        "top-up M 1",
        "bid M 1 --price 40",
        "set-floor M 10",
        "liquidate M",
    ] {
        let printed = user.sees(&format!("{} --yes", line.replace('M', &market.to_string())));
        assert!(printed.contains(" in a wallet]"), "{line}: {printed}");
    }
    user.is_refused(&format!("create Gig {mints} --expiry 2h --reserve-price 10"), "10 [20 in a wallet]");
    user.is_refused(&format!("spend {market} 3000 --yes"), "holds 2000 [4000 in a wallet]");
}

#[test]
fn a_scheduled_multiplier_is_announced_and_then_applied() {
    let user = User::new();
    let market = market_in(&user, mint_with(&user, 6, scale(1.0, 0.5, START + 20)), TICKET);
    let before = user.json(&format!("market {market}"));
    let announced = json!({"multiplier": "1", "yearly_interest_percent": null, "next_multiplier": "0.5",
        "next_from": "2001-09-09T01:47:00Z"});
    assert_eq!((&before["cash_scale"], &before["spot_in_wallet"]), (&announced, &json!("50")));

    user.node.chain().now += 20;
    let after = user.json(&format!("market {market}"));
    assert_eq!((&after["cash_scale"]["next_from"], &after["spot_in_wallet"]), (&json!(null), &json!("25")));
}

#[test]
fn interest_is_counted_by_the_chains_clock() {
    let user = User::new();
    let since = (START - YEAR).into();
    let interest = InterestBearingConfig {
        initialization_timestamp: since,
        last_update_timestamp: since,
        current_rate: 500.into(),
        ..Default::default()
    };
    let market = market_in(&user, mint_with(&user, 6, interest), TICKET);
    // 2,000 · e^0.05
    let balance = user.json(&format!("balance {market}"));
    assert_eq!([&balance["cash"], &balance["cash_in_wallet"]], ["2000", "2102.542193"]);
    assert_eq!(balance["cash_scale"]["yearly_interest_percent"], "5");
}

#[test]
fn a_multiplier_of_one_adds_nothing() {
    let user = User::new();
    let market = market_in(&user, CASH, mint_with(&user, 0, scale(1.0, 1.0, START + 20)));
    let printed = user.json(&format!("market {market}")).to_string();
    assert!(!printed.contains("_in_wallet") && !printed.contains("_scale"), "{printed}");
}
