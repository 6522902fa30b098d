//! What participants ask for, at sizes and prices near those that matter in the market as it stands.

use lastcall_engine::limits::{BILLION, MAX_CASH, MAX_LOTS};
use lastcall_engine::{
    BuyRequest, Cash, Change, DepositRequest, ExitKind, ExitRequest, Exponent, FloorRequest, Lots, OrderKind,
    OrderRef, OrderRequest, Price, SellRequest, Side, SpendRequest, SpotBounds, Trade,
};

use super::{Script, on_grid};
use crate::life::rate;
use crate::shadow::BASIS_POINT;
use crate::sim::{Action, Sim, Who};

/// The most lots in a trade that the reference follows.
const FEW_LOTS: u64 = 30;

impl Script {
    pub(super) fn action(&mut self, sim: &Sim) -> (Who, Action) {
        let anyone = self.dice.below(self.setting.people);
        if sim.market.state.providers == 0 && !self.dice.one_in(3) {
            return (anyone, Action::Deposit(self.deposit(sim)));
        }
        match self.dice.between(0, 105) {
            0..=29 => (anyone, Action::Trade(self.trade(sim))),
            30..=54 => (anyone, self.placing(sim)),
            55..=66 => (anyone, Action::Deposit(self.deposit(sim))),
            67..=72 => {
                let vote = self.vote(sim);
                self.request(sim, Change::Vote(vote))
            }
            73..=79 => {
                let request = FloorRequest { floor: self.floor(sim), min_spot: self.min_spot(sim) };
                self.request(sim, Change::Floor(request))
            }
            80..=86 => {
                let exit = self.exit(sim);
                self.request(sim, Change::Exit(exit))
            }
            87 => (self.provider(sim), Action::Stay),
            88..=92 => (self.provider(sim), Action::Claim(self.assets())),
            100..=102 if self.setting.invited || self.is_odd() => (anyone, Action::Invite),
            100..=104 => {
                let side = self.dice.pick(&[Side::Buy, Side::Sell]);
                (anyone, self.clearing(sim, side))
            }
            105 => {
                let (who, order) = self.existing_order(sim);
                (who, Action::PutOut(order))
            }
            roll => {
                let (who, order) = self.existing_order(sim);
                let action = if roll < 97 { Action::Cancel } else { Action::ClaimOrder };
                (who, action(order, self.assets()))
            }
        }
    }

    pub(super) fn provider(&mut self, sim: &Sim) -> Who {
        let providers = sim.market.positions().map(|(_, position)| sim.who(&position.owner));
        let anyone = self.dice.below(self.setting.people);
        self.dice.pick_any(providers).filter(|_| !self.is_odd()).unwrap_or(anyone)
    }

    pub(super) fn spot(&self, sim: &Sim) -> f64 {
        let state = &sim.market.state;
        let first =
            self.setting.cash as f64 / self.setting.lots as f64 * BILLION as f64 / state.curve.c.0 as f64;
        state.spot().map_or(first, rate)
    }

    pub(super) fn deposit_lots(&mut self) -> Lots {
        let usual = self.dice.near(self.setting.lots as f64).max(1);
        Lots(self.dice.pick(&[1, self.setting.lots, usual, usual, usual]))
    }

    pub(super) fn trade_lots(&mut self, sim: &Sim) -> Lots {
        let pool = sim.market.state.pool.reserves.lots.whole.max(1);
        let lots = match self.dice.between(0, 39) {
            0 if self.is_odd() => 0,
            0 => self.dice.pick(&[MAX_LOTS.0, MAX_LOTS.0 + 1, u64::MAX]),
            1..=2 => pool + self.dice.between(0, 2) - 1,
            3..=12 => self.dice.between(1, 3),
            13..=16 => self.dice.magnitude(1, 4 * self.setting.lots),
            _ => self.dice.between(1, pool.div_ceil(4)),
        };
        Lots(if self.is_small() { lots.min(FEW_LOTS) } else { lots })
    }

    /// Now and then a request is wrong on purpose.
    fn is_odd(&mut self) -> bool {
        self.dice.one_in(30)
    }

    fn price(&mut self, sim: &Sim) -> Price {
        let side = self.dice.pick(&[Side::Buy, Side::Sell]);
        let price = match self.dice.between(0, 39) {
            0 if !self.is_small() => self.dice.pick(&[0, 1, MAX_CASH.0, u64::MAX]),
            1..=4 => sim.market.queue(side).ranked(0).map_or(1, |best| best.price.0),
            5..=6 => self.dice.pick_any(sim.market.levels().iter()).map_or(0, |level| level.floor.0),
            _ => self.dice.near(self.spot(sim)).max(1),
        };
        Price(price)
    }

    fn trade(&mut self, sim: &Sim) -> Trade {
        let lots = self.trade_lots(sim);
        let limit = self.dice.one_in(3).then(|| self.price(sim));
        let min_lots = if self.dice.one_in(6) { Lots(self.dice.between(0, lots.0)) } else { Lots::ZERO };
        let worth = Cash(self.dice.near(self.spot(sim) * lots.0 as f64));
        let bound = self.dice.one_in(6).then_some(worth);
        match self.dice.between(0, 9) {
            0..=2 => Trade::Buy(BuyRequest { lots, limit, min_lots, max_cash: bound.unwrap_or(Cash::MAX) }),
            3..=7 => {
                Trade::Sell(SellRequest { lots, limit, min_lots, min_cash: bound.unwrap_or(Cash::ZERO) })
            }
            _ => Trade::Spend(SpendRequest { cash: worth, limit, min_lots }),
        }
    }

