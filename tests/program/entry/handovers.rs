//! The organiser records what a door could not send: the instruction, the file, and the client's plans.

use box_office::entry::events::Admitted;
use box_office::error::BoxOfficeError::*;
use lastcall_client::entry::{
    Admission, BadHandover, Handover, HandoverPlan, ListedPass, Unrecordable, UnsentAdmission,
};
use serde_json::{Value, json};

use super::*;

const RECORDED: &str = include_str!("../../inputs/handover.json");

impl Venue {
    /// A row is a pass, an id, seats, and seconds since the chain began.
    fn handover(&self, door: Pubkey, rows: impl IntoIterator<Item = (Pubkey, u32, u32, i64)>) -> Handover {
        let rows = rows.into_iter().map(|(pass, id, seats, seconds)| {
            json!({"pass": pass.to_string(), "id": id, "seats": seats, "time": GENESIS_TIME + seconds})
        });
        let (entrance, door) = (self.keys.entrance.to_string(), door.to_string());
        let file =
            json!({"format": 1, "entrance": entrance, "door": door, "admissions": Vec::from_iter(rows)});
        file.to_string().parse().unwrap()
    }

    fn listed(&self, passes: &[Pubkey]) -> Vec<ListedPass> {
        passes.iter().map(|it| ListedPass::new(*it, self.pass(*it))).collect()
    }

    /// As from a node that keeps no history.
    fn plan(&self, handover: &Handover, passes: &[Pubkey]) -> HandoverPlan {
        HandoverPlan::new(handover, &self.listed(passes), &[])
    }

    /// Sends at most `most` admissions, as a client that is then killed would, and returns what they logged.
    fn record(&mut self, handover: &Handover, plan: &HandoverPlan, most: usize) -> Vec<Admitted> {
        let send = |it: UnsentAdmission| {
            self.must(self.keys.record_handover(&handover.door, it.pass, it.id, it.seats, it.time)).events()
        };
        plan.rounds().concat().into_iter().take(most).flat_map(send).collect()
    }
}

#[test]
fn a_revoked_doors_admission_is_recorded_under_its_name_even_after_the_end() {
    let mut venue = Venue::open();
    let (pass, keys, south) = (venue.redeem("fan", 3), venue.keys, venue.south);
    venue.must(keys.revoke_door(&south));
    venue.chain.set_time(ENDS);
    let logged = venue.must(keys.record_handover(&south, pass, 7, 2, STARTS)).events::<Admitted>();
    let (admission, holder) = (Admission { id: 7, door: 1, seats: 2, time: STARTS }, venue.pass(pass).holder);
    assert_eq!(logged, [Admitted { entrance: keys.entrance, holder, admission, excess: 0 }]);
    assert_eq!(venue.pass(pass).admissions, [admission]);
    assert_eq!(
        [venue.door(south).admitted, venue.entrance().admitted, venue.entrance().revisions],
        [2, 2, 2]
    );
    assert!(venue.door(south).revoked);
}

#[test]
fn an_id_counts_once_whether_the_door_or_the_organiser_sent_it_first() {
    let mut venue = Venue::open();
    let (pass, keys, north) = (venue.redeem("fan", 9), venue.keys, venue.north);
    venue.must(keys.admit(north, pass, 1, 1, 0));
    venue.must(keys.record_admission(north, pass, 2, 1, GENESIS_TIME));
    venue.must(keys.record_handover(&north, pass, 3, 1, GENESIS_TIME));
    let before = (venue.pass(pass), venue.door(north), venue.entrance());
    for id in 1..=3 {
        assert_eq!(venue.must(keys.record_handover(&north, pass, id, 2, 0)).events::<Admitted>(), []);
    }
    venue.must(keys.record_admission(north, pass, 3, 1, GENESIS_TIME));
    assert_eq!((venue.pass(pass), venue.door(north), venue.entrance()), before);
}

