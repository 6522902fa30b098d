//! A market, its honest users, and what the stranger has to work with.

use lastcall_engine::limits::BILLION;
use lastcall_engine::{AuctionKind, ExitKind, ExitRequest, Exponent, Lots, PoolKind, Price, Terms, Tokens};

use super::{FAIR_PRICE, UNIT};
use crate::life::{Dice, on_grid};

pub(super) const EPOCH: i64 = 3_600;
/// Seconds from reading the market to landing: about the life of a blockhash.
pub(super) const FLIGHT: i64 = 60;

/// The terms that clients give a market of tickets by default, with a reserve price of one atom.
pub fn default_terms(retrieval: i64) -> Terms {
    Terms {
        lot_size: Tokens(1),
        epoch: EPOCH,
        retrieval,
        expiry: retrieval + 3_600,
        c: Exponent(BILLION),
        c_min: Exponent(BILLION / 10),
        c_max: Exponent(BILLION * 10),
        c_step: Some(1_100_000_000),
        guard: true,
        fee_bps: 30,
        reserve_price: Price(1),
        auction: AuctionKind::NextBid,
        min_deposit: Lots::ONE,
    }
}

/// An honest user's stake when the market opens. With no tickets, it has yet to join.
#[derive(Clone, Copy, Debug)]
pub struct Provider {
    pub tickets: u64,
    pub floor: Price,
}

/// The one thing that the first honest user does. The others do nothing.
#[derive(Clone, Copy, Debug)]
pub enum Act {
    Nothing,
    Floor(Price),
    Deposit(Lots),
    /// Billionths of its position.
    Exit(ExitKind, u32),
    /// Only for a sole provider without a floor, whose vote is then the next `c`.
    Vote(Exponent),
}

/// What the stranger holds outside the market.
#[derive(Clone, Copy, Debug)]
pub struct Means {
    pub tickets: u64,
    /// In atoms.
    pub cash: u64,
    /// Whether it tries to deposit at all.
    pub provides: bool,
    /// Whether an invited pool's creator has let it in.
    pub is_invited: bool,
}

impl Means {
    /// Ten times the tickets of a pool of 400, and fifty times its cash.
    pub const AMPLE: Self =
        Self { tickets: 4_000, cash: 1_000_000 * UNIT, provides: true, is_invited: false };
}

#[derive(Clone, Debug)]
pub struct Setting {
    pub pool: PoolKind,
    pub c: Exponent,
    pub fee_bps: u16,
    /// Where the providers deposit. If that is above the fair price, a sale brings spot down before play begins.
    pub opening: Price,
    /// The search aims at the first. Promises are checked for all.
    pub providers: Vec<Provider>,
    pub act: Act,
    /// If not, the user signs no bounds, and is still judged as if it had signed the default ones.
    pub is_bounded: bool,
    /// The second at which the user's client reads the market. At 0, the stranger has not moved yet.
    pub read_at: i64,
    pub stranger: Means,
    pub epochs: i64,
}

impl Setting {
    /// Default terms and bounds, and providers given as tickets and a floor in whole units.
    pub fn new(pool: PoolKind, providers: &[(u64, u64)], act: Act) -> Self {
        let terms = default_terms(EPOCH);
        let provider = |&(tickets, floor): &(u64, u64)| Provider { tickets, floor: Price(floor * UNIT) };
        Self {
            pool,
            c: terms.c,
            fee_bps: terms.fee_bps,
            opening: Price(FAIR_PRICE),
            providers: providers.iter().map(provider).collect(),
            act,
            is_bounded: true,
            read_at: 0,
            stranger: Means::AMPLE,
            epochs: 3,
        }
    }

    /// The first provider's 400 tickets froze at 60.5, and the other's pool has since fallen to the fair price.
    pub fn frozen(pool: PoolKind, act: Act) -> Self {
        let mut setting = Self::new(pool, &[(400, 0), (100, 0)], act);
        setting.opening = Price(60_500_000);
        setting.providers[0].floor = setting.opening;
        setting
    }

    pub fn without_bounds(self) -> Self {
        Self { is_bounded: false, ..self }
    }

    /// Gives the stranger over an epoch before the user's client reads the market, so that what it sees can be false.
    pub fn read_late(self) -> Self {
        Self { read_at: EPOCH + EPOCH / 2, ..self }
    }

    /// An invited or fixed pool of any shape, whose users sign the default bounds.
    pub fn random(seed: u64) -> Self {
        let dice = &mut Dice::new(seed);
        let pool = dice.pick(&[PoolKind::Fixed, PoolKind::Fixed, PoolKind::Invited]);
        let opening = if dice.one_in(2) { FAIR_PRICE } else { dice.between(FAIR_PRICE, 3 * FAIR_PRICE) };
        let floor = |dice: &mut Dice, most| on_grid(if dice.one_in(3) { 0 } else { dice.between(0, most) });
        let any_c = |dice: &mut Dice| Exponent(dice.magnitude(BILLION / 10, BILLION * 10));
        let mut providers: Vec<_> = (0..dice.between(1, 4))
            .map(|_| Provider { tickets: dice.magnitude(1, 2_000), floor: floor(dice, opening - 1) })
            .collect();
        let portion = if dice.one_in(2) { ExitRequest::WHOLE } else { dice.between(1, BILLION) as u32 };
        let act = match dice.below(8) {
            0 => Act::Nothing,
            1 | 2 => Act::Floor(floor(dice, opening)),
            3 => Act::Floor(floor(dice, 3 * opening)),
            4 => {
                if dice.one_in(2) {
                    providers.insert(0, Provider { tickets: 0, floor: Price::ZERO });
                }
                Act::Deposit(Lots(dice.magnitude(1, 2_000)))
            }
            5 => Act::Exit(ExitKind::Remove, portion),
            6 if pool == PoolKind::Invited => {
                providers = vec![Provider { floor: Price::ZERO, ..providers[0] }];
                Act::Vote(any_c(dice))
            }
            _ => Act::Exit(ExitKind::Liquidate, portion),
        };
        let usual = Self::new(pool, &[], act);
        let epochs = dice.between(2, 6) as i64;
        Self {
            c: if dice.one_in(2) { usual.c } else { any_c(dice) },
            fee_bps: dice.pick(&[0, usual.fee_bps, usual.fee_bps, 500]),
            opening: Price(opening),
            providers,
            read_at: if dice.one_in(2) { 0 } else { dice.between(1, ((epochs - 1) * EPOCH) as u64) as i64 },
            epochs,
            ..usual
        }
    }

    /// Play ends just after the last boundary, which is a second before retrieval.
    pub(super) fn end(&self) -> i64 {
        self.epochs * EPOCH
    }

    pub(super) fn terms(&self) -> Terms {
        let terms = Terms { c: self.c, fee_bps: self.fee_bps, ..default_terms(self.end() + 1) };
        if self.pool == PoolKind::Fixed { Terms { c_min: self.c, c_max: self.c, ..terms } } else { terms }
    }
}
