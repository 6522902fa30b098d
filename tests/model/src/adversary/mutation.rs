//! Random changes to a sequence. Nothing here knows an attack, or which act the honest user has in mind.

use lastcall_engine::limits::BILLION;
use lastcall_engine::{ExitKind, ExitRequest, Exponent, FloorRequest, Lots, Price, Side};

use super::FAIR_PRICE;
use super::moves::{KEYS, Move, Timed};
use super::setting::{EPOCH, FLIGHT, Setting};
use crate::life::{Dice, on_grid};

const MOST_MOVES: usize = 20;
const MOST_LOTS: u64 = 8_191;

pub(super) struct Mutator<'a> {
    pub dice: Dice,
    pub setting: &'a Setting,
}

impl Mutator<'_> {
    /// Makes one change or a few. `other` is a sequence to borrow moves from.
    pub fn mutate(&mut self, moves: &[Timed], other: &[Timed]) -> Vec<Timed> {
        let mut moves = moves.to_vec();
        loop {
            self.change(&mut moves, other);
            if self.dice.one_in(2) {
                break;
            }
        }
        while moves.len() > MOST_MOVES {
            moves.remove(self.dice.below(moves.len()));
        }
        moves
    }

    fn change(&mut self, moves: &mut Vec<Timed>, other: &[Timed]) {
        if moves.is_empty() || self.dice.one_in(4) {
            let timed = Timed { at: self.second(moves), action: self.any_move() };
            return self.insert(moves, timed);
        }
        let index = self.dice.below(moves.len());
        match self.dice.below(10) {
            0 | 1 => drop(moves.remove(index)),
            2 | 3 => {
                let at = self.second(moves);
                let timed = if self.dice.one_in(4) { moves[index] } else { moves.remove(index) };
                self.insert(moves, Timed { at, ..timed });
            }
            4 if !other.is_empty() => {
                let first = self.dice.below(other.len());
                moves.extend(other[first..].iter().take(1 + self.dice.below(4)));
                moves.sort_by_key(|timed| timed.at);
            }
            _ => self.adjust(&mut moves[index].action),
        }
    }

    /// At any place among the moves of its second.
    fn insert(&mut self, moves: &mut Vec<Timed>, timed: Timed) {
        let first = moves.partition_point(|other| other.at < timed.at);
        let last = moves.partition_point(|other| other.at <= timed.at);
        moves.insert(first + self.dice.below(last - first + 1), timed);
    }

    /// At or near a boundary, the user's transaction, or another move.
    fn second(&mut self, moves: &[Timed]) -> i64 {
        let (dice, setting) = (&mut self.dice, self.setting);
        let mark = match dice.below(3) {
            0 if !moves.is_empty() => dice.pick(moves).at,
            1 => setting.read_at + dice.pick(&[0, FLIGHT]),
            _ => EPOCH * dice.between(0, setting.epochs as u64) as i64,
        };
        let away = dice.magnitude(1, EPOCH as u64) as i64;
        (mark + dice.pick(&[0, 0, -1, -1, away, -away])).clamp(0, setting.end())
    }

    fn any_move(&mut self) -> Move {
        let side = self.dice.pick(&[Side::Buy, Side::Sell]);
        // Mostly the first key, so that a request tends to meet a position.
        let key = if self.dice.one_in(3) { self.dice.below(KEYS.into()) as u8 } else { 0 };
        match self.dice.below(if self.setting.stranger.deposits > 0 { 20 } else { 11 }) {
            0..3 => Move::Trade { side, lots: self.lots() },
            3..6 => Move::TradeTo(self.price()),
            6..9 => {
                let (lots, price, seconds) = (self.lots(), self.price(), self.lifetime());
                Move::Order { side, lots, price, follows_spot: self.dice.one_in(2), seconds }
            }
            9 => Move::Cancel(side),
            10 => Move::Stall,
            11..14 => {
                let (lots, vote, price) = (self.lots(), self.vote(), self.price());
                Move::Deposit { key, lots, vote, floor: self.floor(), price }
            }
            14 => Move::Vote { key, vote: self.vote() },
            15 | 16 => {
                Move::Floor { key, request: FloorRequest { floor: self.floor(), min_spot: self.floor() } }
            }
            17 | 18 => {
                let kind = self.dice.pick(&[ExitKind::Remove, ExitKind::Liquidate]);
                Move::Exit {
                    key,
                    request: ExitRequest { kind, portion: self.portion(), min_spot: self.floor() },
                }
            }
            _ => Move::Stay { key },
        }
    }

    /// Changes one of a move's numbers.
    fn adjust(&mut self, action: &mut Move) {
        match (action, self.dice.below(6)) {
            (Move::Trade { lots, .. }, _) | (Move::Order { lots, .. } | Move::Deposit { lots, .. }, 0..3) => {
                let (near, any) = (self.nudged(lots.0).clamp(1, MOST_LOTS), self.lots());
                *lots = self.mostly(Lots(near), any);
            }
            (Move::TradeTo(price), _)
            | (Move::Order { price, .. }, 3..)
            | (Move::Deposit { price, .. }, 3) => {
                let (near, any) = (self.nudged(price.0), self.price());
                *price = self.mostly(Price(near), any);
            }
            (Move::Vote { vote, .. }, _) | (Move::Deposit { vote, .. }, 4) => {
                let (near, any) = (self.nudged(vote.0), self.vote());
                *vote = self.mostly(Exponent(near), any);
            }
            (Move::Deposit { floor, .. }, _)
            | (Move::Floor { request: FloorRequest { floor, .. }, .. }, 0..4)
            | (Move::Floor { request: FloorRequest { min_spot: floor, .. }, .. }, _)
            | (Move::Exit { request: ExitRequest { min_spot: floor, .. }, .. }, 0..2) => {
                let (near, any) = (on_grid(self.nudged(floor.0)), self.floor());
                *floor = self.mostly(near, any);
            }
            (Move::Exit { request, .. }, 2..5) => request.portion = self.portion(),
            (action, _) => *action = self.any_move(),
        }
    }

    fn mostly<T: Copy>(&mut self, usual: T, rare: T) -> T {
        self.dice.pick(&[usual, usual, usual, rare])
    }

    /// Up or down, by anything from a ten-thousandth to a factor of four, and by at least one.
    fn nudged(&mut self, value: u64) -> u64 {
        let factor = 1.0 + self.dice.magnitude(1, 30_000) as f64 / 10_000.0;
        let value = value as f64;
        (if self.dice.one_in(2) { (value * factor).ceil() } else { value / factor }) as u64
    }

    fn lots(&mut self) -> Lots {
        Lots(self.dice.magnitude(1, MOST_LOTS))
    }

    fn price(&mut self) -> Price {
        let far = self.dice.magnitude(FAIR_PRICE / 10_000, FAIR_PRICE * 1_000);
        let near = self.dice.near(FAIR_PRICE as f64);
        Price(self.dice.pick(&[near, far]))
    }

    fn floor(&mut self) -> Price {
        if self.dice.one_in(2) { Price::ZERO } else { on_grid(self.price().0) }
    }

    fn vote(&mut self) -> Exponent {
        Exponent(self.dice.magnitude(BILLION / 10, BILLION * 10))
    }

    fn portion(&mut self) -> u32 {
        let (any, sliver) = (self.dice.between(1, BILLION), self.dice.magnitude(1, BILLION - 1));
        self.dice.pick(&[BILLION, BILLION, any, BILLION - sliver]) as u32
    }

    fn lifetime(&mut self) -> Option<i64> {
        self.dice.one_in(4).then(|| self.dice.magnitude(1, 2 * EPOCH as u64) as i64)
    }
}
