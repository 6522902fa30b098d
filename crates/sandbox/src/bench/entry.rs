//! What passes and doors cost.

use anyhow::{Result, ensure};
use box_office::entry::{ADMISSIONS_KEPT, Door, Entrance, Pass};
use lastcall_client::entry::{EntranceKeys, decode_pass};
use solana_sdk::rent::Rent;

use super::figures::Figures;
use super::stage::TERMS;
use crate::chain::{Chain, PLENTY, TokenProgram};
use crate::market::LocalMarket;

/// With the tickets on Token-2022, and a pass that remembers all the admissions that it can.
pub fn measure(figures: &mut Figures) -> Result<()> {
    let mut chain = Chain::try_start()?;
    chain.add_box_office()?;
    let (cash, tickets) =
        (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(TokenProgram::Token2022, 0));
    chain.set_supply(tickets, PLENTY);
    let mut market = LocalMarket::create_invited(&chain, cash, tickets, TERMS)?;
    let (keys, fan, door) =
        (EntranceKeys::derive(box_office::ID, &market.keys), market.person("fan"), chain.new_wallet());
    let (pass, ends, kept) = (keys.pass(&fan.owner), TERMS.expiry + 1, u32::from(ADMISSIONS_KEPT));
    chain.send(&[keys.open(ends), keys.appoint_door(door, "North gate")])?;

    let redeem = keys.redeem(fan.owner, fan.owner, fan.token_account, kept + 2, fan.owner);
    figures.add("redeem", chain.send(&[redeem])?.compute_units, 20_000);
    for seen in 0..kept {
        chain.send(&[keys.admit(door, pass, seen, 1, seen)])?;
    }
    figures.add("admit", chain.send(&[keys.admit(door, pass, kept, 1, kept)])?.compute_units, 10_000);
    let late = keys.record_admission(door, pass, kept + 1, 1, chain.now());
    figures.add("record_admission", chain.send(&[late])?.compute_units, 10_000);
    ensure!(decode_pass(&chain.data(pass))?.seats_left() == 0, "not every seat was admitted");
    let restore = keys.restore_seats(&door, pass, kept + 2, decode_pass(&chain.data(pass))?.revision);
    figures.add("restore_seats", chain.send(&[restore])?.compute_units, 10_000);
    chain.set_time(ends);
    let handed_over = keys.record_handover(&door, pass, kept + 2, 1, chain.now());
    figures.add("record_handover", chain.send(&[handed_over])?.compute_units, 10_000);
    figures.add("close_pass", chain.send(&[keys.close_pass(pass, fan.owner)])?.compute_units, 6_000);

    for (key, size) in [
        ("entrance_rent_lamports", Entrance::SIZE),
        ("pass_rent_lamports", Pass::SIZE),
        ("door_rent_lamports", Door::SIZE),
    ] {
        figures.note(key, Rent::default().minimum_balance(size));
    }
    Ok(())
}
