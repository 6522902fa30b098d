//! Seeded choices that are the same on every machine.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// Both ends included.
    pub fn between(&mut self, low: u64, high: u64) -> u64 {
        self.0.random_range(low..=high)
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.between(0, count as u64 - 1) as usize
    }

    pub fn one_in(&mut self, count: u64) -> bool {
        self.between(1, count) == 1
    }

    /// Like `between`, but every order of magnitude is about as likely.
    pub fn magnitude(&mut self, low: u64, high: u64) -> u64 {
        let bits = self.between(low.max(1).ilog2().into(), high.max(1).ilog2().into());
        self.between((1 << bits).clamp(low, high), (u64::MAX >> (63 - bits)).min(high))
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn pick_any<T: Copy>(&mut self, choices: impl Iterator<Item = T>) -> Option<T> {
        let choices: Vec<_> = choices.collect();
        (!choices.is_empty()).then(|| self.pick(&choices))
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }

    /// `value`, moved up or down by anything from nothing to a factor of four.
    pub fn near(&mut self, value: f64) -> u64 {
        let factor = 1.0 + self.magnitude(1, 3000).saturating_sub(2) as f64 / 1000.0;
        (if self.one_in(2) { value * factor } else { value / factor }).round() as u64
    }
}
