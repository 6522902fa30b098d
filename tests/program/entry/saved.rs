//! An entrance that any release left behind goes on admitting, and returns the rent that it holds.

use std::collections::BTreeMap;
use std::fs;

use box_office::entry::ENTRY_FORMAT_VERSION;
use serde::{Deserialize, Serialize};

use super::*;
use crate::support::fixtures::SavedAccount;

#[derive(Serialize, Deserialize)]
struct Saved {
    time: i64,
    entrance: String,
    accounts: BTreeMap<String, SavedAccount>,
}

#[test]
fn a_saved_entrance_opens_whole_and_is_finished() {
    for Saved { time, entrance, accounts } in fixtures::of_every_entrance_format("Admitting.json") {
        let [box_office, address] = [&accounts[&entrance].owner, &entrance].map(|text| text.parse().unwrap());
        let mut chain = fixtures::chain_with_box_office_at(lastcall::ID, box_office);
        fixtures::restore(&mut chain, time, &accounts);
        let data: Vec<_> = accounts.keys().map(|address| chain.data(address.parse().unwrap())).collect();
        let rent: u64 = accounts.keys().map(|address| chain.lamports(address.parse().unwrap())).sum();
        let event = decode_entrance(&chain.data(address)).unwrap();
        let mut passes: Vec<_> = data.iter().flat_map(|data| decode_pass(data)).collect();
        let mut doors: Vec<_> = data.iter().flat_map(|data| decode_door(data)).collect();
        passes.sort_by_key(|pass| pass.seats);
        doors.sort_by_key(|door| door.number);
        assert_eq!((&*event.name, event.seats, event.admitted, event.excess), ("Sandbox", 5, 2, 1));
        let counts = passes.iter().map(|it| (it.seats, it.admitted, it.excess, it.admissions.len()));
        assert_eq!(Vec::from_iter(counts), [(1, 1, 1, 2), (4, 1, 0, 1)]);
        let states = doors.iter().map(|it| (&*it.name, it.revoked, it.admitted));
        assert_eq!(Vec::from_iter(states), [("North", false, 2), ("South", true, 1)]);

        // Addresses come from a counter, so this chain has the saved door's key.
        let keys = EntranceKeys::of(box_office, address, &event);
        let group = keys.pass(&passes[1].holder);
        chain.send(&[keys.admit(doors[0].key, group, 9, 3, 1)]).unwrap();
        assert_eq!(decode_pass(&chain.data(group)).unwrap().seats_left(), 0);

        chain.set_time(event.ends);
        let payees = [event.organiser, passes[0].payer, passes[1].payer];
        let held = |chain: &Chain| payees.iter().map(|payee| chain.lamports(*payee)).sum::<u64>();
        let before = held(&chain);
        let closings = passes.iter().map(|pass| keys.close_pass(keys.pass(&pass.holder), pass.payer));
        let closings =
            closings.chain(doors.iter().map(|door| keys.close_door(&door.key))).chain([keys.close()]);
        chain.send(&Vec::from_iter(closings)).unwrap();
        assert_eq!(held(&chain), before + rent);
    }
}

#[test]
#[ignore = "writes tests/fixtures/entrance-format-N, once for each new format"]
fn record_the_entrances_format() {
    let folder = fixtures::entrance_folder(ENTRY_FORMAT_VERSION);
    fixtures::begin_recording(&folder);
    let mut venue = Venue::open();
    let (single, group) = (venue.redeem("ann", 1), venue.redeem("bob", 4));
    let Venue { keys, north, south, .. } = venue;
    venue.chain.set_time(STARTS);
    venue.must(keys.admit(north, single, 1, 1, 0));
    venue.must(keys.admit(north, group, 2, 1, 0));
    venue.must(keys.record_admission(south, single, 3, 1, STARTS - 60));
    venue.must(keys.revoke_door(&south));
    let accounts = fixtures::save(
        &venue.chain,
        vec![keys.entrance, single, group, keys.door(&north), keys.door(&south)],
    );
    let saved = Saved { time: STARTS, entrance: keys.entrance.to_string(), accounts };
    fs::write(folder.join("Admitting.json"), serde_json::to_string_pretty(&saved).unwrap() + "\n").unwrap();
    fs::write(folder.join("idl.json"), idl::BOX_OFFICE_TEXT).unwrap();
}
