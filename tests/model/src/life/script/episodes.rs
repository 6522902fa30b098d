//! Several steps that reach a corner which single steps seldom do.

use lastcall_engine::{
    Cash, DepositRequest, ExitKind, ExitRequest, FloorRequest, Lots, OrderRequest, Price, Side, Trade,
};

use super::{Script, on_grid};
use crate::sim::{Action, Sim, Step};

impl Script {
    pub(super) fn plan_episode(&mut self, sim: &Sim) {
        let (spot, people) = (self.spot(sim), self.setting.people);
        let boundary = Step::WaitUntil(self.deadline(sim));
        let floor = |price| Action::SetFloor(FloorRequest { floor: on_grid(price), min_spot: Price::ZERO });
        let mut steps = Vec::new();
        match self.dice.between(0, 5) {
            // Bids above the price that the first deposit will set, so that it wakes them all at once.
            _ if sim.market.state.providers == 0 => {
                steps = self.many_bids(spot * 4.0);
                let first = DepositRequest::new(Lots(self.setting.lots), Cash(self.setting.cash));
                steps.push(Step::By(0, Action::Deposit(first)));
            }
            // Everyone freezes. Then a newcomer may open a tiny pool beside them.
            0 | 1 => {
                for (_, position) in sim.market.positions() {
                    steps.push(Step::By(sim.who(&position.owner), floor(self.dice.near(spot * 2.0))));
                }
                steps.push(boundary);
                let tiny = DepositRequest::new(sim.market.state.params.min_deposit, Cash::MAX);
                steps.extend(self.dice.one_in(2).then_some(Step::By(people - 1, Action::Deposit(tiny))));
                steps.push(Step::By(0, Action::Trade(Trade::buy(Lots::ONE))));
            }
            // A ladder of floors, and a sale down through it.
            2 => {
                for who in 0..people {
                    let floor = on_grid((spot * self.dice.between(50, 100) as f64 / 100.0) as u64);
                    let request = DepositRequest::new(self.deposit_lots(), Cash::MAX);
                    steps.push(Step::By(who, Action::Deposit(DepositRequest { floor, ..request })));
                }
                steps.push(Step::By(0, Action::Trade(Trade::sell(self.trade_lots(sim)))));
            }
            3 => steps = self.lapsed_bids(sim),
            // Several liquidators in one sale, each with its own `min_spot`.
            4 => {
                for who in 0..people.min(4) {
                    let min_spot = Price((spot * self.dice.between(20, 99) as f64 / 100.0) as u64);
                    let exit =
                        ExitRequest { kind: ExitKind::Liquidate, portion: ExitRequest::WHOLE / 2, min_spot };
                    let deposit = DepositRequest::new(self.deposit_lots(), Cash::MAX);
                    steps.extend(
                        [Action::Deposit(deposit), Action::RequestExit(exit)].map(|it| Step::By(who, it)),
                    );
                }
                steps.push(boundary);
            }
            // Many bids, and a vote that wakes them all at once.
            _ => {
                steps = self.many_bids(spot);
                steps
                    .extend([Step::By(self.provider(sim), Action::Vote(self.setting.terms.c_max)), boundary]);
            }
        }
        self.planned.extend(steps.into_iter().rev());
    }

    fn many_bids(&mut self, highest: f64) -> Vec<Step> {
        let count = self.dice.between(5, if self.is_small() { 10 } else { 50 });
        let bid = |_| {
            let price = Price((highest * self.dice.between(80, 100) as f64 / 100.0) as u64);
            let bid = OrderRequest::limit(Side::Buy, Lots::ONE, price);
            Step::By(self.dice.below(self.setting.people), Action::Place(bid))
        };
        (0..count).map(bid).collect()
    }

    /// Bids that lapse behind a live one, and someone who clears them.
    fn lapsed_bids(&mut self, sim: &Sim) -> Vec<Step> {
        let mut steps = self.many_bids(self.spot(sim) * 0.9);
        for step in &mut steps {
            if let Step::By(_, Action::Place(bid)) = step {
                bid.good_till = (!self.dice.one_in(3)).then_some(sim.now);
            }
        }
        steps.extend([Step::WaitUntil(sim.now + 1), Step::By(0, self.clearing(sim, Side::Buy))]);
        steps
    }

    /// Asks of every kind, bids for about all the stock and theirs, and an auction that may run into expiry.
    pub(super) fn plan_auction(&mut self, sim: &Sim) {
        let (params, spot, people) = (sim.market.state.params, self.spot(sim), self.setting.people);
        let mut steps = Vec::new();
        for _ in 0..self.dice.between(1, 5) {
            let (lots, price) = (Lots(self.dice.between(1, 4)), Price(self.dice.near(spot * 3.0).max(1)));
            let good_till = self.dice.pick(&[None, None, Some(params.retrieval), Some(params.retrieval - 1)]);
            let ask = OrderRequest { good_till, ..OrderRequest::limit(Side::Sell, lots, price) };
            let place = if self.dice.one_in(4) { Action::Place } else { Action::PlaceToAuction };
            steps.push(Step::By(self.dice.below(people), place(ask)));
        }
        let stock = params.whole_lots(sim.market.state.pooled.tokens).0;
        for lots in [stock, 1, self.dice.between(1, 3), self.dice.between(1, 9)] {
            let price = Price(self.dice.near(spot / 5.0).max(1)).max(params.reserve_price);
            let bid = OrderRequest::limit(Side::Buy, Lots(lots), price);
            steps.push(Step::By(self.dice.below(people), Action::Place(bid)));
        }
        steps.extend(self.dice.one_in(2).then_some(Step::By(0, Action::Trade(Trade::buy(Lots::ONE)))));
        steps.push(Step::WaitUntil(params.retrieval));
        self.planned.extend(steps.into_iter().rev());
    }
}
