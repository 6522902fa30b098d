//! Plays one sequence of moves against a setting, and checks every promise after each transaction.

use std::fmt::Write;

use lastcall_engine::{OwnedMarket, PoolKind, Price, Result, Side};

use super::honest::{Honest, Wealth};
use super::moves::{KEYS, Move, Timed};
use super::setting::{FLIGHT, Means, OPENING, Setting};
use super::stranger::{self, Stranger};
use super::{FAIR_PRICE, exponent, in_units};
use crate::life::rate;

/// The atoms by which a user may seem short: its holdings and its claims each show rounded down, and a deposit
/// is rounded up.
pub const ROUNDING: f64 = 3.0;

/// Amounts are in cash atoms, with tickets at the fair price.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    /// The furthest that any honest user fell under its promise, at any time.
    pub shortfall: f64,
    /// What the first honest user had when play began.
    pub stake: f64,
    /// What it lost by the end, after the fees that it earned.
    pub loss: f64,
    pub tickets_lost: f64,
    /// The most that it could have lost with its promise kept.
    pub allowed_loss: f64,
    /// Whether its act took effect.
    pub has_acted: bool,
    pub(super) niche: Niche,
}

impl Outcome {
    pub fn breaks_a_promise(&self) -> bool {
        self.shortfall > ROUNDING
    }
}

/// Roughly where a sequence took the market. The search keeps the best sequence of each, so that a step which
/// gains nothing yet can still be built on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Niche {
    lowest_spot: i8,
    highest_spot: i8,
    c: i8,
    /// Spot when the user's act took effect.
    acted_at: Option<i8>,
    was_frozen: bool,
    stranger_provided: bool,
    liquidators_sold: bool,
}

/// Which side of 1 `ratio` is on, and how far, in ever wider bands.
fn band(ratio: f64) -> i8 {
    let distance = ratio.ln();
    let passed = [0.05, 0.5, 3.0].iter().filter(|&&edge| distance.abs() > edge).count() as i8;
    if distance < 0.0 { -passed } else { passed }
}

#[derive(Clone)]
pub(super) struct Play<'a> {
    setting: &'a Setting,
    market: OwnedMarket,
    users: Vec<Honest>,
    stranger: Stranger,
    now: i64,
    is_stalled: bool,
    /// The first user's.
    wealth: Wealth,
    outcome: Outcome,
    transcript: Option<String>,
}

impl<'a> Play<'a> {
    /// The market as the stranger finds it.
    pub fn open(setting: &'a Setting) -> Self {
        let owners = (1..).map(|user| [user; 32]).take(setting.providers.len());
        let mut market = if setting.pool == PoolKind::Invited {
            let mut market =
                OwnedMarket::new_invited(&setting.terms(), &[0; 32], OPENING).expect("valid terms");
            let strangers = (0..KEYS).map(stranger::owner).filter(|_| setting.stranger.is_invited);
            for owner in owners.clone().chain(strangers) {
                market.invite(&owner, OPENING).expect("room for an invitation");
            }
            market
        } else {
            OwnedMarket::new(&setting.terms(), OPENING).expect("valid terms")
        };
        let join = |(owner, &provider)| Honest::join(&mut market, owner, provider, setting);
        let mut users: Vec<_> = owners.zip(&setting.providers).map(join).collect();
        // Refused if spot is at the fair price already.
        Stranger::new(&Means::AMPLE).make(Move::TradeTo(Price(FAIR_PRICE)), &mut market, OPENING).ok();
        for (user, provider) in users.iter_mut().zip(&setting.providers) {
            if provider.floor > setting.opening {
                user.raise_floor(&mut market, provider.floor);
            }
        }

        let mut play = Self {
            setting,
            market,
            users,
            stranger: Stranger::new(&setting.stranger),
            now: 0,
            is_stalled: false,
            wealth: Wealth::default(),
            outcome: Outcome::default(),
            transcript: None,
        };
        play.crank_and_check();
        play
    }

    pub fn outcome_of(&self, moves: &[Timed]) -> Outcome {
        self.clone().run(moves)
    }

    pub fn transcript_of(&self, moves: &[Timed]) -> String {
        let mut play = Self { transcript: Some(String::new()), ..self.clone() };
        play.run(moves);
        play.transcript.unwrap_or_default()
    }

