//! Evolves sequences from the empty one towards the honest user's greatest loss.

use std::collections::HashMap;
use std::fmt;

use super::in_units;
use super::moves::Timed;
use super::mutation::Mutator;
use super::play::{Niche, Outcome, Play};
use super::setting::Setting;
use crate::life::Dice;

/// How many sequences a search tries in the tests, whether it is meant to find something or nothing.
pub const SEQUENCES: u32 = 14_000;
/// Evolution can settle on a clumsy attack, so it starts afresh.
const STARTS: u32 = 2;

/// A sequence from which no move can be dropped, and what came of it.
pub struct Finding {
    pub outcome: Outcome,
    story: String,
}

pub struct Report {
    pub greatest_loss: Finding,
    /// The sequence that left a user furthest under its promise, if any did.
    pub breach: Option<Finding>,
    /// In how many sequences the user's act took effect.
    pub acted: u32,
}

#[derive(Clone)]
struct Candidate {
    moves: Vec<Timed>,
    outcome: Outcome,
}

/// The best sequence of each niche.
struct Archive {
    elites: Vec<Candidate>,
    places: HashMap<Niche, usize>,
    best: usize,
}

impl Archive {
    fn new(first: Candidate) -> Self {
        Self { places: HashMap::from([(first.outcome.niche, 0)]), elites: vec![first], best: 0 }
    }

    /// A tie goes to the newcomer, so that sequences drift where nothing is gained yet.
    fn offer(&mut self, candidate: Candidate) {
        let (loss, place) = (candidate.outcome.loss, self.elites.len());
        let place = *self.places.entry(candidate.outcome.niche).or_insert(place);
        match self.elites.get_mut(place) {
            None => self.elites.push(candidate),
            Some(elite) if loss >= elite.outcome.loss => *elite = candidate,
            Some(_) => return,
        }
        if loss > self.elites[self.best].outcome.loss {
            self.best = place;
        }
    }

    /// The best of all, or the best of a few.
    fn pick(&self, dice: &mut Dice) -> &Candidate {
        if dice.one_in(4) {
            return &self.elites[self.best];
        }
        let rivals = dice.pick(&[1, 4, 16]);
        let drawn = (0..rivals).map(|_| &self.elites[dice.below(self.elites.len())]);
        drawn.max_by(|a, b| a.outcome.loss.total_cmp(&b.outcome.loss)).expect("at least one rival")
    }
}

pub fn search(setting: &Setting, seed: u64, sequences: u32) -> Report {
    let play = Play::open(setting);
    let mut mutator = Mutator { dice: Dice::new(seed), setting };
    let empty = Candidate { moves: Vec::new(), outcome: play.outcome_of(&[]) };
    let (mut best, mut worst, mut acted) = (empty.clone(), empty.clone(), 0);
    for _ in 0..STARTS {
        let mut archive = Archive::new(empty.clone());
        for _ in 0..sequences / STARTS {
            let (parent, other) = (archive.pick(&mut mutator.dice), archive.pick(&mut mutator.dice));
            let moves = mutator.mutate(&parent.moves, &other.moves);
            let candidate = Candidate { outcome: play.outcome_of(&moves), moves };
            acted += u32::from(candidate.outcome.has_acted);
            if candidate.outcome.loss > best.outcome.loss {
                best = candidate.clone();
            }
            if candidate.outcome.shortfall > worst.outcome.shortfall {
                worst = candidate.clone();
            }
            archive.offer(candidate);
        }
    }

    let finding = |found: &Candidate, holds: &dyn Fn(&Outcome) -> bool| {
        let Candidate { moves, outcome } = shortened(&play, found.clone(), holds);
        Finding { outcome, story: format!("Seed {seed} in {setting:?}\n{}", play.transcript_of(&moves)) }
    };
    let is_as_costly = |outcome: &Outcome| outcome.loss >= best.outcome.loss - best.outcome.loss.abs() / 1e4;
    let is_as_short =
        |outcome: &Outcome| outcome.breaks_a_promise() && outcome.shortfall > worst.outcome.shortfall / 2.0;
    Report {
        greatest_loss: finding(&best, &is_as_costly),
        breach: worst.outcome.breaks_a_promise().then(|| finding(&worst, &is_as_short)),
        acted,
    }
}

/// Drops moves for as long as `holds` is true without them.
fn shortened(play: &Play, mut found: Candidate, holds: &dyn Fn(&Outcome) -> bool) -> Candidate {
    let without = |moves: &[Timed], index: usize| {
        let moves = [&moves[..index], &moves[index + 1..]].concat();
        Some(Candidate { outcome: play.outcome_of(&moves), moves }).filter(|shorter| holds(&shorter.outcome))
    };
    while let Some(shorter) = (0..found.moves.len()).find_map(|index| without(&found.moves, index)) {
        found = shorter;
    }
    found
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Outcome { loss, allowed_loss, shortfall, .. } = self.outcome;
        let [loss, allowed, shortfall] = [loss, allowed_loss, shortfall].map(in_units);
        write!(f, "{}The user lost {loss:.2}, and its bounds allow {allowed:.2}. ", self.story)?;
        write!(f, "The furthest that anyone fell under a promise is {shortfall:.6}.")
    }
}
