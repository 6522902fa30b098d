//! Every way to read what a door has scanned. A layout that swaps two letters leaves a text that looks like a code, so
//! only a signature can tell which reading is right.

use std::collections::BTreeSet;

use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};

use super::{ListedPass, PassCode, Unwelcome, scanned_text::ScannedText};

/// A code of the event, still to be judged, or the answer for a text that is none.
type Reading = Result<PassCode, Unwelcome>;

/// A scanned or typed text, at the door of one event. It needs no network.
#[derive(Clone, Debug)]
pub struct Scan {
    entrance: Pubkey,
    /// The likeliest reading comes first, and gives the answer if none is signed.
    readings: Vec<Reading>,
}

impl Scan {
    /// Takes what [`PassCode`] parses, and also a bad read in front of it, or the wrong keyboard layout.
    pub fn read(typed: &str, entrance: &Pubkey) -> Self {
        let readings =
            ScannedText::new(typed).map_or_else(|reason| vec![Err(reason)], |text| readings(&text, entrance));
        Self { entrance: *entrance, readings }
    }

    /// How the addresses of the holders that it may name begin. Only their passes matter to [`Self::identify`].
    pub fn holders(&self) -> BTreeSet<[u8; 4]> {
        self.readings.iter().flatten().map(|code| code.holder).collect()
    }

    /// As [`PassCode::identify`], for the reading that a pass's key has signed.
    pub fn identify<'a>(
        &self,
        passes: &'a [ListedPass],
        now: UnixTimestamp,
    ) -> Result<&'a ListedPass, Unwelcome> {
        let mut likeliest = None;
        for reading in &self.readings {
            match reading.and_then(|code| code.identify(&self.entrance, passes, now)) {
                signed @ (Ok(_) | Err(Unwelcome::Stale { .. })) => return signed,
                Err(reason) => likeliest = likeliest.or(Some(reason)),
            }
        }
        Err(likeliest.unwrap_or(Unwelcome::NotAPass))
    }
}

fn readings(text: &ScannedText, entrance: &Pubkey) -> Vec<Reading> {
    let mended = text.under_other_layouts().map(|mended| reading(&mended, entrance));
    let mut readings: Vec<_> = mended.filter(|it| matches!(it, Ok(_) | Err(Unwelcome::OtherEvent))).collect();
    let place = if text.fault() == Unwelcome::Mistyped { 0 } else { readings.len() };
    readings.insert(place, reading(text, entrance));
    readings
}

fn reading(text: &ScannedText, entrance: &Pubkey) -> Reading {
    let (ending, stands_alone) = text.ending();
    match PassCode::decode(&ending) {
        Some(code) if entrance.as_ref().starts_with(&code.entrance) => Ok(code),
        Some(_) if stands_alone => Err(Unwelcome::OtherEvent),
        _ => Err(text.fault()),
    }
}
