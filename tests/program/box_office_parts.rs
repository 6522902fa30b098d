//! The box office's two parts keep apart, and its released Rust paths lead to them.

use std::any::TypeId;
use std::fs;
use std::path::PathBuf;

use box_office::{entry, sales};

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../programs/box-office/src");
const SHARED_MODULES: [&str; 4] = ["clock", "error", "limits", "market"];

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// While the two format versions are equal, only this test can tell that neither part uses the other's.
#[test]
fn each_part_imports_only_from_itself_and_the_shared_modules() {
    for part in ["sales", "entry"] {
        let mut imports = 0;
        for file in files(PathBuf::from(SOURCE).join(part)) {
            for path in fs::read_to_string(&file).unwrap().split("crate::").skip(1) {
                let used = path.split([':', ';', ')']).next().unwrap();
                assert!(used == part || SHARED_MODULES.contains(&used), "{} uses {used}", file.display());
                imports += 1;
            }
        }
        assert!(imports > 0);
    }
}

#[test]
#[allow(deprecated)]
fn each_released_path_leads_to_the_same_item() {
    // The compiler checks these: each is a path of release 2.
    #[allow(unused_imports)]
    use box_office::{
        AddSeats, AppointDoor, AtDoor, CloseDoor, CloseEntrance, ClosePass, ExtendEntrance, OpenEntrance,
        OpenSale, Payout, Recover, Redeem, ReplacePassKey, Reprice, RevokeDoor, Tickets, Till,
        accounts::{Tickets as _, Till as _},
        cpi::accounts::{Tickets as _, Till as _},
        entry::{
            ADMISSIONS_KEPT, Admission, DOOR_SEED, Door, ENTRANCE_SEED, Entrance, LONGEST_EVENT,
            MAX_DOOR_NAME_BYTES, PASS_SEED, Pass,
        },
        events::{
            Admitted, Collected, EntranceClosed, Recovered, Redeemed, Repriced, SaleClosed, SaleEnded,
            SaleOpened,
        },
        pricing::{MAX_SEATS, PERIODS, Rung, SaleTerms, period_at, period_start},
        state::{FORMAT_VERSION, RENT_FLOAT_BYTES, SALE_SEED, Sale},
    };

    assert_eq!(TypeId::of::<Sale>(), TypeId::of::<sales::Sale>());
    assert_eq!(TypeId::of::<SaleTerms>(), TypeId::of::<sales::pricing::SaleTerms>());
    assert_eq!(TypeId::of::<Repriced>(), TypeId::of::<sales::events::Repriced>());
    assert_eq!(TypeId::of::<Admitted>(), TypeId::of::<entry::events::Admitted>());
    assert_eq!(FORMAT_VERSION, 1);
}
