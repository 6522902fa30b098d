//! One show's 400 tickets at 50, at the clients' default terms: the market that strangers attack.

use lastcall_client::defaults::terms;

use super::*;

pub const TICKETS: u64 = 400;
pub const PRICE: u64 = 50 * USD;
pub const FLOOR: u64 = 45 * USD;
/// The first 22 take spot to the floor. The rest meet only the stranger's one ticket.
pub const CRASH: u64 = 59;

pub fn default_terms() -> Terms {
    terms(Tokens(1), GENESIS_TIME + 7 * 24 * 3_600, Price(USD))
}

/// Ann provides with a floor of 45, and Mallory provides one ticket with none.
pub fn with_a_stranger_inside() -> LocalMarket {
    let mut market = LocalMarket::open(default_terms());
    let first = DepositRequest::new(Lots(TICKETS), Cash(TICKETS * PRICE));
    market.deposit("ann", DepositRequest { floor: Price(FLOOR), ..first }).unwrap();
    market.deposit("mallory", stake(1)).unwrap();
    market
}

/// What a provider has in the market, claims included, as thousandths of the curve through `tickets` at 50.
pub fn part_of_own_curve(market: &mut LocalMarket, who: &str, tickets: u64) -> u128 {
    let standing = market.position(who).unwrap();
    let cash = (standing.cash + standing.claimable.cash).0;
    let thousandths = standing.lots.times(1_000).whole + standing.claimable.tokens.0 * 1_000;
    u128::from(cash) * u128::from(thousandths) / u128::from(tickets * PRICE * tickets)
}
