//! What a keeper does: cranks, claims and closing.

use lastcall_engine::limits::MAX_CRANK_BUDGET;
use lastcall_engine::{Assets, OrderRef, Owner, Side};

use super::actions::returned;
use super::{CREATOR, LocalMarket};
use crate::chain::Outcome;

/// Far more than the largest market needs, so that a crank that never ends fails instead of hanging.
const MAX_CRANKS: usize = 10_000;
const CLAIMS_IN_A_TRANSACTION: usize = 4;

impl LocalMarket {
    /// One crank; says whether more is due.
    pub fn crank(&mut self, budget: u32) -> Outcome<bool> {
        self.chain.send(&[self.keys.crank(budget)]).map(returned)
    }

    /// Cranks until nothing is due, and returns the compute units of each crank.
    pub fn crank_fully(&mut self) -> Outcome<Vec<u64>> {
        let mut units = Vec::new();
        loop {
            let receipt = self.chain.send(&[self.keys.crank(MAX_CRANK_BUDGET)])?;
            units.push(receipt.compute_units);
            if !returned::<bool>(receipt) {
                return Ok(units);
            }
            assert!(units.len() < MAX_CRANKS, "the crank does not finish");
        }
    }

    /// Sets the clock to `seconds` after the market's start, without cranking.
    pub fn set_clock(&mut self, seconds: i64) {
        self.chain.set_time(self.start + seconds);
    }

    /// [`Self::set_clock`], then [`Self::crank_fully`].
    pub fn wait_until(&mut self, seconds: i64) -> Outcome<Vec<u64>> {
        self.set_clock(seconds);
        self.crank_fully()
    }

    /// Waits until retrieval if that is still ahead, and delivers all that the market owes.
    pub fn pay_out(&mut self) -> Outcome<()> {
        let retrieval = self.snapshot().engine.state.params.retrieval;
        self.chain.set_time(self.chain.now().max(retrieval));
        self.crank_fully()?;

        let (engine, keys, keeper) = (self.snapshot().engine, self.keys, self.chain.fee_payer());
        let holder = |owner: Owner| keys.holder(owner.into());
        let mut claims: Vec<_> = engine
            .positions()
            .map(|(_, position)| keys.claim(keeper, &holder(position.owner), Assets::Both))
            .collect();
        for side in [Side::Buy, Side::Sell] {
            claims.extend(engine.queue(side).all().map(|(row, order)| {
                keys.claim_order(
                    keeper,
                    &holder(order.owner),
                    OrderRef { side, row, id: order.id },
                    Assets::Both,
                )
            }));
        }
        for together in claims.chunks(CLAIMS_IN_A_TRANSACTION) {
            self.chain.send(together)?;
        }
        Ok(())
    }

    pub fn close(&mut self) -> Outcome {
        let keeper = self.chain.fee_payer();
        self.act(CREATOR, |keys, creator| keys.close_market(keeper, creator))
    }
}
