//! Which of a handover's admissions the chain lacks, so that recording a file twice counts nobody twice.
//!
//! A pass remembers only its last few admissions, and older ones are found in its logs. Where a node has no logs, an
//! admission that the pass remembers vouches for the file's earlier ones, since they are recorded in order.

use std::collections::{BTreeMap, HashMap, HashSet};

use box_office::entry::{ADMISSIONS_KEPT, events::Admitted};
use solana_sdk::pubkey::Pubkey;

use super::{Handover, UnsentAdmission};
use crate::entry::{ListedPass, Pass};

/// What [`Client::record_handover`](crate::Client::record_handover) sends. Each list has the oldest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HandoverPlan {
    pub pending: Vec<UnsentAdmission>,
    /// The admissions that the chain has already.
    pub recorded: Vec<UnsentAdmission>,
    pub refused: Vec<(UnsentAdmission, Unrecordable)>,
    /// The pending seats that their passes no longer have.
    pub excess: u64,
}

/// Why one admission of a handover is left out. The others are recorded all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unrecordable {
    #[error("the pass has closed, or is another event's")]
    NoPass,
    #[error("it is of no seats, or of more than the pass has in all")]
    BadSeats,
    #[error("it may be recorded already, and the node did not give the pass's history, which would tell")]
    Untraceable,
}

/// What is known of the admissions that one pass has recorded.
struct Recorded {
    ids: HashSet<u32>,
    /// The most seats that admissions with other ids can have taken.
    untraced: u64,
}

impl HandoverPlan {
    /// Sorts a handover's admissions. `passes` are the event's, and `logged` is what the history of [those in
    /// doubt](Self::passes_in_doubt) holds.
    pub fn new(handover: &Handover, passes: &[ListedPass], logged: &[Admitted]) -> Self {
        let mut plan = Self::default();
        for (pass, rows) in by_pass(handover, passes) {
            match pass {
                Some(pass) => plan.add(&pass.account, &rows, &Recorded::of(&pass.account, logged)),
                None => plan.refused.extend(rows.into_iter().map(|row| (row, Unrecordable::NoPass))),
            }
        }
        plan.pending.sort_by_key(order);
        plan.recorded.sort_by_key(order);
        plan.refused.sort_by_key(|(row, _)| order(row));
        plan
    }

    /// The passes that may have forgotten one of the handover's admissions.
    pub fn passes_in_doubt(handover: &Handover, passes: &[ListedPass]) -> Vec<Pubkey> {
        let in_doubt = by_pass(handover, passes).filter_map(|(pass, rows)| {
            let known = Recorded::of(&pass?.account, &[]);
            rows.iter().find(|row| !known.has(row) && known.may_hide(row)).map(|row| row.pass)
        });
        in_doubt.collect()
    }

    /// The seats of the pending admissions.
    pub fn seats(&self) -> u64 {
        self.pending.iter().map(|row| u64::from(row.seats)).sum()
    }

    /// The pending admissions, in rounds that name no pass twice. Those of one round may land in any order.
    pub fn rounds(&self) -> Vec<Vec<UnsentAdmission>> {
        let (mut rounds, mut turns) = (Vec::<Vec<_>>::new(), HashMap::<_, usize>::new());
        for row in &self.pending {
            let turn = turns.entry(row.pass).or_default();
            match rounds.get_mut(*turn) {
                Some(round) => round.push(*row),
                None => rounds.push(vec![*row]),
            }
            *turn += 1;
        }
        rounds
    }

    fn add(&mut self, pass: &Pass, rows: &[UnsentAdmission], known: &Recorded) {
        let is_valid = |row: &UnsentAdmission| (1..=pass.seats).contains(&row.seats);
        let latest_known = rows.iter().rposition(|row| known.has(row));
        // If the first row cannot have been recorded, no later one was.
        let is_untraceable = latest_known.is_none()
            && rows.iter().find(|row| is_valid(row)).is_some_and(|row| known.may_hide(row));
        let (mut seen, mut seats) = (HashSet::new(), 0);
        for (place, row) in rows.iter().enumerate() {
            if known.has(row) {
                self.recorded.push(*row);
            } else if !is_valid(row) {
                self.refused.push((*row, Unrecordable::BadSeats));
            } else if is_untraceable {
                self.refused.push((*row, Unrecordable::Untraceable));
            } else if !seen.insert(row.id) || Some(place) < latest_known && known.may_hide(row) {
                self.recorded.push(*row);
            } else {
                self.pending.push(*row);
                seats += u64::from(row.seats);
            }
        }
        self.excess += seats.saturating_sub(pass.seats_left().into());
    }
}

impl Recorded {
    fn of(pass: &Pass, logged: &[Admitted]) -> Self {
        let logged = logged.iter().filter(|it| it.entrance == pass.entrance && it.holder == pass.holder);
        // A log has an admission's seats from before any were restored, so it replaces the remembered one.
        let admissions = pass.admissions.iter().chain(logged.map(|it| &it.admission));
        let seats: HashMap<_, _> = admissions.map(|it| (it.id, u64::from(it.seats))).collect();
        let ever_taken = u64::from(pass.taken()) + u64::from(pass.restored());
        let has_forgotten_none = pass.admissions.len() < ADMISSIONS_KEPT.into();
        let untraced = if has_forgotten_none { 0 } else { ever_taken.saturating_sub(seats.values().sum()) };
        Self { ids: seats.into_keys().collect(), untraced }
    }

    fn has(&self, row: &UnsentAdmission) -> bool {
        self.ids.contains(&row.id)
    }

    fn may_hide(&self, row: &UnsentAdmission) -> bool {
        u64::from(row.seats) <= self.untraced
    }
}

/// Each pass that the handover names, if it exists, with its rows in order.
fn by_pass<'a>(
    handover: &Handover,
    passes: &'a [ListedPass],
) -> impl Iterator<Item = (Option<&'a ListedPass>, Vec<UnsentAdmission>)> {
    let (mut rows, mut groups) = (handover.admissions.clone(), BTreeMap::<_, Vec<_>>::new());
    rows.sort_by_key(order);
    for row in rows {
        groups.entry(row.pass).or_default().push(row);
    }
    let passes: HashMap<_, _> = passes.iter().map(|pass| (pass.address, pass)).collect();
    groups.into_iter().map(move |(address, rows)| (passes.get(&address).copied(), rows))
}

/// The order in which doors and both clients send admissions. What a pass has of a file is therefore its first part.
fn order(row: &UnsentAdmission) -> (i64, u32) {
    (row.time, row.id)
}
