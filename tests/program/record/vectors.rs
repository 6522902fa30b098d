//! Writes logs, and what the Rust client reads in them, for the SDK's tests. See docs/testing.md.

use base64::prelude::{BASE64_STANDARD, Engine};
use lastcall_client::record::csv;
use lastcall_client::rpc::LandedTransaction;
use lastcall_model::generated::check_input;
use serde_json::{Value, json};
use solana_sdk::hash::hashv;
use solana_sdk::signature::Signature;

use super::cuts::{cut_purchase, without_new_events};
use super::*;

#[test]
fn records_are_as_committed() {
    let mut market = eventful();
    let open = market.chain.history_of(market.keys.market);
    let mut cases = vec![
        case("open", &mut market, open.clone(), &CAST),
        case("unlogged", &mut market, without_new_events(open[..8].to_vec()), &["fan"]),
    ];
    finish(&mut market);
    let closed = market.chain.history_of(market.keys.market);
    cases.push(case("closed", &mut market, closed.clone(), &CAST));
    cases.push(case("pruned", &mut market, closed[closed.len() - 4..].to_vec(), &["olga"]));
    let (mut market, cut) = cut_purchase();
    cases.push(case("cut", &mut market, cut[cut.len() - 1..].to_vec(), &["fan"]));
    let lines: Vec<_> = cases.iter().map(Value::to_string).collect();
    check_input("record.json", &format!("[\n{}\n]\n", lines.join(",\n")));
}

fn case(name: &str, market: &mut LocalMarket, mut history: Vec<LandedTransaction>, cast: &[&str]) -> Value {
    // Signatures depend on the bank's blockhash, and these lines on the compiler.
    for (number, transaction) in history.iter_mut().enumerate() {
        let half = hashv(&[&number.to_le_bytes()]).to_bytes();
        transaction.signature = Signature::try_from([half, half].concat()).unwrap();
        transaction
            .logs
            .retain(|line| !line.contains(" compute units") && !line.starts_with("Program log: "));
    }
    let record = record_from(market, &history);
    let wallet = |who: &&str| {
        let owner = market.person(who).owner;
        let (statement, (takings, sold)) = (record.statement(&owner), record.takings(&owner));
        json!({
            "owner": owner.to_string(),
            "trades": record.trades(Some(&owner)).trades.iter().map(|it| (it.sequence, it.index)).collect::<Vec<_>>(),
            "offers": record.offers(&owner),
            "statement_csv": csv::of_statement(&statement),
            "statement": statement,
            "takings_csv": csv::of_trades(&record.market, &sold, &record.gaps),
            "takings": takings,
        })
    };
    let wallets: Vec<_> = cast.iter().map(wallet).collect();
    let trades = record.trades(None);
    let account =
        |address: Pubkey| (address.to_string(), BASE64_STANDARD.encode(market.chain.data(address)).into());
    let accounts =
        (!record.is_closed()).then(|| serde_json::Map::from_iter(market.keys.state_accounts().map(account)));
    let transaction = |it: &LandedTransaction| json!({ "signature": it.signature.to_string(), "succeeded": it.succeeded, "logs": it.logs });
    let mut case = json!({
        "name": name,
        "now": market.chain.now(),
        "accounts": accounts,
        "transactions": history.iter().map(transaction).collect::<Vec<_>>(),
        "trades_csv": csv::of_trades(&record.market, &trades.trades, &trades.gaps),
        "trades": trades,
        "wallets": wallets,
    });
    case.sort_all_objects();
    case
}
