//! Every comparison that decides something, and a record of how close each came to a tie.
//!
//! The engine rounds, so it may fairly decide a near tie the other way. A test that finds it disagreeing
//! with the reference looks here to tell that from a fault.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

use crate::real::Real;

/// Values this close, relative to the larger, differ only by the reference's own rounding.
const TIE: f64 = 1e-40;

/// The same for a count against a whole number. It is absolute, as the count may be a small difference
/// of large holdings.
const WHOLE_TIE: f64 = 1e-28;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decision {
    /// The curve's price against the best order's, in a trade or in waking.
    CurveOrOrder,
    /// A lot's price against a limit.
    Limit,
    /// A total against a budget, a bound or one atom.
    Total,
    /// Spot against a floor.
    Floor,
    /// Spot against a `min_spot`, or against the lowest that the curve allows.
    MinSpot,
    /// Spot against a request's least or most.
    SpotBound,
    SoldOut,
    /// What an exit would leave, against the minimum deposit.
    LeftByExit,
    /// The billionth to which `c` rounds.
    RoundC,
    /// How many whole lots the liquidators or the auction have.
    WholeLots,
    /// How many whole token atoms someone is owed when the auction starts.
    WholeAtoms,
}

#[derive(Clone, Copy, Debug)]
pub struct Margin {
    pub size: f64,
    pub decision: Decision,
}

#[derive(Clone, Debug, Default)]
pub struct Margins {
    /// The smallest gap, as a part of the larger value (of one lot or atom, for a whole number).
    pub relative: Option<Margin>,
    /// The smallest gap between amounts of cash, in atoms.
    pub cash_atoms: Option<Margin>,
    /// Exact ties are kept apart: most lives have some, and the rules say how each one falls.
    pub exact_ties: BTreeSet<Decision>,
}

/// Clones share one record, so quotes that were dropped and actions that were refused count too.
#[derive(Clone, Debug, Default)]
pub(super) struct Judge(Rc<RefCell<Margins>>);

impl Judge {
    pub fn margins(&self) -> Margins {
        self.0.borrow().clone()
    }

    pub fn forget(&self) {
        self.0.take();
    }

    pub fn compare(&self, decision: Decision, left: &Real, right: impl Into<Real>) -> Ordering {
        let right = right.into();
        let gap = (left - &right).to_f64().abs();
        let larger = left.to_f64().abs().max(right.to_f64().abs());
        let mut margins = self.0.borrow_mut();
        if gap <= TIE * larger {
            margins.exact_ties.insert(decision);
            return Ordering::Equal;
        }
        keep_smaller(&mut margins.relative, Margin { size: gap / larger, decision });
        if matches!(decision, Decision::CurveOrOrder | Decision::Limit | Decision::Total) {
            keep_smaller(&mut margins.cash_atoms, Margin { size: gap, decision });
        }
        left.cmp(&right)
    }

    /// Rounds down, except that a tie with a whole number is that number.
    pub fn whole(&self, decision: Decision, count: &Real) -> Real {
        let nearest = count.round();
        let gap = (count - &nearest).to_f64().abs();
        let mut margins = self.0.borrow_mut();
        if gap <= WHOLE_TIE {
            margins.exact_ties.insert(decision);
            return nearest;
        }
        keep_smaller(&mut margins.relative, Margin { size: gap, decision });
        count.floor()
    }

    /// Rounds to the nearest whole number; halves go up.
    pub fn nearest(&self, decision: Decision, value: &Real) -> Real {
        let below = value.floor();
        if self.compare(decision, &(value - &below), Real::ratio(1, 2)).is_lt() { below } else { below + 1 }
    }
}

fn keep_smaller(smallest: &mut Option<Margin>, margin: Margin) {
    if smallest.is_none_or(|smallest| margin.size < smallest.size) {
        *smallest = Some(margin);
    }
}
