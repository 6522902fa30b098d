//! A sale among thousands of other people's orders.

use super::*;
use crate::support::crowd::Crowd;

#[test]
fn a_reprice_that_meets_too_many_bids_keeps_every_seat_on_the_book_and_goes_on() {
    let mut show = Show::open(10_000);
    let mut crowd = Crowd::of(&show.market);
    (0..2_500).for_each(|number| crowd.must(number, bid(1, 45 * USD)));
    crowd.enter(&mut show.market);

    let mut reprices = 0;
    while reprices == 0 || show.sale().cut_short {
        show.reprice_in(20);
        reprices += 1;
        let resting: u64 = show.rungs().iter().map(|rung| rung.lots.0).sum();
        assert_eq!((resting, show.market.balances(&show.own).tokens), (show.sale().unsold.0, Tokens::ZERO));
    }
    assert_eq!((reprices, show.sale().unsold), (3, Lots(7_500)));
    show.refuses(show.reprice(), BoxOfficeError::AlreadyRepriced);
    show.must(show.end());
    assert_eq!(show.gain(), ((2_500 * 45 * USD).into(), -2_500));
}

#[test]
fn a_heap_of_lapsed_bids_stops_a_reprice_only_until_it_is_cleared() {
    let mut show = Show::open(400);
    let mut crowd = Crowd::of(&show.market);
    crowd.must(0, bid(1, 46 * USD));
    (1..1_000).for_each(|number| crowd.must(number, fleeting_bid(45 * USD, GENESIS_TIME)));
    crowd.enter(&mut show.market);
    show.market.set_clock(20 * PERIOD);
    show.refuses(show.reprice(), Error::CrankDue);
    show.market.chain.send(&[show.market.keys.clear_lapsed(Side::Buy, 0), show.reprice()]).unwrap();
    assert_eq!(show.sale().unsold, Lots(399));
}

#[test]
fn an_ask_that_is_put_out_of_a_full_book_is_sold_again_or_comes_home() {
    let mut show = Show::open(40);
    let mut crowd = Crowd::of(&show.market);
    let worst = *show.sale().rungs.last().unwrap();
    (6..MAX_ORDERS as u64).for_each(|step| crowd.must(0, ask(1, 20 * USD - step)));
    crowd.enter(&mut show.market);
    show.must(show.market.keys.put_out_order(&show.own, worst));
    assert_eq!(show.market.balances(&show.own), amounts(0, 9));
    show.refuses(show.collect(Assets::Both), BoxOfficeError::NothingToCollect);

    let squatter = show.market.rests("squatter", ask(1, 21 * USD));
    show.market.set_clock(PERIOD);
    show.refuses(show.reprice(), Error::BookFull);
    let mut ended = show.market.chain.clone();
    assert_eq!(
        ended.simulate(&[show.end()]).unwrap().events::<box_office::sales::events::Collected>()[0].paid,
        amounts(0, 40)
    );
    show.market.must("squatter", cancel(squatter));
    show.must(show.reprice());
    show.assert_priced_for(1, 40);
}
