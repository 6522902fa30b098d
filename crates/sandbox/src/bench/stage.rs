//! An ordinary market on the compiled program, with a twin in the native engine.
//!
//! Crowds are set up in the twin and copied to the chain, which takes a moment instead of minutes. Whatever is
//! measured then runs on both, and must leave the same bytes and move the tokens that the twin says.

use anyhow::{Result, ensure};
use lastcall_client::Holder;
use lastcall_engine::{
    Cash, DepositRequest, Exponent, Lots, OrderRef, OrderRequest, OwnedMarket, Owner, Price, Side, Terms,
};
use solana_sdk::instruction::Instruction;

use super::figures::Figures;
use super::vm_input;
use crate::chain::{GENESIS_TIME, TokenProgram, WALLET_LAMPORTS};
use crate::market::{LocalMarket, PLAIN_TERMS};

pub const EPOCH: i64 = PLAIN_TERMS.epoch;
pub const CENT: u64 = 10_000;
pub const LOTS_EACH: u64 = 100;
/// At c = 1.37, this much cash with each ticket makes spot 50.
const CASH_PER_LOT: u64 = 6_850 * CENT;
pub const TERMS: Terms = Terms {
    retrieval: GENESIS_TIME + 3 * EPOCH,
    c: Exponent(1_370_000_000),
    c_step: Some(1_100_000_000),
    guard: true,
    ..PLAIN_TERMS
};

pub struct Stage {
    pub market: LocalMarket,
    pub twin: OwnedMarket,
    /// The one real wallet, which sends whatever is measured.
    pub user: Holder,
    /// The rent of the market while it was new and empty.
    pub first_rent: u64,
    people: u64,
}

/// The outcome of the twin's engine, which the benchmark expects to succeed.
pub fn accepted<T>(outcome: lastcall_engine::Result<T>) -> Result<T> {
    outcome.map_err(|refusal| anyhow::anyhow!("the engine refused: {refusal:?}"))
}

impl Stage {
    pub fn ordinary(lots: u64) -> Result<Self> {
        Self::empty().with_ordinary_crowd(lots)
    }

    /// Ten providers of `lots` each, with several floors, and five orders on each side.
    pub fn with_ordinary_crowd(mut self, lots: u64) -> Result<Self> {
        self.add_providers(lots)?;
        for step in 0..5 {
            self.add_order(Side::Buy, 4, Price((3_900 - step * 100) * CENT))?;
            self.add_order(Side::Sell, 4, Price((6_000 + step * 100) * CENT))?;
        }
        Ok(self)
    }

    pub fn empty() -> Self {
        Self::on(TokenProgram::Token)
    }

    /// An empty market whose two mints belong to `program`.
    pub fn on(program: TokenProgram) -> Self {
        let mut market = LocalMarket::open_on(program, TERMS);
        let first_rent = WALLET_LAMPORTS - market.chain.lamports(market.keys.creator);
        Self { twin: market.snapshot().engine, user: market.person("user"), market, first_rent, people: 0 }
    }

    pub fn add_providers(&mut self, lots: u64) -> Result<()> {
        (0..10).try_for_each(|provider| {
            self.add_provider(lots, Price(provider % 4 * 1_000 * CENT), None).map(drop)
        })
    }

    pub fn add_provider(&mut self, lots: u64, floor: Price, vote: Option<Exponent>) -> Result<Owner> {
        let owner = self.new_person();
        if self.twin.state.params.is_invited() {
            accepted(self.twin.invite(&owner, self.now()))?;
        }
        let max_cash = if self.twin.state.providers == 0 { Cash(lots * CASH_PER_LOT) } else { Cash::MAX };
        let request = DepositRequest { floor, vote, ..DepositRequest::new(Lots(lots), max_cash) };
        accepted(self.twin.deposit(&owner, &request, self.now()))?;
        Ok(owner)
    }

    pub fn add_order(&mut self, side: Side, lots: u64, price: Price) -> Result<OrderRef> {
        let owner = self.new_person();
        let placed =
            accepted(self.twin.place(&owner, &OrderRequest::limit(side, Lots(lots), price), self.now()))?;
        placed.resting.ok_or_else(|| anyhow::anyhow!("an order that was meant to rest has traded"))
    }

    /// Copies the twin to the chain.
    pub fn publish(&mut self) {
        self.market.store(&self.twin);
    }

    pub fn now(&self) -> i64 {
        self.market.chain.now()
    }

    pub fn wait(&mut self, seconds: i64) {
        self.market.chain.advance_time(seconds);
    }

    /// Lets the clock move, sends `instruction`, and returns its compute units with what `same` gave on the twin.
    pub fn measure<T>(
        &mut self,
        figures: &Figures,
        key: &str,
        instruction: Instruction,
        same: impl FnOnce(&mut OwnedMarket, &Owner, i64) -> lastcall_engine::Result<T>,
    ) -> Result<(u64, T)> {
        self.wait(7);
        if let Some(folder) = &figures.inputs {
            vm_input::write(folder, key, &self.market.chain, &instruction)?;
        }
        let units = self.market.chain.send(&[instruction])?.compute_units;
        let outcome = accepted(same(&mut self.twin, self.user.owner.as_array(), self.market.chain.now()))?;
        self.check_against_twin(key)?;
        Ok((units, outcome))
    }

    pub fn check_against_twin(&self, key: &str) -> Result<()> {
        ensure!(
            self.market.snapshot().engine == self.twin,
            "{key} did not do on the chain what the engine does"
        );
        ensure!(self.market.vaults() == self.twin.state.held, "{key} did not move the tokens that it booked");
        Ok(())
    }

    fn new_person(&mut self) -> Owner {
        self.people += 1;
        solana_sdk::hash::hash(&self.people.to_le_bytes()).to_bytes()
    }
}
