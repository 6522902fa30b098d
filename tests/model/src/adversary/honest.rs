//! An honest user: it reads the market, signs what a client would, and is owed what the rules promise.

use lastcall_engine::limits::BILLION;
use lastcall_engine::math::Fixed;
use lastcall_engine::{
    Amounts, Cash, DepositRequest, ExitKind, FloorRequest, Lots, OwnedMarket, Owner, Price, Result, Standing,
};

use super::client::{self, Transaction};
use super::promise::{Goods, OwnCurve};
use super::setting::{Act, OPENING, Provider, Setting};
use super::{FAIR_PRICE, exponent};
use crate::life::{on_grid, rate};

// The rules' bounds. They are not taken from `defaults`, so that a default which is too loose breaks a promise.
const SLIPPAGE: f64 = 0.01;
const DEPOSIT_MARGIN: f64 = 0.05;
const THAW_SHARE: f64 = 0.8;
const LIQUIDATION_SHARE: f64 = 0.9;
/// A client rounds a price to whole atoms, and then its share of that.
const BOUND_ROUNDING: f64 = 2.0;

/// An act, from its signing until it takes effect.
#[derive(Clone, Copy)]
struct Signed {
    act: Act,
    transaction: Transaction,
    named_price: Option<f64>,
    /// The spot at which the user made its deposit.
    entry_price: f64,
    /// What the client saw: spot, and the user's floor and whether it was frozen.
    spot: f64,
    floor: Price,
    was_frozen: bool,
    has_landed: bool,
    /// Whether it was left for a later boundary, where the spot that the user saw no longer binds it.
    has_waited: bool,
}

#[derive(Clone)]
pub(super) struct Honest {
    owner: Owner,
    /// Deposited before play began.
    deposited: Amounts,
    /// Deposited since play began.
    paid: Goods,
    /// It must stay on or above one of these. After an act there is one for each end of its bounds.
    curves: Vec<OwnCurve>,
    signed: Option<Signed>,
    pub has_acted: bool,
}

/// All that a user has, less what it has deposited since play began.
#[derive(Clone, Copy, Default)]
pub(super) struct Wealth {
    pub goods: Goods,
    /// The part of its cash that it earned in fees.
    pub fees: f64,
    pub is_frozen: bool,
}

impl Honest {
    /// A floor above the opening price is left at zero, until [`Self::raise_floor`].
    pub fn join(market: &mut OwnedMarket, owner: Owner, provider: Provider, setting: &Setting) -> Self {
        let Provider { tickets, floor } = provider;
        let (c, lots) = (exponent(setting.c), Lots(tickets));
        let floor = if floor > setting.opening { Price::ZERO } else { floor };
        let mut deposited = Amounts::ZERO;
        if tickets > 0 {
            let first_cash = Cash((c * (tickets * setting.opening.0) as f64).ceil() as u64);
            let cash = market.state.deposit_cash(lots).unwrap_or(first_cash);
            let request = DepositRequest { floor, ..DepositRequest::new(lots, cash) };
            deposited =
                market.deposit(&owner, &request, OPENING).expect("a setting's providers can join").paid;
        }
        let spot = market.state.spot().map_or(0.0, rate);
        let curves = vec![OwnCurve::new(c, tickets as f64, spot, floor.0 as f64)];
        Self { owner, deposited, paid: Goods::default(), curves, signed: None, has_acted: false }
    }

    /// Before play, raises the user's floor to `floor`, or as near as leaves it active.
    pub fn raise_floor(&mut self, market: &mut OwnedMarket, floor: Price) {
        let spot = market.state.spot().map_or(0.0, rate);
        let floor = floor.min(on_grid(spot as u64));
        market
            .set_floor(&self.owner, &FloorRequest { floor, min_spot: Price::ZERO }, OPENING)
            .expect("a provider");
        market.crank_fully(OPENING);
        self.curves[0] = self.curves[0].after_raising(floor.0 as f64, spot);
    }

    pub fn sign(&mut self, market: &OwnedMarket, setting: &Setting, now: i64) {
        let (state, standing) = (&market.state, market.standing(&self.owner, now).ok());
        self.signed =
            client::transaction(setting, state, standing, self.deposited).map(|transaction| Signed {
                act: setting.act,
                transaction,
                named_price: setting.named_price.map(|price| price.0 as f64),
                entry_price: setting.opening.0 as f64,
                spot: state.spot().map_or(FAIR_PRICE as f64, rate),
                floor: standing.map_or(Price::ZERO, |standing| standing.floor),
                was_frozen: standing.is_some_and(|standing| standing.frozen),
                has_landed: false,
                has_waited: false,
            });
    }

    /// A refused transaction is not sent again. `None` if there is none to send.
    pub fn land(&mut self, market: &mut OwnedMarket, now: i64) -> Option<Result<()>> {
        let signed = self.signed.take()?;
        let result = match signed.transaction {
            Transaction::Deposit(request) => market.deposit(&self.owner, &request, now).map(|deposited| {
                self.paid = Goods { cash: deposited.paid.cash.0 as f64, tickets: request.lots.0 as f64 };
            }),
            Transaction::Request(change, bounds) => market.request(&self.owner, &change, &bounds, now),
        };
        self.signed = result.is_ok().then_some(Signed { has_landed: true, ..signed });
        Some(result)
    }

