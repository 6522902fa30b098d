//! An invited market's whole life, through the CLI and a keeper.

use futures::future::join_all;
use lastcall_client::{Event, engine::Exponent};
use solana_sdk::pubkey::Pubkey;

use crate::{
    fixture::{run, wait_until},
    life::{check_gains, check_rent_is_back},
    terminal::{RICH, SOL_ONLY, Terminal},
};

/// What the organiser, its partner, the fan, the holder and the bidder gain, in cents and tickets.
///
/// The two providers pool 100 tickets and 5,000, as 3 to 2, and the fan's 20 tickets cost 1,250. The partner
/// leaves with 32 tickets and 2,500, and the organiser takes out all but 3 of its 48. The auction sells those 3
/// and then 2 of the holder's 4, for 25 each but the last, which goes at the reserve of 10.
const GAINS: [(i64, i64); 5] = [(82_500, -15), (50_000, -8), (-125_000, 20), (3_500, -2), (-11_000, 5)];

#[test]
#[ignore = "needs a validator"]
fn from_creation_to_closing() {
    run(async {
        let funds = [RICH, RICH, RICH, RICH, RICH, SOL_ONLY, SOL_ONLY];
        let everyone = join_all(funds.map(Terminal::new)).await;
        let [organiser, partner, fan, holder, bidder, absentee, operator] = &everyone[..] else {
            unreachable!()
        };
        let before = join_all(everyone.iter().map(Terminal::holdings)).await;

        let terms = "--pool invited --retrieval 60s --fee 0 --reserve-price 10 --id 7";
        let market = organiser.create(&format!("{terms} --deposit 60 --price 50")).await;
        let keys = organiser.market(market).await.keys;
        let mut keeper = operator.start_keeper(&format!("--market {market} --close-early"));
        let act = async |who: &Terminal, command: &str, arguments: &str| {
            who.run(&format!("{command} {market} {arguments}")).await
        };

        partner.is_refused(&format!("deposit {market} 40"), "has not invited").await;
        let guests = [partner, absentee].map(|guest| guest.wallet.to_string());
        join_all(guests.iter().map(|guest| act(organiser, "invite", guest))).await;
        act(partner, "deposit", "40").await;
        act(fan, "buy", "20").await;
        assert_eq!(act(partner, "remove", "").await["it_left"]["spot"], "78.125");
        assert_eq!(act(organiser, "vote", "2").await["it_left"]["spot"], "39.0625");

        // A vote that comes without its crank is the keeper's to finish.
        organiser.client.send(&[keys.vote(organiser.wallet, Exponent(1_250_000_000))]).await.unwrap();
        wait_until("the keeper has cranked", async || !keeper.logged("cranked").is_empty()).await;
        assert_eq!(act(organiser, "remove", "--percent 93.75").await["it_left"]["spot"], "62.5");
        tokio::join!(act(holder, "ask", "4 --price 500 --to-auction"), act(bidder, "bid", "5 --price 25"));
        assert_eq!(act(holder, "orders", "").await["orders"][0]["to_auction"], true);
        assert_eq!(act(absentee, "positions", "").await["positions"][0]["status"], "invited");

        wait_until("the keeper has finished", async || keeper.process.check_running().is_err()).await;
        assert_eq!(keeper.logged("closed").len(), 1);
        check_gains(&before, &join_all(everyone.iter().map(Terminal::holdings)).await, &GAINS);
        check_rent_is_back(&keys, &everyone, &before).await;
        check_it_began_with_its_deposit(organiser, market).await;
        organiser.is_refused(&Terminal::creation(terms).await, "choose another id").await;
    });
}

async fn check_it_began_with_its_deposit(organiser: &Terminal, market: Pubkey) {
    let history = organiser.client.history(&market, None, 100).await.unwrap();
    let first = &history.entries.last().unwrap().events.list;
    assert!(
        matches!(first[..], [Event::MarketCreated(_), Event::Invited(_), Event::Deposited(_)]),
        "{first:?}"
    );
}
