//! Markets with thousands of people: filled natively, or by transactions of many instructions.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::*;

/// Owners whose keys nobody has. Anyone can deliver their claims.
pub fn stranger(number: usize) -> Pubkey {
    let mut address = [0xAB; 32];
    address[..8].copy_from_slice(&(number as u64).to_le_bytes());
    address.into()
}

/// Every price that can be a floor, lowest first.
pub fn floor_grid() -> impl DoubleEndedIterator<Item = u64> {
    (1..100).chain((0..16).flat_map(|zeroes| (100..1_000).map(move |digits| digits * 10u64.pow(zeroes))))
}

/// A market's engine, to be written back with [`LocalMarket::store`].
#[derive(Clone)]
pub struct Crowd {
    pub engine: OwnedMarket,
    pub now: i64,
}

impl Crowd {
    pub fn of(market: &LocalMarket) -> Self {
        Self { engine: market.engine(), now: market.chain.now() }
    }

    fn plain() -> Self {
        Self { engine: OwnedMarket::new(&PLAIN_TERMS, GENESIS_TIME).unwrap(), now: GENESIS_TIME }
    }

    #[track_caller]
    pub fn must(&mut self, number: usize, action: Action) {
        if let Err(cause) = action.apply(&mut self.engine, stranger(number), self.now) {
            panic!("stranger {number} cannot {action:?}: {cause:?}");
        }
    }

    pub fn advance_to(&mut self, seconds: i64) {
        self.now = self.engine.state.params.start + seconds;
        self.engine.crank_fully(self.now);
    }

    pub fn enter(&self, market: &mut LocalMarket) {
        market.chain.set_time(self.now);
        market.store(&self.engine);
    }
}

/// A market with [`PLAIN_TERMS`] whose roster has room for one more provider.
pub static NEARLY_FULL_ROSTER: LazyLock<Crowd> = LazyLock::new(|| {
    let mut crowd = Crowd::plain();
    crowd.must(0, seed(100, 5_000 * USD));
    (1..MAX_PROVIDERS - 1).for_each(|number| crowd.must(number, join(1 + number as u64 % 97, 0)));
    crowd
});

/// A market with [`PLAIN_TERMS`] whose books each have room for one more order.
pub static NEARLY_FULL_BOOKS: LazyLock<Crowd> = LazyLock::new(|| {
    let mut crowd = Crowd::plain();
    for step in 1..MAX_ORDERS as u64 {
        crowd.must(0, bid(1, 10 * USD + step));
        crowd.must(0, ask(1, 90 * USD - step));
    }
    crowd
});

/// The worst bid of [`NEARLY_FULL_BOOKS`], which `stranger(0)` owns.
pub const LOWEST_BID: OrderRef = OrderRef { side: Side::Buy, row: 0, id: 1 };

/// As many instructions as the runtime's limits on accounts and calls let one transaction have.
const BATCH: usize = 12;

/// Sends many actions, several to a transaction, and then compares every byte and balance with the native engine's.
pub fn run_all(market: &mut LocalMarket, actions: &[(Holder, Action)]) {
    let keys = market.keys;
    send_all(market, actions, |holder, action| action.instruction(&keys, holder));
}

/// Leaves the market as [`run_all`] would, without transactions and without charging anyone.
pub fn seed_all(market: &mut LocalMarket, actions: &[(Holder, Action)]) {
    let (mut engine, now) = (market.engine(), market.chain.now());
    for (holder, action) in actions {
        action.apply(&mut engine, holder.owner, now).unwrap();
    }
    market.store(&engine);
}

/// A keeper delivers all that a settled market owes, making the token accounts that are missing.
pub fn deliver_all(market: &mut LocalMarket) {
    let (keys, keeper) = (market.keys, market.chain.fee_payer());
    let claims = all_claims(&market.engine());
    let mut holders = HashMap::new();
    let mut holder_of = |owner| {
        *holders.entry(owner).or_insert_with(|| {
            let holder = keys.holder(owner);
            if market.chain.account(holder.cash_account).is_none() {
                market.chain.fund(owner, market.cash_mint, 0);
                market.chain.fund(owner, market.token_mint, 0);
            }
            holder
        })
    };
    let claims: Vec<_> = claims.into_iter().map(|(owner, claim)| (holder_of(owner), claim)).collect();
    send_all(market, &claims, |holder, claim| claim.delivery(&keys, keeper, holder));
}

fn send_all(
    market: &mut LocalMarket,
    actions: &[(Holder, Action)],
    build: impl Fn(&Holder, Action) -> Instruction,
) {
    let (mut engine, now) = (market.engine(), market.chain.now());
    let mut wallets = HashMap::new();
    for (holder, action) in actions {
        let gained = action.apply(&mut engine, holder.owner, now).unwrap();
        let (.., total) =
            wallets.entry(holder.owner).or_insert_with(|| (holder, market.balances(holder), Gain::default()));
        total.cash += gained.cash;
        total.tokens += gained.tokens;
    }
    for batch in actions.chunks(BATCH) {
        let instructions: Vec<_> = batch.iter().map(|(holder, action)| build(holder, *action)).collect();
        market.chain.send(&instructions).unwrap();
    }
    market.assert_matches(&engine);
    assert_eq!(market.vaults(), engine.state.held);
    for (holder, before, total) in wallets.into_values() {
        assert_eq!(gain(market.balances(holder), before), total);
    }
}
