//! An honest user: it reads the market, signs what a client would, and is owed what the rules promise.

use lastcall_engine::defaults::{self, SLIPPAGE_BPS};
use lastcall_engine::limits::BILLION;
use lastcall_engine::math::Fixed;
use lastcall_engine::{
    Cash, Change, DepositRequest, ExitKind, ExitRequest, FloorRequest, Lots, OwnedMarket, Owner, Price,
    Result, SpotBounds, Standing,
};

use super::promise::{Goods, OwnCurve};
use super::setting::{Act, Provider, Setting};
use super::{FAIR_PRICE, exponent};
use crate::life::rate;

// The rules' bounds, as shares of the spot that the user saw. They are not taken from `defaults`, so that a
// default which is too loose breaks a promise.
const SLIPPAGE: f64 = 0.01;
const THAW_SHARE: f64 = 0.8;
const LIQUIDATION_SHARE: f64 = 0.9;
/// A client rounds spot to whole atoms, and then its share of that.
const BOUND_ROUNDING: f64 = 2.0;
/// A depositor has this many times the cash that its tickets need at the fair price.
const DEPOSIT_BUDGET: u64 = 4;

#[derive(Clone, Copy)]
enum Transaction {
    Deposit(DepositRequest),
    Request(Change, SpotBounds),
}

/// An act, from its signing until it takes effect.
#[derive(Clone, Copy)]
struct Signed {
    act: Act,
    transaction: Transaction,
    /// What the client saw: spot, and the user's floor and whether it was frozen.
    spot: f64,
    floor: Price,
    was_frozen: bool,
    has_landed: bool,
}

#[derive(Clone)]
pub(super) struct Honest {
    owner: Owner,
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
    pub fn join(market: &mut OwnedMarket, owner: Owner, provider: Provider, setting: &Setting) -> Self {
        let Provider { tickets, floor } = provider;
        let (c, lots) = (exponent(setting.c), Lots(tickets));
        if tickets > 0 {
            let cash = market.state.deposit_cash(lots).unwrap_or(first_cash(c, lots, setting.opening.0));
            let request = DepositRequest { floor, ..DepositRequest::new(lots, cash) };
            market.deposit(&owner, &request, 0).expect("a setting's providers can join");
        }
        let spot = market.state.spot().map_or(0.0, rate);
        let curves = vec![OwnCurve::new(c, tickets as f64, spot, floor.0 as f64)];
        Self { owner, paid: Goods::default(), curves, signed: None, has_acted: false }
    }

    /// Signs nothing where a client would ask the user for a bound, or the user cannot pay.
    pub fn sign(&mut self, market: &OwnedMarket, setting: &Setting, now: i64) {
        let (state, standing) = (&market.state, market.standing(&self.owner, now).ok());
        let request = |change| Transaction::Request(change, defaults::spot_bounds(state, SLIPPAGE_BPS));
        let transaction = match setting.act {
            Act::Nothing => None,
            Act::Deposit(lots) => {
                let first = DepositRequest::new(lots, first_cash(exponent(state.curve.c), lots, FAIR_PRICE));
                let request = defaults::bounded_deposit(state, lots, SLIPPAGE_BPS)
                    .unwrap_or_else(|| defaults::with_min_cash(state, first, SLIPPAGE_BPS));
                (request.max_cash.0 <= DEPOSIT_BUDGET * first.max_cash.0)
                    .then_some(Transaction::Deposit(request))
            }
            Act::Floor(floor) => standing
                .and_then(|standing| defaults::floor_request(state, &standing, floor))
                .map(|floor| request(Change::Floor(floor))),
            Act::Exit(kind, portion) => {
                Some(request(Change::Exit(defaults::exit_request(state, kind, portion))))
            }
            Act::Vote(vote) => Some(request(Change::Vote(vote))),
        };
        self.signed = transaction.map(|transaction| Signed {
            act: setting.act,
            transaction: if setting.is_bounded { transaction } else { transaction.without_bounds() },
            spot: state.spot().map_or(FAIR_PRICE as f64, rate),
            floor: standing.map_or(Price::ZERO, |standing| standing.floor),
            was_frozen: standing.is_some_and(|standing| standing.frozen),
            has_landed: false,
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

fn first_cash(c: f64, lots: Lots, spot: u64) -> Cash {
    Cash((c * (lots.0 * spot) as f64).ceil() as u64)
}

impl Transaction {
    /// A deposit keeps its upper bound, without which it cannot be sent.
    fn without_bounds(self) -> Self {
        let min_spot = Price::ZERO;
        let change = match self {
            Self::Deposit(request) => {
                return Self::Deposit(DepositRequest { min_cash: Cash::ZERO, ..request });
            }
            Self::Request(Change::Floor(floor), _) => Change::Floor(FloorRequest { min_spot, ..floor }),
            Self::Request(Change::Exit(exit), _) => Change::Exit(ExitRequest { min_spot, ..exit }),
            Self::Request(vote, _) => vote,
        };
        Self::Request(change, SpotBounds::ANY)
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
        let share = |share: f64| (share * self.spot - BOUND_ROUNDING).max(0.0);
        let ends = [share(1.0 - SLIPPAGE), (1.0 + SLIPPAGE) * self.spot + BOUND_ROUNDING];
        let [least, most] = if market.state.params.is_invited() { ends } else { [0.0, f64::INFINITY] };
        match self.act {
            Act::Nothing | Act::Exit(ExitKind::Remove, _) => vec![curve],
            Act::Deposit(lots) => ends.map(|spot| curve.after_deposit(lots.0 as f64, spot)).into(),
            Act::Vote(vote) => ends.map(|spot| curve.after_vote(exponent(vote), spot)).into(),
            Act::Floor(floor) if floor >= self.floor => {
                vec![curve.after_raising(floor.0 as f64, rate(market.state.boundary.old_point.spot))]
            }
            Act::Floor(floor) => {
                let old = self.floor.0 as f64;
                let thaws = if self.was_frozen { [share(THAW_SHARE).max(least), most] } else { [old, old] };
                thaws.map(|spot| curve.after_lowering(floor.0 as f64, spot)).into()
            }
            Act::Exit(ExitKind::Liquidate, portion) => {
                let (portion, limit) = (f64::from(portion) / BILLION as f64, share(LIQUIDATION_SHARE));
                let lowest = limit.max(least);
                let whole = curve.after_liquidation(1.0, lowest.max(curve.spot_leaving_dust(portion)), limit);
                // Under its limit it is a removal.
                vec![curve, curve.after_liquidation(portion, lowest, limit), whole]
            }
        }
    }
}
