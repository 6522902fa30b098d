//! The organiser undoes admissions, by the client's plans.

use box_office::entry::events::SeatsRestored;
use box_office::error::BoxOfficeError::*;
use lastcall_client::entry::{ListedDoor, ListedPass, Restoration};

use super::*;

impl Venue {
    fn lists(&self, passes: &[Pubkey]) -> (Vec<ListedPass>, [ListedDoor; 2]) {
        let door = |key| ListedDoor::new(self.keys.door(&key), self.door(key));
        (
            passes.iter().map(|it| ListedPass::new(*it, self.pass(*it))).collect(),
            [self.north, self.south].map(door),
        )
    }

    fn plan_for_door(&self, key: Pubkey, passes: &[Pubkey]) -> Restoration {
        let (passes, doors) = self.lists(passes);
        Restoration::of_door(&self.door(key), &passes, &doors)
    }

    fn plan_for_pass(&self, seats: u32, passes: &[Pubkey]) -> Restoration {
        let (passes, doors) = self.lists(passes);
        Restoration::of_pass(&passes[0], seats, &passes, &doors)
    }

    #[track_caller]
    fn restore(&mut self, plan: Restoration) {
        for step in plan.steps {
            self.must(self.keys.restore_seats(&step.door_key, step.pass, step.seats, step.revision));
        }
    }

    /// One admission for each seat.
    fn admit_singly(&mut self, door: Pubkey, pass: Pubkey, seats: u32) {
        for _ in 0..seats {
            let before = self.pass(pass);
            self.must(self.keys.admit(door, pass, before.revision as u32, 1, before.admitted));
        }
    }

    fn counts(&self, pass: Pubkey) -> [u32; 3] {
        let pass = self.pass(pass);
        [pass.admitted, pass.excess, pass.restored()]
    }
}

#[test]
fn a_full_house_that_a_leaked_door_marked_comes_in_after_all() {
    let mut venue = Venue::open();
    let (keys, honest, leaked) = (venue.keys, venue.north, venue.south);
    let passes: Vec<_> = (0..50).map(|fan| venue.redeem(&format!("fan {fan}"), 8)).collect();
    venue.must(keys.admit(honest, passes[0], 100, 4, 0));
    venue.admit_singly(leaked, passes[0], 4);
    passes[1..].iter().for_each(|pass| venue.admit_singly(leaked, *pass, 8));
    venue.must(keys.revoke_door(&leaked));
    assert_eq!(venue.entrance().admitted, 400);

    let plan = venue.plan_for_door(leaked, &passes);
    assert_eq!((plan.seats(), plan.uncertain.len()), (396, 0));
    venue.restore(plan);
    assert_eq!([venue.counts(passes[0]), venue.counts(passes[1])], [[4, 0, 4], [0, 0, 8]]);
    assert_eq!(
        [venue.entrance().admitted, venue.door(honest).admitted, venue.door(leaked).admitted],
        [4, 4, 0]
    );
    assert_eq!(venue.plan_for_door(leaked, &passes), Restoration::default());
    venue.must(keys.admit(honest, passes[1], 101, 8, 0));
}

#[test]
fn seats_that_cannot_be_traced_to_the_door_are_left_to_the_organiser() {
    let mut venue = Venue::open();
    let (honest, leaked, passes) =
        (venue.north, venue.south, [venue.redeem("ann", 6), venue.redeem("bob", 6)]);
    venue.admit_singly(leaked, passes[0], 6);
    venue.admit_singly(honest, passes[1], 6);
    let plan = venue.plan_for_door(leaked, &passes);
    assert_eq!((plan.seats(), plan.uncertain.len()), (5, 2));
    venue.restore(plan);
    venue.must(venue.keys.revoke_door(&leaked));
    venue.restore(venue.plan_for_pass(u32::MAX, &passes));
    assert_eq!(passes.map(|pass| venue.counts(pass)), [[0, 0, 6], [6, 0, 0]]);
    assert_eq!([honest, leaked].map(|door| venue.door(door).admitted), [6, 0]);
}

#[test]
fn people_whom_an_offline_door_let_in_get_the_restored_seats() {
    let mut venue = Venue::open();
    let (pass, keys, honest, leaked) = (venue.redeem("fan", 3), venue.keys, venue.north, venue.south);
    venue.must(keys.admit(leaked, pass, 1, 3, 0));
    venue.must(keys.record_admission(honest, pass, 2, 2, GENESIS_TIME));
    let logged = venue.must(keys.restore_seats(&leaked, pass, 3, 3)).events::<SeatsRestored>();
    let holder = venue.pass(pass).holder;
    assert_eq!(logged, [SeatsRestored { entrance: keys.entrance, holder, door: 1, seats: 3 }]);
    assert_eq!(venue.counts(pass), [2, 0, 3]);
    assert_eq!([venue.entrance().admitted, venue.entrance().excess], [2, 0]);

    // The undone admission's id is still known, so its door's retry takes nothing.
    venue.must(keys.record_admission(leaked, pass, 1, 3, GENESIS_TIME));
    assert_eq!(venue.counts(pass), [2, 0, 3]);
}

#[test]
fn a_part_of_a_pass_is_restored_latest_first_across_doors() {
    let mut venue = Venue::open();
    let (pass, north, south) = (venue.redeem("fan", 4), venue.north, venue.south);
    for door in [north, north, south, north] {
        venue.admit_singly(door, pass, 1);
    }
    venue.restore(venue.plan_for_pass(3, &[pass]));
    assert_eq!(Vec::from_iter(venue.pass(pass).admissions.iter().map(|it| it.seats)), [1, 0, 0, 0]);
    assert_eq!([north, south].map(|door| venue.door(door).admitted), [1, 0]);
}

#[test]
fn only_the_organiser_restores_only_what_that_door_took_and_only_once() {
    let mut venue = Venue::open();
    let (pass, other, keys) = (venue.redeem("fan", 4), venue.redeem("other", 4), venue.keys);
    let (north, south) = (venue.north, venue.south);
    venue.must(keys.admit(north, pass, 1, 2, 0));
    venue.must(keys.admit(north, other, 1, 4, 0));
    venue.must(keys.admit(south, pass, 2, 1, 2));
    for (door, seats) in [(north, 0), (north, 3), (south, 2), (north, u32::MAX)] {
        venue.refuses(keys.restore_seats(&door, pass, seats, 3), InvalidRestoration);
    }
    let mut by_door = keys;
    by_door.organiser = north;
    venue.refuses(by_door.restore_seats(&north, pass, 1, 3), WrongOrganiser);

    venue.chain.set_time(ENDS);
    venue.must(keys.restore_seats(&north, pass, 1, 3));
    venue.refuses(keys.restore_seats(&north, pass, 1, 3), PassChanged);
    assert_eq!(venue.counts(pass), [2, 0, 1]);
}