    /// Counts what the user has. Its act changes what it is promised only once it has taken effect.
    pub fn take_stock(&mut self, market: &OwnedMarket, now: i64) -> Wealth {
        let Some((_, row)) = market.positions().find(|(_, row)| row.owner == self.owner) else {
            return Wealth::default();
        };
        let standing = market.state.standing(market.levels(), row, now).expect("the crank has finished");
        if let Some(signed) = self.signed.take_if(|signed| signed.has_taken_effect(&standing)) {
            self.curves = signed.allowed(self.curves[0], market);
            self.has_acted = true;
        }
        if let Some(signed) = &mut self.signed {
            signed.has_waited = signed.has_landed;
        }
        // A standing leaves out the fraction of a ticket that is owed, which the auction pays for.
        let has_thawed =
            market.levels().iter().any(|level| level.floor == row.floor && level.has_thawed != 0);
        let freed = if standing.providing && has_thawed { row.surplus.lots } else { Fixed::ZERO };
        let tickets = standing.lots + freed + Fixed::from_fraction(row.fractions.tokens);
        let held = Goods {
            cash: (standing.cash + standing.claimable.cash).0 as f64,
            tickets: rate(tickets.scaled()) + row.claimable.tokens.0 as f64,
        };
        Wealth { goods: held - self.paid, fees: standing.fees.0 as f64, is_frozen: standing.frozen }
    }

    /// How far under its promise the user is. Fees are left out, so that they cannot hide a leak.
    pub fn shortfall(&self, wealth: &Wealth) -> f64 {
        let held = wealth.goods - Goods { cash: wealth.fees, tickets: 0.0 };
        let shortfalls = self.curves.iter().map(|curve| curve.shortfall(held));
        shortfalls.inspect(|shortfall| assert!(shortfall.is_finite())).fold(f64::INFINITY, f64::min)
    }

    pub fn least_worth(&self) -> f64 {
        self.curves.iter().map(OwnCurve::least_worth).fold(f64::INFINITY, f64::min)
    }
}

impl Signed {
    fn has_taken_effect(&self, standing: &Standing) -> bool {
        self.has_landed
            && match self.act {
                Act::Floor(_) => standing.next_floor.is_none(),
                Act::Exit(..) => standing.exit.is_none(),
                Act::Vote(_) => !standing.vote_waits,
                Act::Nothing | Act::Deposit(_) => true,
            }
    }

    /// The curves that the act leaves at the ends of its bounds. Any spot between them leaves more than one of these.
    fn allowed(&self, curve: OwnCurve, market: &OwnedMarket) -> Vec<OwnCurve> {
        let seen = around(self.spot, SLIPPAGE);
        let is_immediate = market.state.params.is_invited() && !self.has_waited;
        let [least, most] = if is_immediate { seen } else { [0.0, f64::INFINITY] };
        let old_floor = self.floor.0 as f64;
        match self.act {
            Act::Nothing | Act::Exit(ExitKind::Remove, _) => vec![curve],
            Act::Deposit(lots) => {
                let lots = lots.0 as f64;
                // The bounds are whole atoms of cash, and one atom covers this much of spot.
                let step = 1.0 / (exponent(market.state.curve.c) * lots);
                let within = |price: f64, margin: f64| {
                    [((1.0 - margin) * price - step).max(0.0), (1.0 + margin) * (price + step)]
                };
                let seen = within(self.spot, SLIPPAGE);
                let [low, high] = self.named_price.map_or(seen, |price| within(price, DEPOSIT_MARGIN));
                seen.map(|spot| curve.after_deposit(lots, spot.clamp(low, high))).into()
            }
            Act::Vote(vote) => seen.map(|spot| curve.after_vote(exponent(vote), spot)).into(),
            Act::Floor(floor) if floor >= self.floor => {
                vec![curve.after_raising(floor.0 as f64, rate(market.state.boundary.old_point.spot))]
            }
            Act::Floor(floor) => {
                let lowest = share_of(self.named_price.unwrap_or(old_floor), THAW_SHARE).max(least);
                let thaws = if self.was_frozen { [lowest, most.max(lowest)] } else { [old_floor; 2] };
                thaws.map(|spot| curve.after_lowering(floor.0 as f64, spot)).into()
            }
            Act::Exit(ExitKind::Liquidate, portion) => {
                let price = self.named_price.unwrap_or(self.entry_price.max(old_floor));
                let limit = share_of(price.max(self.spot), LIQUIDATION_SHARE);
                let portion = f64::from(portion) / BILLION as f64;
                let lowest = limit.max(least);
                let whole = curve.after_liquidation(1.0, lowest.max(curve.spot_leaving_dust(portion)), limit);
                // Under its limit it is a removal.
                vec![curve, curve.after_liquidation(portion, lowest, limit), whole]
            }
        }
    }
}

fn share_of(price: f64, share: f64) -> f64 {
    (share * price - BOUND_ROUNDING).max(0.0)
}

fn around(price: f64, margin: f64) -> [f64; 2] {
    [share_of(price, 1.0 - margin), (1.0 + margin) * price + BOUND_ROUNDING]
}
