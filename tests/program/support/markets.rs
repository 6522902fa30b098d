//! Markets to start from.

use super::*;

/// Atoms in one unit of cash.
pub const USD: u64 = 1_000_000;
// Seconds after the start of a market with `PLAIN_TERMS`.
pub const EPOCH: i64 = PLAIN_TERMS.epoch;
pub const RETRIEVAL: i64 = PLAIN_TERMS.retrieval - GENESIS_TIME;
pub const EXPIRY: i64 = PLAIN_TERMS.expiry - GENESIS_TIME;

pub const NO_FEE: Terms = Terms { fee_bps: 0, ..PLAIN_TERMS };

/// Ann provides 100 tickets and 5,000 in cash, so spot is 50 where c is 1.
pub fn pool(terms: Terms) -> LocalMarket {
    let mut market = LocalMarket::open(terms);
    market.must("ann", seed(100, 5_000 * USD));
    market
}

/// As [`pool`], in an invited pool.
pub fn invited_pool(chain: &Chain, terms: Terms) -> LocalMarket {
    let planned = plan(chain);
    let mut market =
        LocalMarket::create_invited(chain, planned.cash_mint, planned.token_mint, terms).unwrap();
    market.must("ann", Action::Invite);
    market.must("ann", seed(100, 5_000 * USD));
    market
}

/// An empty market with new SPL Token mints, on a chain whose clock goes back to its first second.
pub fn reopen(chain: &Chain, terms: Terms) -> LocalMarket {
    let planned = plan(chain);
    LocalMarket::create(chain, planned.cash_mint, planned.token_mint, terms).unwrap()
}

/// As [`reopen`], but not yet created.
pub fn plan(chain: &Chain) -> LocalMarket {
    let mut chain = chain.clone();
    chain.set_time(GENESIS_TIME);
    let (cash, token) = (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(TokenProgram::Token, 0));
    LocalMarket::planned(&chain, cash, token)
}

pub const CAST: [&str; 6] = ["ann", "bob", "cat", "fan", "scalper", CREATOR];

/// Uses every instruction that changes a market, up to its auction.
pub fn live(market: &mut LocalMarket) {
    market.must("ann", seed(100, 5_000 * USD));
    market.must("bob", join(50, 45 * USD));
    market.must("cat", join(30, 0));
    market.must("ann", Action::TopUp(stake(10)));
    market.must("fan", buy(12));
    market.must("fan", spend(200 * USD));
    let withdrawn = market.rests("fan", bid(3, 10 * USD));
    market.must("fan", cancel(withdrawn));
    let filled = market.rests("fan", bid(4, 48 * USD));
    market.must("fan", bid(60, 20 * USD));
    market.must("scalper", ask(5, 90 * USD));
    market.must("scalper", sell(40));
    market.must("fan", claim_order(filled));
    market.must("ann", vote(1_200_000_000));
    market.must("bob", floor(30 * USD));
    market.must("ann", REMOVE);
    market.must("ann", Action::Stay);
    market.must("cat", LIQUIDATE);
    market.advance_to(EPOCH);
    market.must("cat", CLAIM);
}

/// What the cast gained in all, which is nothing once the market has closed.
pub fn total_gain(market: &mut LocalMarket) -> Gain {
    let gains = CAST.map(|who| market.gain(who));
    Gain {
        cash: gains.iter().map(|gain| gain.cash).sum(),
        tokens: gains.iter().map(|gain| gain.tokens).sum(),
    }
}