#[test]
fn seats_that_the_pass_no_longer_has_are_its_excess_and_times_stay_within_its_life() {
    let mut venue = Venue::open();
    let (pass, keys, north, south) = (venue.redeem("fan", 3), venue.keys, venue.north, venue.south);
    venue.chain.advance_time(100);
    for seats in [0, 4, u32::MAX] {
        venue.refuses(keys.record_handover(&north, pass, 1, seats, 0), InvalidAdmission);
    }
    venue.must(keys.record_handover(&north, pass, 1, 2, i64::MIN));
    venue.must(keys.record_handover(&south, pass, 2, 3, i64::MAX));
    let recorded = venue.pass(pass);
    assert_eq!((recorded.admitted, recorded.excess, venue.entrance().excess), (3, 2, 2));
    assert_eq!(Vec::from_iter(recorded.admissions.iter().map(|it| it.time - GENESIS_TIME)), [0, 100]);
}

#[test]
fn only_the_organiser_records_and_only_for_the_events_own_doors_and_passes() {
    let mut venue = Venue::open();
    let mut other = Venue::on(&venue.chain, TokenProgram::Token, PLAIN_TERMS);
    let (pass, foreign, keys) = (venue.redeem("fan", 1), other.redeem("fan", 1), venue.keys);
    let honest = keys.record_handover(&venue.north, pass, 1, 1, GENESIS_TIME);
    let with = |place: usize, address| {
        let mut changed = honest.clone();
        changed.accounts[place].pubkey = address;
        changed
    };
    for stranger in [venue.north, venue.pass(pass).holder, other.keys.organiser] {
        venue.refuses(with(0, stranger), WrongOrganiser);
    }
    venue.refuses(with(2, other.keys.door(&other.north)), WrongEntrance);
    venue.refuses(with(3, foreign), WrongEntrance);
    venue.must(honest);
}

#[test]
fn a_file_is_recorded_once_wherever_the_first_try_stopped() {
    let chain = Chain::start();
    for stop in 0..=10 {
        let mut venue = Venue::on(&chain, TokenProgram::Token, PLAIN_TERMS);
        let passes = [venue.redeem("group", 20), venue.redeem("pair", 2)];
        venue.chain.advance_time(100);
        // The rows are out of order, and the last is there twice.
        let group = (0..8).rev().map(|part| (passes[0], part, 1, part.into()));
        let handover = venue.handover(venue.north, group.chain([8, 9, 9].map(|id| (passes[1], id, 1, 0))));
        venue.record(&handover, &venue.plan(&handover, &passes), stop);
        assert_eq!(venue.plan(&handover, &passes).pending.len(), 10 - stop);
        venue.record(&handover, &venue.plan(&handover, &passes), usize::MAX);
        assert_eq!(passes.map(|pass| venue.pass(pass).taken()), [8, 2], "stopped after {stop}");
        assert_eq!(Vec::from_iter(venue.pass(passes[0]).admissions.iter().map(|it| it.id)), [3, 4, 5, 6, 7]);
        let again = venue.plan(&handover, &passes);
        assert_eq!([again.pending.len(), again.recorded.len(), again.refused.len()], [0, 11, 0]);
    }
}

#[test]
fn a_bad_row_strands_no_other_and_nor_does_one_that_the_door_did_send() {
    let mut venue = Venue::open();
    let (pass, north) = (venue.redeem("fan", 3), venue.north);
    venue.must(venue.keys.admit(north, pass, 5, 1, 0));
    let rows =
        [(Pubkey::new_unique(), 1, 1, 0), (pass, 2, 4, 1), (pass, 3, 0, 2), (pass, 4, 3, 3), (pass, 5, 1, 4)];
    let plan = venue.plan(&venue.handover(north, rows), &[pass]);
    let refused: Vec<_> = plan.refused.iter().map(|(row, reason)| (row.id, *reason)).collect();
    assert_eq!(
        refused,
        [(1, Unrecordable::NoPass), (2, Unrecordable::BadSeats), (3, Unrecordable::BadSeats)]
    );
    assert_eq!((plan.pending[0].id, plan.seats(), plan.excess, plan.recorded[0].id), (4, 3, 1, 5));
}

