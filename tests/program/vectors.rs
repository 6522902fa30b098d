//! Writes both programs' layouts and the Rust client's default terms for the SDK's tests. See docs/testing.md.

use std::mem::offset_of;

use anchor_lang::prelude::Pubkey;
use anchor_lang::{AccountDeserialize, AccountSerialize};
use box_office::entry::{Door, Entrance, Pass};
use box_office::sales::Sale;
use box_office::sales::pricing::SaleTerms;
use lastcall::state::{MAX_NAME_BYTES, Market, Provider, TABLE_OFFSET, TableHeader};
use lastcall_client::defaults;
use lastcall_client::sales::NewEvent;
use lastcall_engine::{Book, Ladder, Lots, Order, Price, Roster, Tokens};
use lastcall_model::generated::check_input;
use serde_json::{Value, json};

const DISCRIMINATOR_BYTES: usize = 8;

#[test]
fn layouts_and_defaults_are_as_committed() {
    let mut file = json!({
        "offsets": offsets(),
        "sizes": sizes(),
        "terms": terms(),
        "events": ([1, 51, 50_000_000, u64::MAX].map(event)),
        "doorFees": defaults::DOOR_FEES.to_string(),
    });
    file.sort_all_objects();
    check_input("programs.json", &format!("{file:#}\n"));
}

/// Where Borsh puts an address, found by writing an account that is otherwise all zeros.
fn offset_in<Account: AccountSerialize + AccountDeserialize>(
    field: fn(&mut Account) -> &mut Pubkey,
) -> usize {
    let mut account = Account::try_deserialize_unchecked(&mut &[0; 1_024][..]).unwrap();
    let marker = [0xAB; 32];
    *field(&mut account) = Pubkey::new_from_array(marker);
    let mut bytes = Vec::new();
    account.try_serialize(&mut bytes).unwrap();
    bytes.windows(marker.len()).position(|window| window == marker).unwrap()
}

fn offsets() -> Value {
    json!({
        "market": {
            "version": DISCRIMINATOR_BYTES + offset_of!(Market, version),
            "creator": DISCRIMINATOR_BYTES + offset_of!(Market, creator),
            "state": DISCRIMINATOR_BYTES + offset_of!(Market, state),
        },
        "table": { "version": DISCRIMINATOR_BYTES + offset_of!(TableHeader, version), "head": TABLE_OFFSET },
        "provider": { "owner": DISCRIMINATOR_BYTES + offset_of!(Provider, owner) },
        "sale": { "organiser": offset_in(|sale: &mut Sale| &mut sale.organiser) },
        "entrance": {
            "organiser": offset_in(|entrance: &mut Entrance| &mut entrance.organiser),
            "tokenMint": offset_in(|entrance: &mut Entrance| &mut entrance.token_mint),
        },
        "pass": {
            "entrance": offset_in(|pass: &mut Pass| &mut pass.entrance),
            "holder": offset_in(|pass: &mut Pass| &mut pass.holder),
        },
        "door": { "entrance": offset_in(|door: &mut Door| &mut door.entrance) },
    })
}

/// The tables are as a market's first deposit leaves them, with one row spare.
fn sizes() -> Value {
    json!({
        "market": DISCRIMINATOR_BYTES + size_of::<Market>(),
        "provider": DISCRIMINATOR_BYTES + size_of::<Provider>(),
        "ladder": TABLE_OFFSET + Ladder::size(2),
        "roster": TABLE_OFFSET + Roster::size(2),
        "book": TABLE_OFFSET + Book::EMPTY_SIZE,
        "rank": Book::size(1) - Book::size(0) - size_of::<Order>(),
        "name": MAX_NAME_BYTES,
        "entrance": Entrance::SIZE,
        "pass": Pass::SIZE,
        "door": Door::SIZE,
    })
}

/// The terms of a market whose creator names only its retrieval, at time 0, and its reserve price.
fn terms() -> Value {
    let terms = defaults::terms(Tokens(1), 0, Price::ZERO);
    json!({
        "epoch": terms.epoch.to_string(),
        "expiry": terms.expiry.to_string(),
        "c": terms.c.0.to_string(),
        "cMin": terms.c_min.0.to_string(),
        "cMax": terms.c_max.0.to_string(),
        "cStep": terms.c_step.map(|step| step.to_string()),
        "guard": terms.guard,
        "feeBps": terms.fee_bps,
        "auction": terms.auction as u8,
        "minDeposit": terms.min_deposit.0.to_string(),
    })
}

/// An event that starts at time 0, and whose organiser names only its list price.
fn event(list: u64) -> Value {
    let event = NewEvent::new("Show", 0, Pubkey::default(), SaleTerms::new(Lots::ONE, Price(list)));
    json!({
        "list": list.to_string(),
        "lowest": event.sale.lowest.0.to_string(),
        "highest": event.sale.highest.0.to_string(),
        "reservePrice": event.reserve_price.0.to_string(),
        "retrieval": event.sales_close.to_string(),
        "ends": event.end().to_string(),
    })
}
