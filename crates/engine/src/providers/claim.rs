//! Paying a provider.

use crate::refusal::{Refusal, Result, require};
use crate::state::{Phase, State};
use crate::tables::{Level, Position, Roster, Status};
use crate::units::{Amounts, Assets};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Claimed {
    pub paid: Amounts,
    /// The owner has left and is owed nothing more, so its row is gone.
    pub released: bool,
}

impl State {
    /// Whether only `claimable` keeps the row. An invitation keeps it until the auction, and so does a fraction
    /// of a token, since that can be most of a ticket. A fraction of a cash atom does not.
    pub(super) fn is_finished(&self, position: &Position) -> bool {
        let may_return = self.params.is_invited() && self.phase() != Phase::Settled;
        position.is(Status::Departed) && position.fractions.tokens == 0 && !may_return
    }

    pub fn claim(
        &mut self,
        roster: &mut Roster,
        levels: &[Level],
        row: u32,
        assets: Assets,
        now: i64,
    ) -> Result<Claimed> {
        self.check_cranked(now)?;
        let stored =
            roster.at(row).filter(|position| !position.is(Status::Vacant)).ok_or(Refusal::NotAProvider)?;
        // Works on copies, so that a claim of nothing changes nothing.
        let (mut position, pooled) = (*stored, self.pooled);
        if position.is(Status::Providing) {
            self.catch_up(levels, &mut position);
        }
        let paid = position.claimable.only(assets);
        position.claimable -= paid;
        let released = self.is_finished(&position) && position.claimable.is_zero();
        require(released || !paid.is_zero(), Refusal::NothingToClaim)
            .inspect_err(|_| self.pooled = pooled)?;

        self.held -= paid;
        *stored = position;
        if released {
            roster.release(row);
        }
        Ok(Claimed { paid, released })
    }
}
