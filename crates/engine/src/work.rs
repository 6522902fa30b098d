//! A budget that keeps every instruction inside one transaction.
//!
//! It counts fixed estimates in compute units and never asks the runtime, so a client that runs the engine on
//! fetched bytes stops exactly where the program will.

/// What each kind of step is charged.
pub(crate) mod cost {
    pub const CURVE_POINT: u32 = 1_500;
    pub const FLOOR: u32 = 700;
    pub const ORDER: u32 = 300;
    pub const SKIPPED_ROW: u32 = 60;
    pub const ROW: u32 = 1_200;
    pub const EXIT: u32 = 2_500;
    pub const SORTED_ROW: u32 = 1_000;
    pub const PHASE: u32 = 3_000;
    /// Bytes that the runtime moves for one compute unit.
    pub const BYTES_PER_UNIT: usize = 250;
}

pub(crate) struct Work {
    budget: u32,
    spent: u32,
    /// The journal entries that may still be made.
    entries_left: u32,
}

impl Work {
    /// For a trade's own matching.
    pub const TRADE: Self = Self::new(300_000);
    /// For the waking and pruning that an instruction does before and after its own work.
    pub const CHORES: Self = Self::new(50_000);
    /// For one step of a crank. It does not depend on what the crank has left, so steps end at the same
    /// places, and round the same way, however the work is cut.
    pub const STEP: Self = Self::new(20_000);
    /// The most journal entries of one such step: one for each order that it can fill, and one for the curve.
    pub const STEP_ENTRIES: u32 = Self::STEP.budget.div_ceil(cost::ORDER) + 1;

    pub const fn new(budget: u32) -> Self {
        Self { budget, spent: 0, entries_left: u32::MAX }
    }

    /// Also ends once `entries` have been made.
    pub const fn up_to(self, entries: u32) -> Self {
        Self { entries_left: entries, ..self }
    }

    pub fn entries_left(&self) -> u32 {
        self.entries_left
    }

    pub fn spend_entries(&mut self, entries: u32) {
        self.entries_left = self.entries_left.saturating_sub(entries);
        if self.entries_left == 0 {
            self.budget = 0;
        }
    }

    pub fn is_left(&self) -> bool {
        self.spent < self.budget
    }

    pub fn spend(&mut self, cost: u32) {
        self.spent += cost;
    }

    pub fn spend_moving(&mut self, bytes: usize) {
        self.spend((bytes / cost::BYTES_PER_UNIT) as u32);
    }

    /// Runs `step` on its own fixed budget, and charges what it used.
    pub fn step<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let mut own = Self::STEP;
        let outcome = step(&mut own);
        self.spend(own.spent);
        outcome
    }
}
