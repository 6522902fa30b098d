//! Rounding never favours whoever acts: not with any exponent, and not with reserves of a few atoms.

use crate::support::*;

const EXPONENTS: [u64; 5] = [MIN_EXPONENT.0, 333_333_333, BILLION, 1_370_000_000, MAX_EXPONENT.0];
/// Without a fee to hide it, and with a boundary whenever one is needed.
const BARE: Terms =
    Terms { c_min: MIN_EXPONENT, c_max: MAX_EXPONENT, reserve_price: Price(1), epoch: 60, ..NO_FEE };

/// Does `there`, undoes it by the same number of lots, and says whether both happened.
fn round_trip(
    market: &mut LocalMarket,
    there: fn(u64) -> Action,
    back: fn(u64) -> Action,
    lots: u64,
) -> bool {
    let before = market.gain("fan");
    let Ok(receipt) = market.run("fan", there(lots)) else { return false };
    let lots = receipt.returned::<Fill>().unwrap().lots.0;
    let _ = market.run("fan", back(lots));
    let after = market.gain("fan");
    let is_back = after.tokens == before.tokens;
    assert!(
        !is_back || after.cash <= before.cash,
        "{:?} and back gains: {before:?} to {after:?}",
        there(lots)
    );
    is_back
}

fn no_round_trip_gains(pools: &[(u64, u64)]) {
    let chain = Chain::start();
    let (mut trips, mut thaws) = (0, 0);
    for (c, &(lots, cash)) in EXPONENTS.into_iter().flat_map(|c| pools.iter().map(move |pool| (c, pool))) {
        let mut market = reopen(&chain, Terms { c: Exponent(c), ..BARE });
        market.must("ann", seed(lots, cash));

        market.must("cat", join(lots.div_ceil(3), 0));
        market.must("cat", REMOVE);
        market.advance_to(60);
        market.must("cat", CLAIM);
        let visit = market.gain("cat");
        assert!(visit.tokens == 0 && visit.cash <= 0, "joining and leaving {lots}, {cash} at {c}: {visit:?}");

        let spot = market.engine().state.spot().unwrap().fixed().whole;
        market
            .must("bob", join(lots, crowd::floor_grid().rfind(|&floor| floor <= spot / 10 * 9).unwrap_or(0)));
        for size in [1, lots.div_ceil(2), lots] {
            trips += u32::from(round_trip(&mut market, buy, sell, size));
            trips += u32::from(round_trip(&mut market, sell, buy, size));
        }
        thaws += u32::from(market.engine().levels().iter().any(|level| level.has_thawed != 0));
        market.wind_up();
    }
    assert!(trips as usize > 15 * pools.len() && thaws > 4, "only {trips} trips and {thaws} thaws");
}

#[test]
fn a_rounded_power_never_favours_the_trader() {
    no_round_trip_gains(&[(1_000, 50_000 * USD), (999_999_937, 10u64.pow(18) + 3), (37, 10u64.pow(15) + 1)]);
}

#[test]
fn rounding_gains_nothing_at_tiny_balances() {
    no_round_trip_gains(&[(1, 1), (1, 50 * USD), (2, 3), (3, 7), (5, 1_001), (7, 2), (10, 9), (10, 333)]);
}

#[test]
fn rounding_never_charges_more_than_the_bid() {
    let chain = Chain::start();
    for auction in [AuctionKind::NextBid, AuctionKind::Uniform] {
        for (c, cash) in EXPONENTS.into_iter().flat_map(|c| [(c, 700), (c, 7_000 * USD + 1)]) {
            let terms = Terms { c: Exponent(c), auction, fee_bps: 37, ..BARE };
            let mut alone = OwnedMarket::new(&terms, GENESIS_TIME).unwrap();
            seed(7, cash).apply(&mut alone, Pubkey::default(), GENESIS_TIME).unwrap();
            let first_lot = alone.quote(&Trade::buy(Lots(1)), GENESIS_TIME).unwrap().cash.0;

            // Bids an atom apart around the first lot's price: the deposit wakes some, the auction serves more.
            let mut market = reopen(&chain, terms);
            let bidders = [("bob", first_lot + 1), ("cat", first_lot), ("fan", first_lot - 1)];
            for (who, price) in bidders {
                market.must(who, bid(3, price));
            }
            market.must("ann", seed(7, cash));
            assert!(market.engine().state.pooled.tokens < Tokens(7));
            market.wind_up();
            assert_eq!(market.gain("ann").tokens, -7);
            for (who, price) in bidders {
                let gain = market.gain(who);
                assert!(-gain.cash <= gain.tokens * i128::from(price), "{who} bid {price}: {gain:?}");
            }
        }
    }
}
