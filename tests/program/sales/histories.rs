//! Random seasons, in which strangers trade, deliver, give and close as they please.

use lastcall_client::sales::SaleEvents;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::support::records::*;

const FANS: [&str; 3] = ["ann", "bob", "cat"];

#[test]
fn the_organiser_gets_all_that_the_others_paid_and_every_ticket_that_they_did_not_buy() {
    let mut chain = Chain::start();
    let (mut reprices, mut collections) = (0, 0);
    for seed in 0..25 {
        let dice = &mut ChaCha8Rng::seed_from_u64(seed);
        let seats = dice.random_range(1..300);
        let programs = [TokenProgram::Token, TokenProgram::Token2022];
        chain.keep_history();
        let mut show = Show::planned(&chain, programs).opened(at_fifty(seats));
        // What the sale's own events say that it paid.
        let mut told = Amounts::ZERO;
        let mut gifts = [0; 3];
        let mut send = |show: &mut Show, instruction| match show.market.chain.send(&[instruction]) {
            Ok(receipt) => {
                told += SaleEvents::from_logs(&box_office::ID, &receipt.logs).paid(&show.keys).unwrap();
                true
            }
            Err(refusal) => {
                assert!(refusal.name.is_some(), "seed {seed}: {refusal}");
                false
            }
        };
        for _ in 0..60 {
            let (who, lots) = (FANS[dice.random_range(0..3)], dice.random_range(1..=seats.div_ceil(12)));
            let price = dice.random_range(20..90) * USD;
            match dice.random_range(0..100) {
                0..20 => _ = show.market.run(who, buy(lots)),
                20..35 => _ = show.market.run(who, bid(lots, price)),
                35..45 => _ = show.market.run(who, ask(1, price)),
                45..55 => show.deliver_claims(show.keeper, show.own),
                55..60 => {
                    let (giver, tickets) = (show.market.person(who).owner, show.market.token_mint);
                    tokens::transfer(&mut show.market.chain, giver, tickets, show.own.token_account, lots);
                    gifts[FANS.iter().position(|fan| *fan == who).unwrap()] += i128::from(lots);
                }
                60..70 => {
                    let collect =
                        show.collect([Assets::Both, Assets::Cash, Assets::Tokens][dice.random_range(0..3)]);
                    collections += u32::from(send(&mut show, collect));
                }
                70 => {
                    let end = show.end();
                    send(&mut show, end);
                }
                _ => {
                    show.market.chain.advance_time(dice.random_range(0..3 * PERIOD));
                    show.market.crank_fully().unwrap();
                    let (before, reprice) = (show.sale(), show.reprice());
                    assert_eq!(
                        send(&mut show, reprice),
                        before.can_reprice(show.market.chain.now()),
                        "seed {seed}"
                    );
                    reprices += u32::from(show.sale().period > before.period);
                    assert!(show.sale().unsold <= before.unsold);
                }
            }
            let terms = at_fifty(seats);
            assert!(show.rungs().iter().all(|rung| (terms.lowest..=terms.highest).contains(&rung.price)));
        }

        show.market.pay_out().unwrap();
        let (closes_first, close) = (dice.random_bool(0.5), show.close());
        if closes_first {
            show.market.close().unwrap();
        }
        assert!(send(&mut show, close) && show.has_closed(), "seed {seed}");
        let fans = FANS.map(|who| show.market.gain(who));
        let others =
            (fans.iter().map(|it| it.cash).sum::<i128>(), fans.iter().map(|it| it.tokens).sum::<i128>());
        assert_eq!(show.gain(), (-others.0, -others.1), "seed {seed}");
        assert_eq!(show.gain(), (told.cash.0.into(), i128::from(told.tokens.0) - i128::from(seats)));

        let (record, organiser) = (record_of(&show.market), show.organiser.owner);
        let Gain { cash, tokens } = change_in(&record.statement(&organiser));
        assert_eq!((cash, tokens), show.gain(), "seed {seed}");
        let (takings, trades) = record.takings(&organiser);
        let earned: u128 = trades.iter().map(|trade| u128::from(trade.cash)).sum();
        assert_eq!([takings.sold.cash, takings.paid, cash as u128], [earned; 3], "seed {seed}");
        let live = (!closes_first).then(|| show.market.engine());
        for ((who, gain), given) in FANS.into_iter().zip(fans).zip(gifts) {
            let owner = show.market.person(who).owner;
            assert_eq!(change_in(&record.statement(&owner)), Gain { tokens: gain.tokens + given, ..gain });
            assert_fills_explain(&record, &owner, live.as_ref());
        }
    }
    assert!(reprices > 200 && collections > 50, "only {reprices} reprices and {collections} collections");
}
