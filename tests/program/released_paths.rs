//! The box office's released Rust paths still compile, and lead into `sales` and `entry`.

use std::any::TypeId;

use box_office::{entry, sales};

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