    fn placing(&mut self, sim: &Sim) -> Action {
        let order = self.order(sim);
        let to_auction = if order.side == Side::Sell { self.dice.one_in(2) } else { self.is_odd() };
        if to_auction { Action::PlaceToAuction(order) } else { Action::Place(order) }
    }

    pub(super) fn clearing(&mut self, sim: &Sim, side: Side) -> Action {
        let any = self.dice.below(sim.market.queue(side).best_first().len() + 2) as u32;
        Action::ClearLapsed(side, self.dice.pick(&[0, sim.first_lapsed(side).unwrap_or(u32::MAX), any]))
    }

    fn request(&mut self, sim: &Sim, change: Change) -> (Who, Action) {
        let action = match change {
            _ if self.dice.one_in(2) => Action::Within(change, self.spot_bounds(sim)),
            Change::Vote(vote) => Action::Vote(vote),
            Change::Floor(floor) => Action::SetFloor(floor),
            Change::Exit(exit) => Action::RequestExit(exit),
        };
        (self.provider(sim), action)
    }

    fn spot_bounds(&mut self, sim: &Sim) -> SpotBounds {
        let spot = self.spot(sim);
        let (low, high, near) = ((spot * 0.99) as u64, (spot * 1.01).ceil() as u64, self.dice.near(spot));
        SpotBounds {
            least: Price(self.dice.pick(&[0, low, low, low, spot as u64, near])),
            most: Price(self.dice.pick(&[u64::MAX, high, high, high, spot.ceil() as u64, near])),
        }
    }

    fn order(&mut self, sim: &Sim) -> OrderRequest {
        let side = self.dice.pick(&[Side::Buy, Side::Buy, Side::Sell]);
        let lasts = self.dice.magnitude(1, 4 * self.setting.terms.epoch as u64) as i64;
        let deadline = self.deadline(sim);
        let good_till = self.dice.pick(&[sim.now + lasts - 1, sim.now + lasts, deadline - 1, deadline]);
        OrderRequest {
            kind: match self.dice.between(0, 9) {
                0 => OrderKind::PostOnly,
                1 => OrderKind::FillOrKill,
                _ => OrderKind::Limit,
            },
            good_till: self.dice.one_in(3).then_some(good_till),
            ..OrderRequest::limit(side, self.trade_lots(sim), self.price(sim))
        }
    }

    fn existing_order(&mut self, sim: &Sim) -> (Who, OrderRef) {
        let nowhere = (0, OrderRef { side: Side::Buy, row: self.dice.pick(&[0, u32::MAX]), id: 0 });
        let (who, order) = self.dice.pick_any(sim.orders()).unwrap_or(nowhere);
        match self.dice.between(0, 29) {
            0 => ((who + 1) % self.setting.people, order),
            1 => (who, OrderRef { id: u64::MAX, ..order }),
            _ => (who, order),
        }
    }

    fn deposit(&mut self, sim: &Sim) -> DepositRequest {
        let lots = if self.is_odd() { Lots::ZERO } else { self.deposit_lots() };
        let (min_cash, max_cash) = match sim.market.state.deposit_cash(lots) {
            None => (
                0,
                (u128::from(self.setting.cash) * u128::from(lots.0) / u128::from(self.setting.lots)) as u64,
            ),
            Some(cash) if self.dice.one_in(8) => {
                (self.dice.near(cash.0 as f64 / 2.0), self.dice.near(cash.0 as f64))
            }
            Some(_) => (0, u64::MAX),
        };
        DepositRequest {
            lots,
            min_cash: Cash(min_cash),
            max_cash: Cash(max_cash),
            vote: self.dice.one_in(2).then(|| self.vote(sim)),
            floor: if self.is_odd() {
                self.floor(sim)
            } else {
                self.floor(sim).min(on_grid(self.spot(sim) as u64))
            },
        }
    }

    fn vote(&mut self, sim: &Sim) -> Exponent {
        let (lowest, highest) = (self.setting.terms.c_min.0, self.setting.terms.c_max.0);
        Exponent(match self.dice.between(0, 19) {
            0 => self.dice.pick(&[0, lowest - 1, highest + 1]),
            1..=4 => self.dice.pick(&[lowest, highest]),
            _ => self.dice.near(sim.market.state.curve.c.0 as f64).clamp(lowest, highest),
        })
    }

    fn floor(&mut self, sim: &Sim) -> Price {
        match self.dice.between(0, 29) {
            0 => self.price(sim),
            1..=8 => Price::ZERO,
            9..=16 => on_grid(self.price(sim).0),
            _ => on_grid(self.dice.near(self.spot(sim) * 0.8)),
        }
    }

    fn min_spot(&mut self, sim: &Sim) -> Price {
        match self.dice.between(0, 5) {
            0..=1 => self.price(sim),
            2 => Price((self.spot(sim) * 0.9) as u64),
            _ => Price::ZERO,
        }
    }

    fn exit(&mut self, sim: &Sim) -> ExitRequest {
        const WHOLE: u32 = ExitRequest::WHOLE;
        let grain = if self.is_small() { BASIS_POINT } else { 1 };
        let any = self.dice.between(1, (WHOLE / grain).into()) as u32 * grain;
        let portion = if self.is_odd() {
            self.dice.pick(&[0, WHOLE + grain])
        } else {
            self.dice.pick(&[WHOLE, WHOLE, WHOLE, WHOLE / 2, any, any, grain, WHOLE - grain])
        };
        let kind = self.dice.pick(&[ExitKind::Remove, ExitKind::Liquidate]);
        ExitRequest { kind, portion, min_spot: self.min_spot(sim) }
    }
}
