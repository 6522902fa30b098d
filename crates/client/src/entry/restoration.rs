//! Which admissions to undo, to give a pass its seats back or to undo all that one door did.
//!
//! A pass remembers only its last few admissions. The seats of older ones are traced by the doors' own counts.

use std::collections::BTreeMap;

use solana_sdk::pubkey::Pubkey;

use super::{Door, ListedDoor, ListedPass, Pass};

/// What [`Client::restore`](crate::Client::restore) sends.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Restoration {
    pub steps: Vec<RestoreStep>,
    /// The holders of passes that may have lost more seats to the door than can be traced. Restore those one by one.
    pub uncertain: Vec<Pubkey>,
}

/// One `restore_seats`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RestoreStep {
    pub pass: Pubkey,
    pub door_key: Pubkey,
    pub seats: u32,
    /// The pass's revision, once the steps before this one have run.
    pub revision: u64,
}

impl Restoration {
    /// A plan that restores all the seats that `door` is known to have taken. `passes` and `doors` are all of the
    /// event's.
    pub fn of_door(door: &Door, passes: &[ListedPass], doors: &[ListedDoor]) -> Self {
        let mut others = unlisted_seats(passes, doors);
        let mut own = others.remove(&door.number).unwrap_or_default();
        let others: u64 = others.values().sum();
        let mut plan = Self::default();
        for ListedPass { address, account: pass } in passes {
            let forgotten = u64::from(pass.forgotten());
            // No other door can have taken these.
            let traced = forgotten.saturating_sub(others).min(own);
            own -= traced;
            plan.uncertain.extend((traced < forgotten).then_some(pass.holder));
            let remembered = pass.admissions.iter().filter(|it| it.door == door.number).map(|it| it.seats);
            let seats = remembered.fold(traced as u32, u32::saturating_add).min(pass.taken());
            plan.add(*address, pass, door.key, seats);
        }
        if own == 0 {
            plan.uncertain.clear();
        }
        plan
    }

    /// A plan that restores up to `seats` of one pass, the latest admitted first. `passes` and `doors` are all of the
    /// event's.
    pub fn of_pass(pass: &ListedPass, seats: u32, passes: &[ListedPass], doors: &[ListedDoor]) -> Self {
        let unlisted = unlisted_seats(passes, doors);
        let mut suspects: Vec<_> = doors.iter().map(|door| &door.account).collect();
        suspects.sort_by_key(|door| (!door.revoked, door.number));
        let remembered = pass.account.admissions.iter().rev().filter_map(|admission| {
            Some((*suspects.iter().find(|door| door.number == admission.door)?, u64::from(admission.seats)))
        });
        let forgotten = suspects.iter().map(|door| (*door, unlisted[&door.number]));
        let (mut plan, mut left) = (Self::default(), seats.min(pass.account.taken()));
        for (door, taken) in remembered.chain(forgotten) {
            let seats = taken.min(left.into()) as u32;
            plan.add(pass.address, &pass.account, door.key, seats);
            left -= seats;
        }
        plan
    }

    pub fn seats(&self) -> u64 {
        self.steps.iter().map(|step| u64::from(step.seats)).sum()
    }

    /// Adds seats to the plan. A pass's steps lie together, and it has one for each door.
    fn add(&mut self, address: Pubkey, pass: &Pass, door_key: Pubkey, seats: u32) {
        let mut revision = pass.revision;
        for step in self.steps.iter_mut().rev().take_while(|step| step.pass == address) {
            if step.door_key == door_key {
                step.seats += seats;
                return;
            }
            revision += 1;
        }
        self.steps.extend((seats > 0).then_some(RestoreStep { pass: address, door_key, seats, revision }));
    }
}

/// The seats that each door has taken and that no pass remembers, by the door's number.
fn unlisted_seats(passes: &[ListedPass], doors: &[ListedDoor]) -> BTreeMap<u32, u64> {
    let mut unlisted: BTreeMap<_, _> =
        doors.iter().map(|it| (it.account.number, it.account.admitted)).collect();
    for admission in passes.iter().flat_map(|pass| &pass.account.admissions) {
        unlisted
            .entry(admission.door)
            .and_modify(|seats| *seats = seats.saturating_sub(admission.seats.into()));
    }
    unlisted
}
