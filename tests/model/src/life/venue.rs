//! Runs a life on another implementation, in step with the engine.
//!
//! After every step it must have given the same answer, moved the same amounts and hold the same bytes. Every
//! property that the life checks of the engine then holds of it too.

use lastcall_engine::{Amounts, OwnedMarket, Owner, Terms};

use super::{CAST, Life, Scale};
use crate::sim::{START, Step, Transfers};

pub trait Venue {
    /// Sets the clock to `now` and creates the market. Returns the addresses of `people` participants.
    ///
    /// If the pool is `invited`, the participant `sim::CREATOR` creates it.
    fn create(&mut self, terms: &Terms, invited: bool, now: i64, people: usize) -> Vec<Owner>;

    /// Takes one step and no more: it runs no crank of its own. Every wallet holds enough.
    ///
    /// Returns what left and entered the participant's wallet, or the name of the engine's `Refusal`.
    fn perform(&mut self, step: Step) -> Result<Transfers, String>;

    /// The market's state and tables as they are stored.
    fn market(&self) -> OwnedMarket;

    /// The vaults' real balances.
    fn vaults(&self) -> Amounts;
}

/// Returns the finished life. The venue's market is then ready to close.
pub fn live_on(venue: &mut impl Venue, seed: u64) -> Life {
    let life = Life::new(seed, Scale::Any);
    let addresses = venue.create(life.terms(), life.sim.market.state.params.is_invited(), START, CAST);
    let mut life = life.with_addresses(&addresses);
    while let Some((step, result)) = life.step() {
        let expected = result.map(|outcome| outcome.transfers).map_err(|refusal| format!("{refusal:?}"));
        assert_eq!(venue.perform(step), expected, "the venue's answer differs from the engine's");
        assert_eq!(venue.vaults(), life.sim.vaults, "the venue's vaults differ from the engine's");
        let market = venue.market();
        assert_eq!(market.state, life.sim.market.state, "the venue's state differs from the engine's");
        assert!(market == life.sim.market, "the venue's tables differ from the engine's");
    }
    life
}
