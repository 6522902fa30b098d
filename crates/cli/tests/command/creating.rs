use anchor_spl::token_2022;
use lastcall_client::{Mint, engine::*, program::instruction};
use serde_json::Value;
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{CASH, TICKET, UNIT},
    terminal::User,
};

const OPEN_TO_VOTES: &str = "warning: this pool is open to anyone's votes";
const NO_FIRST_DEPOSIT: &str = "warning: anyone can make this pool's first deposit";

fn create(flags: &str) -> String {
    let mints = format!("--cash-mint {} --token-mint {}", CASH.address, TICKET.address);
    format!("create Gig {mints} --reserve-price 10 --expiry 2d --yes {flags}")
}

#[test]
fn a_market_and_its_first_deposit_are_one_transaction() {
    let user = User::new();
    for (sent, kind) in (1..).zip(["invited", "fixed", "open"]) {
        let created = user.json(&create(&format!("--pool {kind} --c 2 --deposit 40 --price 50 --floor 45")));
        assert_eq!([&created["pool"], &created["deposit"]["spot"]], [kind, "50"]);

        let chain = user.node.chain();
        assert_eq!(chain.sent.len(), sent);
        let invited = chain.in_last::<instruction::CreateInvitedMarket>().map(|create| create.terms);
        assert_eq!(invited.is_some(), kind == "invited");
        let terms =
            invited.or(chain.in_last::<instruction::CreateMarket>().map(|create| create.terms)).unwrap();
        assert_eq!(terms.c_min == terms.c_max, kind == "fixed");
        let DepositRequest { lots, min_cash, max_cash, floor, .. } =
            chain.last_sent::<instruction::Deposit>().request;
        assert_eq!((lots, floor), (Lots(40), Price(45 * UNIT)));
        assert_eq!([min_cash, max_cash], [Cash(4_000 * UNIT); 2]);
    }
}

/// The node refuses a transaction that is too large.
#[test]
fn they_fit_with_the_longest_name_two_token_programs_and_an_account_to_create() {
    let user = User::new();
    let (cash, held_in) =
        (Mint { address: Pubkey::new_unique(), program: token_2022::ID }, Pubkey::new_unique());
    user.node.chain().add_mint(cash, 6);
    user.node.chain().add_token_account(held_in, user.wallet, cash, 5_000 * UNIT);
    user.sees(&format!(
        "create {} --pool invited --cash-mint {} --token-mint {} --reserve-price 10 --expiry 2d --yes \
         --deposit 100 --price 50 --vote 2 --cash-account {held_in}",
        "n".repeat(64),
        cash.address,
        TICKET.address
    ));
    let chain = user.node.chain();
    assert_eq!(chain.sent.len(), 1);
    assert!(chain.sent[0].message.account_keys.contains(&cash.associated_account(&user.wallet)));
}

#[test]
fn a_pool_that_strangers_can_abuse_is_warned_of() {
    let user = User::new();
    for (flags, warnings) in [
        ("", [true, true]),
        ("--pool open --deposit 10 --cash 500", [true, false]),
        ("--c-min 1 --c-max 1", [false, true]),
        ("--pool fixed", [false, true]),
        ("--pool fixed --deposit 10 --cash 500", [false, false]),
        ("--pool invited", [false, false]),
    ] {
        let printed = user.sees(&create(flags));
        assert_eq!([OPEN_TO_VOTES, NO_FIRST_DEPOSIT].map(|text| printed.contains(text)), warnings, "{flags}");
    }
}

#[test]
fn without_a_kind_the_terms_are_those_of_an_open_pool() {
    let user = User::new();
    user.sees(&create(""));
    let terms = user.node.chain().last_sent::<instruction::CreateMarket>().terms;
    assert_eq!(terms, lastcall_client::defaults::terms(Tokens(1), terms.retrieval, Price(10 * UNIT)));
}

#[test]
fn a_script_gets_warnings_as_json_and_a_failure_alone() {
    let user = User::new();
    let errors = |flags: &str| -> Value {
        let output = user.command(&create(&format!("--output json {flags}"))).output().unwrap();
        serde_json::from_slice(&output.stderr).unwrap()
    };
    assert_eq!(errors("--deposit 100 --price 50")["warning"]["name"], "OpenToVotes");
    let failure = errors("--deposit 101 --price 50");
    assert!(failure["error"]["message"].as_str().unwrap().contains("takes 101 in tokens"), "{failure}");
}

#[test]
fn options_that_would_do_nothing_are_refused_by_name() {
    let user = User::new();
    for (flags, reason) in [
        ("--pool invited --epoch 1h", "--epoch does not go with --pool invited"),
        ("--pool invited --c-step 2", "--c-step does not go"),
        ("--pool invited --no-guard", "--no-guard does not go"),
        ("--pool fixed --c-max 2", "--c-max does not go with --pool fixed"),
        ("--pool fixed --no-c-step", "--no-c-step does not go"),
        ("--pool open --c-min 1 --c-max 1", "use --pool fixed"),
        ("--pool private", "invited, fixed, open"),
        ("--price 50", "--price is for the first deposit"),
        ("--deposit 10", "add --price or --cash"),
        ("--deposit 10 --price 50 --floor 51", "cannot be above the spot"),
    ] {
        user.is_refused(&create(flags), reason);
    }
}
