//! Damages a sale, an entrance, a pass and a door. What the client accepts must bear every calculation that it makes.

use std::hint::black_box;

use anchor_lang::AccountSerialize;
use lastcall_client::{
    box_office::{
        entry::{Admission, ENTRY_FORMAT_VERSION},
        sales::{SALES_FORMAT_VERSION, pricing::period_start},
    },
    engine::{Amounts, Lots, Price, Tokens},
    entry::{Door, Entrance, Pass, decode_door, decode_entrance, decode_pass},
    sales::{Sale, SaleTerms, decode_sale},
};
use lastcall_model::life::Dice;
use solana_sdk::pubkey::Pubkey;

use crate::damage;

pub const NOW: i64 = 2_000_000_000;
const SOMEONE: Pubkey = Pubkey::new_from_array([3; 32]);

pub fn read_damaged(dice: &mut Dice) {
    if let Some(sale) = damaged(&sale(), decode_sale, dice) {
        let period = sale.period_at(NOW);
        let unsold = sale.unsold_of(Tokens(dice.magnitude(0, u64::MAX)));
        assert!(sale.terms.plan(period).max(unsold) <= sale.terms.seats, "{sale:?}");
        assert_eq!(sale.terms.rungs(period, unsold).map(|rung| rung.lots.0).sum::<u64>(), unsold.0);
        black_box((sale.can_reprice(NOW), period_start(sale.opened, sale.retrieval, sale.period + 1)));
    }
    if let Some(entrance) = damaged(&entrance(), decode_entrance, dice) {
        black_box((
            entrance.seats - entrance.admitted,
            entrance.ends - entrance.starts,
            1 / entrance.lot_size,
        ));
    }
    if let Some(pass) = damaged(&pass(SOMEONE, SOMEONE, SOMEONE), decode_pass, dice) {
        assert!(pass.seats_left() <= pass.seats && pass.forgotten() <= pass.taken(), "{pass:?}");
    }
    black_box(damaged(&door(), decode_door, dice));
}

fn damaged<T, E>(account: &T, decode: fn(&[u8]) -> Result<T, E>, dice: &mut Dice) -> Option<T>
where
    T: AccountSerialize + PartialEq,
    E: ToString,
{
    let mut data = Vec::new();
    account.try_serialize(&mut data).expect("it is written to memory");
    assert!(decode(&data).is_ok_and(|read| read == *account), "a true account was refused, or changed");
    for _ in 0..dice.magnitude(1, 8) {
        damage::account(&mut data, dice);
    }
    decode(&data).inspect_err(|error| damage::assert_explains(error, "an account")).ok()
}

pub fn pass(entrance: Pubkey, holder: Pubkey, key: Pubkey) -> Pass {
    Pass {
        version: ENTRY_FORMAT_VERSION,
        entrance,
        holder,
        key,
        payer: holder,
        seats: 4,
        admitted: 2,
        excess: 0,
        revision: 3,
        issued: NOW,
        spare: [0; 16],
        admissions: (0..2).map(|id| Admission { id, door: 0, seats: 1, time: NOW }).collect(),
    }
}

fn sale() -> Sale {
    Sale {
        version: SALES_FORMAT_VERSION,
        bump: 255,
        market: SOMEONE,
        organiser: SOMEONE,
        cash_mint: SOMEONE,
        token_mint: SOMEONE,
        cash_account: SOMEONE,
        token_account: SOMEONE,
        terms: SaleTerms::new(Lots(400), Price(50_000_000)),
        lot_size: Tokens(1),
        opened: NOW - 86_400,
        retrieval: NOW + 86_400,
        period: 12,
        cut_short: false,
        ended: false,
        unsold: Lots(250),
        collected: Amounts::ZERO,
        spare: [0; 64],
        rungs: Vec::new(),
    }
}

fn entrance() -> Entrance {
    Entrance {
        version: ENTRY_FORMAT_VERSION,
        market: SOMEONE,
        organiser: SOMEONE,
        token_mint: SOMEONE,
        token_program: SOMEONE,
        lot_size: 1,
        starts: NOW,
        ends: NOW + 86_400,
        passes: 1,
        doors: 1,
        seats: 4,
        admitted: 2,
        excess: 0,
        revisions: 3,
        spare: [0; 32],
        name: "Gig".to_owned(),
    }
}

fn door() -> Door {
    Door {
        version: ENTRY_FORMAT_VERSION,
        entrance: SOMEONE,
        key: SOMEONE,
        number: 0,
        revoked: false,
        admitted: 2,
        spare: [0; 16],
        name: "North".to_owned(),
    }
}
