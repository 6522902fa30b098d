//! A market, its honest users, and what the stranger has to work with.

use lastcall_engine::limits::BILLION;
use lastcall_engine::{AuctionKind, ExitKind, ExitRequest, Exponent, Lots, PoolKind, Price, Terms, Tokens};

use super::{FAIR_PRICE, UNIT};
use crate::life::{Dice, on_grid};

pub(super) const EPOCH: i64 = 3_600;
/// The second at which the market opens. Play begins at 0, which is its first boundary.
pub(super) const OPENING: i64 = -EPOCH;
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

/// An honest user's deposit when the market opens, and its floor when play begins. With no tickets, it has yet to join.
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

/// The bounds that the user signs. Whichever they are, it is judged as if it had signed the clients' own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bounds {
    Clients,
    /// The clients' percentages, but of the spot that the user saw.
    FromSpot,
    None,
}

/// What the stranger holds outside the market.
#[derive(Clone, Copy, Debug)]
pub struct Means {
    pub tickets: u64,
    /// In atoms.
    pub cash: u64,
    /// The most tickets that it deposits, in all.
    pub deposits: u64,
    /// Whether an invited pool's creator has let it in.
    pub is_invited: bool,
}

impl Means {
    /// Ten times the tickets of a pool of 400, and fifty times its cash.
    pub const AMPLE: Self =
        Self { tickets: 4_000, cash: 1_000_000 * UNIT, deposits: u64::MAX, is_invited: false };
}

#[derive(Clone, Debug)]
pub struct Setting {
    pub pool: PoolKind,
    pub c: Exponent,
    /// Whether `c_min` equals `c_max` although the pool is invited.
    pub is_c_pinned: bool,
    pub fee_bps: u16,
    /// Where the providers deposit. A trade then brings spot to the fair price, before play begins.
    pub opening: Price,
    /// The search aims at the first. Promises are checked for all.
    pub providers: Vec<Provider>,
    pub act: Act,
    /// What the user tells its client that a ticket is worth.
    pub named_price: Option<Price>,
    pub bounds: Bounds,
    /// The second at which the user's client reads the market. At 0, the stranger has not moved yet.
    pub read_at: i64,
    pub stranger: Means,
    pub epochs: i64,
}

impl Setting {
    /// Default terms and bounds, no named price, and providers given as tickets and a floor in whole units.
    pub fn new(pool: PoolKind, providers: &[(u64, u64)], act: Act) -> Self {
        let terms = default_terms(EPOCH);
        let provider = |&(tickets, floor): &(u64, u64)| Provider { tickets, floor: Price(floor * UNIT) };
        Self {
            pool,
            c: terms.c,
            is_c_pinned: false,
            fee_bps: terms.fee_bps,
            opening: Price(FAIR_PRICE),
            providers: providers.iter().map(provider).collect(),
            act,
            named_price: None,
            bounds: Bounds::Clients,
            read_at: 0,
            stranger: Means::AMPLE,
            epochs: 3,
        }
    }

    pub fn naming_the_price(self) -> Self {
        Self { named_price: Some(Price(FAIR_PRICE)), ..self }
    }

    pub fn signing(self, bounds: Bounds) -> Self {
        Self { bounds, ..self }
    }

    /// Gives the stranger hours before the user's client reads the market. It can stage spot, and hold it for whole
    /// epochs, so that the guard's average is false too.
    pub fn read_late(self) -> Self {
        Self { read_at: 2 * EPOCH + EPOCH / 2, epochs: 4, ..self }
    }

    /// An invited or fixed pool of any shape, whose users sign the clients' bounds.
    pub fn random(seed: u64) -> Self {
        let dice = &mut Dice::new(seed);
        let pool = dice.pick(&[PoolKind::Fixed, PoolKind::Fixed, PoolKind::Invited]);
        let [below, above] =
            [dice.between(FAIR_PRICE / 3, FAIR_PRICE), dice.between(FAIR_PRICE, 3 * FAIR_PRICE)];
        let opening = dice.pick(&[FAIR_PRICE, below, above]);
        let highest = opening.max(FAIR_PRICE);
        let floor = |dice: &mut Dice, most| on_grid(if dice.one_in(3) { 0 } else { dice.between(0, most) });
        let any_c = |dice: &mut Dice| Exponent(dice.magnitude(BILLION / 10, BILLION * 10));
        let mut providers: Vec<_> = (0..dice.between(1, 4))
            .map(|_| Provider { tickets: dice.magnitude(1, 2_000), floor: floor(dice, highest - 1) })
            .collect();
        let portion = if dice.one_in(2) { ExitRequest::WHOLE } else { dice.between(1, BILLION) as u32 };
        let act = match dice.below(8) {
            0 => Act::Nothing,
            1 | 2 => Act::Floor(floor(dice, highest)),
            3 => Act::Floor(floor(dice, 3 * highest)),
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
        let has_partner = pool == PoolKind::Invited && !matches!(act, Act::Vote(_)) && dice.one_in(3);
        let most_epochs = dice.pick(&[6, 6, 6, 26]);
        let epochs = dice.between(2, most_epochs) as i64;
        Self {
            c: if dice.one_in(2) { usual.c } else { any_c(dice) },
            is_c_pinned: has_partner,
            fee_bps: dice.pick(&[0, usual.fee_bps, usual.fee_bps, 500]),
            opening: Price(opening),
            providers,
            named_price: dice.pick(&[None, Some(Price(FAIR_PRICE))]),
            stranger: Means { is_invited: has_partner, ..Means::AMPLE },
            read_at: if dice.one_in(4) { 0 } else { dice.between(1, ((epochs - 1) * EPOCH) as u64) as i64 },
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
        let is_fixed = self.pool == PoolKind::Fixed || self.is_c_pinned;
        if is_fixed { Terms { c_min: self.c, c_max: self.c, ..terms } } else { terms }
    }
}
