//! A walk over the roster that can stop at any row, for boundaries and the auction.

use crate::state::Exchange;
use crate::tables::{Position, Roster};
use crate::work::{Work, cost};

impl Exchange<'_> {
    /// Visits the roster's rows from the cursor on while work is left, and says whether all are done.
    pub(crate) fn pass(
        &mut self,
        roster: &mut Roster,
        work: &mut Work,
        mut visit: impl FnMut(&mut Self, &mut Position, &mut Work),
    ) -> bool {
        while work.is_left() {
            let Some(position) = roster.at(self.state.cursor) else {
                work.spend(cost::PHASE);
                return true;
            };
            work.spend(cost::SKIPPED_ROW);
            visit(self, position, work);
            self.state.cursor += 1;
        }
        false
    }
}
