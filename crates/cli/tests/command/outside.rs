//! Input that is endless, huge or false, and names and mints that will not do.

use anchor_spl::token_2022::{
    self,
    spl_token_2022::{
        extension::{
            BaseStateWithExtensionsMut, ExtensionType, StateWithExtensionsMut,
            mint_close_authority::MintCloseAuthority, permanent_delegate::PermanentDelegate,
            transfer_fee::TransferFeeConfig, transfer_hook::TransferHook,
        },
        state::Mint,
    },
};
use lastcall_client::{MarketKeys, defaults, engine::*, program};
use serde_json::Value;
use solana_sdk::{pubkey::Pubkey, sysvar};

use crate::{
    node::{CASH, START, TICKET, UNIT},
    pools::{funded, pool, provider_in_a_market},
    terminal::{User, text},
};

fn creation(name: &str, cash: Pubkey) -> String {
    format!(
        "create {name} --cash-mint {cash} --token-mint {} --expiry 2h --reserve-price 1 --yes",
        TICKET.address
    )
}

#[test]
fn an_endless_file_is_refused_with_its_limit() {
    let user = User::new();
    user.is_refused("markets --config /dev/zero", "larger than the limit of 1 MiB");
    user.is_refused("balance --keypair /dev/zero", "larger than the limit of 16 KiB");
    user.write("deep.yml", &format!("a: {}", "[".repeat(500_000)));
    user.is_refused("markets --config deep.yml", "brackets");
}

#[test]
fn a_huge_value_is_cut_short_wherever_it_stands() {
    let (user, market) = provider_in_a_market();
    for huge in ["9".repeat(100_000), "0.0 ".repeat(25_000), "./".repeat(50_000)] {
        for line in
            ["buy M @", "buy @ 1", "@", "markets --@", "markets --output=@", "markets -C @", "balance -k @"]
        {
            let line = line.replace('M', &market.to_string());
            let output = user.command("").args(line.split(' ').map(|word| word.replace('@', &huge))).output();
            let (output, line) = (output.unwrap(), format!("{line} with {huge:.4}"));
            assert!(
                !output.status.success() && text(&output).len() < 5_000,
                "{line}: {:.500}",
                text(&output)
            );
        }
    }
    let printed = user.is_refused(&format!("buy {market} {}", "9".repeat(100_000)), "at most 300 characters");
    assert!(printed.len() < 300, "{printed}");
}

#[test]
fn a_market_that_owes_more_fees_than_it_holds_is_refused() {
    let user = User::new();
    let terms = defaults::terms(Tokens(1), START + 86_400, Price::ZERO);
    let engine = funded(OwnedMarket::new(&terms, START).unwrap(), user.wallet);
    let market = user.node.chain().add_market("Gig", engine);
    user.sees(&format!("book {market}"));
    user.node.chain().change(market, |engine| engine.state.growth.high += 1);
    user.is_refused(&format!("book {market}"), "is not a Lastcall");
}

#[test]
fn an_account_that_is_cut_short_or_zeroed_is_named() {
    let (user, market) = provider_in_a_market();
    for (side, price) in [(Side::Buy, 40), (Side::Sell, 60)] {
        let order = OrderRequest::limit(side, Lots(1), Price(price * UNIT));
        user.node.chain().change(market, |engine| assert!(engine.place(&[9; 32], &order, START).is_ok()));
    }
    let damages: [fn(&mut Vec<u8>); 4] = [
        |data| data.truncate(data.len() / 2),
        |data| data.fill(0),
        |data| data[8..].fill(0),
        |data| data[48..].fill(0),
    ];
    for address in MarketKeys::state_accounts_of(&program::ID, &market) {
        for damage in damages {
            damage(user.node.chain().data_of(address));
            user.is_refused(&format!("book {market}"), &format!("account {address} is not a Lastcall"));
            user.node.chain().change(market, |_| {});
        }
    }
    for now in [0, i64::MAX] {
        user.node.chain().now = now;
        user.is_refused(&format!("book {market}"), &sysvar::clock::ID.to_string());
    }
}

#[test]
fn a_link_with_tracking_text_and_digits_of_another_script_are_read() {
    let (user, market) = provider_in_a_market();
    let tracking = format!("&fbclid={}", "IwAR0a1B2c3".repeat(8));
    for pasted in [format!("https://tickets.test/#/market/{market}{tracking}"), format!("{market}{tracking}")]
    {
        assert_eq!(user.json(&format!("bid {pasted} ２ --price ۳۰٫۵ --yes"))["price"], "30.5");
    }
}

#[test]
fn a_name_that_will_not_do_is_told_why() {
    let user = User::new();
    user.is_refused(&creation("\u{200b}", CASH.address), "nothing to see");
    user.is_refused("event create \u{2800} --seats 5 --price 1 --starts 30d", "nothing to see");
    let printed =
        user.is_refused(&(creation(&"я".repeat(37), CASH.address) + " --output json"), "by 5 characters");
    assert_eq!(serde_json::from_str::<Value>(&printed).unwrap()["error"]["name"], "InvalidName");

    user.node.chain().add_market("\u{200f}می\u{200c}روم\u{202e}", pool(user.wallet));
    assert!(user.sees("markets").contains("  می\u{200c}روم\\u{202e}"));
}

/// PYUSD's extensions that matter, in its order. Its fee is zero and its hook empty, and each has an authority.
fn like_pyusd() -> Vec<u8> {
    use ExtensionType as Kind;
    let kinds =
        [Kind::MintCloseAuthority, Kind::PermanentDelegate, Kind::TransferFeeConfig, Kind::TransferHook];
    let mut data = vec![0; Kind::try_calculate_account_len::<Mint>(&kinds).unwrap()];
    let mut mint = StateWithExtensionsMut::<Mint>::unpack_uninitialized(&mut data).unwrap();
    let issuer = Some(Pubkey::new_unique()).try_into().unwrap();
    mint.init_extension::<MintCloseAuthority>(false).unwrap().close_authority = issuer;
    mint.init_extension::<PermanentDelegate>(false).unwrap().delegate = issuer;
    mint.init_extension::<TransferFeeConfig>(false).unwrap().transfer_fee_config_authority = issuer;
    mint.init_extension::<TransferHook>(false).unwrap().authority = issuer;
    mint.base = Mint { decimals: 6, is_initialized: true, ..Mint::default() };
    mint.pack_base();
    mint.init_account_type().unwrap();
    data
}

#[test]
fn a_mint_like_pyusd_is_refused_with_every_cause() {
    let (user, mint) = (User::new(), Pubkey::new_unique());
    user.node.chain().add_account(mint, token_2022::ID, like_pyusd());
    let printed =
        user.is_refused(&(creation("Gig", mint) + " --output json"), &format!("cannot use mint {mint}"));
    for cause in ["permanent delegate, who could empty", "transfer fee", "transfer hook", "close authority"] {
        assert!(printed.contains(cause), "{printed}");
    }
    assert_eq!(serde_json::from_str::<Value>(&printed).unwrap()["error"]["name"], "ClosableMint");
}

#[test]
fn rent_is_shown_at_the_nodes_rate() {
    let (user, cash) = (User::new(), lastcall_client::Mint { address: Pubkey::new_unique(), ..CASH });
    user.node.chain().add_mint(cash, 6);
    let rent = |params: &Value| Some(Ok(((params[0].as_u64().unwrap() + 128) * 1_000).into()));
    user.node.chain().on("getMinimumBalanceForRentExemption", rent);
    let printed = user.sees(&creation("Gig", cash.address));
    assert!(printed.contains("0.000323 (at most, for an account of your own"), "{printed}");
}