    fn run(&mut self, moves: &[Timed]) -> Outcome {
        let (before, read_at) = (self.wealth.goods, self.setting.read_at);
        let until = |second| moves.partition_point(|timed| timed.at < second);
        let (read, landed) = (until(read_at), until(read_at + FLIGHT));

        self.make(&moves[..read]);
        self.wait_until(read_at);
        self.users[0].sign(&self.market, self.setting, self.now);
        self.note(&"the user's client reads the market", Ok(()));
        self.make(&moves[read..landed]);
        self.wait_until(read_at + FLIGHT);
        if let Some(result) = self.users[0].land(&mut self.market, self.now) {
            self.crank_and_check();
            self.note(&"the user's transaction lands", result);
        }
        self.make(&moves[landed..]);
        // A false price is not yet a loss, so the stranger ends by taking what is on offer at the fair one.
        let closing = [Move::Cancel(Side::Buy), Move::Cancel(Side::Sell), Move::TradeTo(Price(FAIR_PRICE))];
        self.make(&closing.map(|action| Timed { at: self.setting.end(), action }));

        let (user, lost) = (&self.users[0], before - self.wealth.goods);
        self.outcome.niche.c = band(exponent(self.market.state.curve.c) / exponent(self.setting.c));
        Outcome {
            stake: before.worth(),
            loss: lost.worth(),
            tickets_lost: lost.tickets,
            allowed_loss: before.worth() - user.least_worth(),
            has_acted: user.has_acted,
            ..self.outcome
        }
    }

    fn make(&mut self, moves: &[Timed]) {
        for &Timed { at, action } in moves {
            self.wait_until(at);
            self.is_stalled = matches!(action, Move::Stall);
            if matches!(action, Move::Cancel(side) if self.market.queue(side).ranked(0).is_none()) {
                continue;
            }
            let result = self.stranger.make(action, &mut self.market, at);
            if result.is_ok() {
                self.outcome.niche.stranger_provided |= matches!(action, Move::Deposit { .. });
                self.crank_and_check();
            }
            self.note(&format_args!("stranger: {action}"), result);
        }
    }

    /// A keeper runs each boundary at its date, unless the stranger has stalled it.
    fn wait_until(&mut self, second: i64) {
        while self.market.has_work(second) {
            let boundary = self.market.state.next_boundary().filter(|_| !self.is_stalled);
            self.now = boundary.map_or(second, |date| date.min(second));
            self.crank_and_check();
            self.note(&"crank", Ok(()));
        }
        self.now = second;
    }

    fn crank_and_check(&mut self) {
        self.market.crank_fully(self.now);
        for (index, user) in self.users.iter_mut().enumerate() {
            let wealth = user.take_stock(&self.market, self.now);
            self.outcome.shortfall = self.outcome.shortfall.max(user.shortfall(&wealth));
            if index == 0 {
                self.wealth = wealth;
            }
        }
        let (state, niche) = (&self.market.state, &mut self.outcome.niche);
        let spot = state.spot().map_or(0, |spot| band(rate(spot) / FAIR_PRICE as f64));
        niche.lowest_spot = niche.lowest_spot.min(spot);
        niche.highest_spot = niche.highest_spot.max(spot);
        niche.acted_at = niche.acted_at.or(self.users[0].has_acted.then_some(spot));
        niche.was_frozen |= self.wealth.is_frozen;
        niche.liquidators_sold |= !state.boundary.sold.is_zero();
    }

    fn note(&mut self, event: &dyn std::fmt::Display, result: Result<()>) {
        let Some(transcript) = &mut self.transcript else { return };
        let (state, goods) = (&self.market.state, self.wealth.goods);
        let after = match result {
            Err(refusal) => format!("refused: {refusal:?}"),
            Ok(()) => format!(
                "spot {:.6}, c {:.3}; the user has {:.3} tickets and {:.2}",
                in_units(state.spot().map_or(0.0, rate)),
                exponent(state.curve.c),
                goods.tickets,
                in_units(goods.cash),
            ),
        };
        writeln!(transcript, "{:>6} s  {:<60} {after}", self.now, event.to_string())
            .expect("room in a string");
    }
}
