//! The settings that the tests and the figures share. Unless one says otherwise, the user has 400 tickets at 50.

use lastcall_engine::{ExitKind, ExitRequest, Exponent, Lots, PoolKind, Price};
use lastcall_model::adversary::{Act, Means, Setting, UNIT};

pub const LOWER_TO_ZERO: Act = Act::Floor(Price::ZERO);
pub const DEPOSIT: Act = Act::Deposit(Lots(100));
pub const LIQUIDATE: Act = Act::Exit(ExitKind::Liquidate, ExitRequest::WHOLE);

/// No tickets, and the cash to buy half of a pool of 400 and deposit them.
pub const HALF_THE_POOL: Means = Means { tickets: 0, cash: 61_000 * UNIT, ..Means::AMPLE };

/// The other provider, who has no floor, lets spot fall under the user's.
pub fn lowering(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(400, 45), (100, 0)], LOWER_TO_ZERO)
}

/// A floor of 5 says little about a ticket that is worth 50.
pub fn lowering_a_low_floor(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(400, 5), (100, 0)], LOWER_TO_ZERO)
}

/// The user's 400 tickets froze at `floor`, and the other provider's pool has since fallen to the fair price.
pub fn lowering_frozen_at(floor: Price, pool: PoolKind) -> Setting {
    let mut setting = Setting { opening: floor, ..lowering(pool) };
    setting.providers[0].floor = floor;
    setting
}

pub fn lowering_frozen(pool: PoolKind) -> Setting {
    lowering_frozen_at(Price(60_500_000), pool)
}

pub fn lowering_frozen_far_above(pool: PoolKind) -> Setting {
    lowering_frozen_at(Price(200 * UNIT), pool)
}

pub fn joining(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(0, 0), (400, 0)], DEPOSIT)
}

pub fn topping_up(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(400, 0)], DEPOSIT)
}

pub fn liquidating(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(400, 0)], LIQUIDATE)
}

/// The user entered at 25, with as many tickets as leave it 400 at the fair price.
pub fn liquidating_after_a_doubling(pool: PoolKind, floor: u64) -> Setting {
    Setting { opening: Price(25 * UNIT), ..Setting::new(pool, &[(565, floor)], LIQUIDATE) }
}

/// The vote raises spot by a tenth.
pub fn voting(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(400, 0)], Act::Vote(Exponent(909_090_909)))
}

pub fn idle_for_nine_epochs(pool: PoolKind, stranger: Means) -> Setting {
    Setting { epochs: 9, stranger, ..Setting::new(pool, &[(400, 0)], Act::Nothing) }
}

/// The stranger has been invited, and deposits one ticket at most.
pub fn with_a_one_ticket_partner(floor: u64) -> Setting {
    let stranger = Means { deposits: 1, is_invited: true, ..Means::AMPLE };
    Setting { stranger, ..Setting::new(PoolKind::Invited, &[(400, floor)], Act::Nothing) }
}