#[test]
fn an_admission_that_the_pass_has_forgotten_is_found_in_its_logs_or_else_left_out() {
    let mut venue = Venue::open();
    let (passes, north, south) = ([venue.redeem("group", 20)], venue.north, venue.south);
    let [first, unsent] = [100, 101].map(|id| venue.handover(north, [(passes[0], id, 1, 0)]));
    let crowd = venue.handover(south, (0..5).map(|part| (passes[0], part, 1, 0)));
    let mut logged = venue.record(&first, &venue.plan(&first, &passes), 1);
    assert_eq!(HandoverPlan::passes_in_doubt(&crowd, &venue.listed(&passes)), []);
    logged.extend(venue.record(&crowd, &venue.plan(&crowd, &passes), 5));

    let listed = venue.listed(&passes);
    for handover in [&first, &unsent] {
        assert_eq!(HandoverPlan::passes_in_doubt(handover, &listed), passes);
        assert_eq!(
            venue.plan(handover, &passes).refused,
            [(handover.admissions[0], Unrecordable::Untraceable)]
        );
    }
    assert_eq!(HandoverPlan::new(&first, &listed, &logged).recorded, first.admissions);
    assert_eq!(HandoverPlan::new(&unsent, &listed, &logged).pending, unsent.admissions);
}

#[test]
fn the_recorded_file_of_format_1_is_read() {
    let handover: Handover = RECORDED.parse().unwrap();
    assert_eq!(handover.entrance.to_string(), "4qYpdjcVdgsmaYFhW6FosJAi6SWW47KPkmnAPh7JkdmP");
    assert_eq!(handover.door.to_string(), "GmaDrppBC7P5ARKV8g3djiwP89vz1jLK23V2GBjuAEGB");
    assert_eq!(handover.admissions[2].pass.to_string(), "FVVMcTbSHAELFcPHJtSr8fqyq3G78Pmyey8KZdhp8eHN");
    assert_eq!(
        Vec::from_iter(handover.admissions.iter().map(|it| (it.id, it.seats, it.time))),
        [(u32::MAX, 2, 1_800_000_000), (0, 1, 1_800_000_007), (305_419_896, 1, 1_800_000_420)]
    );
    assert_eq!(format!("\u{feff} {}\u{a0}", RECORDED.replace(',', ",\r\n\t")).parse(), Ok(handover));
}

#[test]
fn a_file_that_is_damaged_or_too_large_is_refused_by_name() {
    use BadHandover::*;
    let with_rows = |count| {
        let mut file: Value = RECORDED.parse().unwrap();
        file["admissions"] = vec![file["admissions"][0].clone(); count].into();
        file.to_string()
    };
    assert_eq!(with_rows(10_000).parse::<Handover>().unwrap().admissions.len(), 10_000);
    for (text, error) in [
        (with_rows(10_001), TooManyAdmissions(10_001)),
        (RECORDED.to_owned() + &" ".repeat(2_000_000), TooLarge),
        (RECORDED[..200].to_owned(), CutShort),
        (String::new(), NotAHandover),
        (format!("{:?}", [7; 64]), NotAHandover),
        ("[".repeat(100_000), NotAHandover),
        (RECORDED.replace("\"format\":1", "\"format\":2"), UnknownFormat(2)),
        (RECORDED.replace("GmaD", "0"), BadField("door")),
        (RECORDED.replace("4294967295", "4294967296"), BadAdmission { number: 1, field: "id" }),
        (RECORDED.replace("\"seats\":1", "\"seats\":-1"), BadAdmission { number: 2, field: "seats" }),
        (RECORDED.replace("1800000420", "1.5"), BadAdmission { number: 3, field: "time" }),
    ] {
        assert_eq!(text.parse::<Handover>(), Err(error));
    }
}
