//! `trades`, `statement`, `history` and `event export`, from a market's first day to the morning after.

use lastcall_client::record::MarketFacts;
use serde_json::{Value, json};
use solana_sdk::pubkey::Pubkey;

use crate::{
    fixture::{localnet, run_at_once, wait_until},
    terminal::{RICH, SOL_ONLY, Terminal, atoms},
};

fn list<'a>(printed: &'a Value, key: &str) -> &'a [Value] {
    printed[key].as_array().unwrap()
}

fn columns<const N: usize>(rows: &[Value], keys: [&str; N]) -> Value {
    rows.iter().map(|row| json!(keys.map(|key| &row[key])[..])).collect()
}

#[test]
#[ignore = "needs a validator"]
fn the_record_outlasts_the_market_and_adds_up_to_what_each_wallet_was_paid() {
    run_at_once(async {
        let (organiser, maker, fan) =
            tokio::join!(Terminal::new(SOL_ONLY), Terminal::new(RICH), Terminal::new(RICH));
        let cash = localnet().await.faucet.cash_mint;
        let terms = "--seats 10 --price 50 --lowest 50 --highest 50 --sales-close 60s --starts 90s";
        let created = organiser.run(&format!("event create Gig --cash-mint {cash} {terms}")).await;
        let market: Pubkey = created["market"].as_str().unwrap().parse().unwrap();
        let (sale, reseller, buyer) = (&created["sale"], maker.wallet.to_string(), fan.wallet.to_string());
        let described = MarketFacts::of_account(&market, &fan.market(market).await.account);

        // The bid takes the sale's first two asks at once, under its limit.
        maker.run(&format!("bid {market} 3 --price 60")).await;
        maker.run(&format!("ask {market} 2 --price 49.5")).await;
        let before = fan.run(&format!("trades {market}")).await["sequence"].as_str().unwrap().to_owned();
        let following = format!("trades {market} --owner --after {before} --follow");
        let (followed, ()) = tokio::join!(maker.print(&following, "csv"), async {
            fan.run(&format!("buy {market} 3")).await;
            let history = maker.run(&format!("history {market}")).await;
            let own: Vec<_> =
                list(&history, "events").iter().filter(|it| it["owner"] == reseller).cloned().collect();
            let expected = json!([
                ["sold", "2", "49.5"],
                ["ask", "2", "49.5"],
                ["bought", "2", "50"],
                ["bought", "1", "50"],
                ["bid", "3", "50"]
            ]);
            assert_eq!(columns(&own, ["event", "tokens", "price"]), expected);
            let open = maker.run(&format!("statement {market}")).await;
            assert_eq!([&open["still_in"]["cash"], &open["took_out"]["tokens"]], ["99", "3"]);

            let mut keeper = organiser.start_keeper(&format!("--market {market} --pay-rent"));
            wait_until("the keeper has finished", async || keeper.process.check_running().is_err()).await;
        });
        let rows: Vec<Vec<_>> = followed.lines().map(|line| line.split(',').collect()).collect();
        assert_eq!((rows.len(), &rows[1][1..7]), (2, &["book", &buyer, &reseller, "2", "99", "49.5"][..]));

        fan.is_refused(&format!("market {market}"), "`lastcall trades` has its result").await;
        let trades = fan.run(&format!("trades {market}")).await;
        assert_eq!(
            columns(std::slice::from_ref(&trades), ["name", "closed", "complete"]),
            json!([["Gig", true, true]])
        );
        assert_eq!(
            columns(list(&trades, "trades"), ["kind", "buyer", "seller", "tokens", "cash"]),
            json!([
                ["book", reseller, sale, "1", "50"],
                ["book", reseller, sale, "2", "100"],
                ["book", buyer, reseller, "2", "99"],
                ["book", buyer, sale, "1", "50"]
            ])
        );
        assert_eq!(
            list(&fan.run(&format!("history {market} --limit 1")).await, "events")[0]["event"],
            "close"
        );

        for (terminal, first) in [(&maker, RICH.cash), (&fan, RICH.cash), (&organiser, 0)] {
            let statement = terminal.run(&format!("statement {market}")).await;
            let change = atoms(&statement["took_out"]["cash"]) - atoms(&statement["put_in"]["cash"]);
            assert_eq!(change, terminal.holdings().await.cash - first as i64);
        }
        let statement = maker.print(&format!("statement {market} --price 40"), "csv").await;
        assert!(statement.ends_with("result,1,-51\r\nagainst_holding,,-11\r\n"), "{statement}");

        let export = fan.run(&format!("event export {market}")).await;
        assert_eq!([&export["sold"], &export["revenue"], &export["paid"]], ["4", "200", "200"]);
        let file = fan.print(&format!("event export {market}"), "text").await;
        assert_eq!(
            file.lines().map(|line| line.split(',').nth(5).unwrap()).collect::<Vec<_>>(),
            ["cash", "50", "100", "50"]
        );
        fan.is_refused(&format!("event export {market} --organiser {buyer}"), "has never had a sale").await;
        fan.is_refused(&format!("trades {}", Pubkey::new_unique()), "has no record of one").await;

        // A market that closed under an earlier program has only its creation to describe it.
        let creation = fan.client.record(&market).await.unwrap().steps[0].signature;
        let mut facts = fan.client.facts_from_creation(&market, &creation).await.unwrap().unwrap();
        assert!(facts.start.abs_diff(described.start) <= 2);
        facts.start = described.start;
        assert_eq!(facts, described);
    });
}
