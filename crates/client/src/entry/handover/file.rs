//! The file in which a door gives the organiser the admissions that it could not send.

use std::str::FromStr;

use serde_json::Value;
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};

const FORMAT: u64 = 1;

/// A door's handover file, which holds no secret. [`HandoverPlan`](super::HandoverPlan) says which of it is still to
/// be recorded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Handover {
    pub entrance: Pubkey,
    /// The door's key, and not its account.
    pub door: Pubkey,
    pub admissions: Vec<UnsentAdmission>,
}

/// People whom a door has let in, without the chain's knowing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnsentAdmission {
    pub pass: Pubkey,
    pub id: u32,
    pub seats: u32,
    pub time: UnixTimestamp,
}

/// Why a text is not a usable handover. No message repeats the text, which may be a key that was given by mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadHandover {
    #[error("a handover has at most {} bytes", Handover::MAX_BYTES)]
    TooLarge,
    #[error("a handover has at most {} admissions, and this one has {}", Handover::MAX_ADMISSIONS, .0)]
    TooManyAdmissions(usize),
    #[error("the handover is cut short: ask the door's staff for all of it")]
    CutShort,
    #[error("it is not a door's handover")]
    NotAHandover,
    #[error("the handover has format {0}, and this version of Lastcall reads only format {FORMAT}")]
    UnknownFormat(u64),
    #[error("the handover is damaged: its `{0}` cannot be read")]
    BadField(&'static str),
    /// One admission cannot be read. `number` counts from 1.
    #[error("the handover is damaged: the `{field}` of admission {number} cannot be read")]
    BadAdmission { number: usize, field: &'static str },
}

impl Handover {
    pub const MAX_BYTES: usize = 2_000_000;
    pub const MAX_ADMISSIONS: usize = 10_000;
}

impl FromStr for Handover {
    type Err = BadHandover;

    /// Reads the file's JSON, also with a byte-order mark or white space around it.
    fn from_str(text: &str) -> Result<Self, BadHandover> {
        if text.len() > Self::MAX_BYTES {
            return Err(BadHandover::TooLarge);
        }
        let text = text.trim_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
        let file: Value = serde_json::from_str(text).map_err(|error| {
            let is_cut_short = error.is_eof() && text.starts_with('{');
            if is_cut_short { BadHandover::CutShort } else { BadHandover::NotAHandover }
        })?;
        match file["format"].as_u64().ok_or(BadHandover::NotAHandover)? {
            FORMAT => {}
            other => return Err(BadHandover::UnknownFormat(other)),
        }
        let rows = file["admissions"].as_array().ok_or(BadHandover::BadField("admissions"))?;
        if rows.len() > Self::MAX_ADMISSIONS {
            return Err(BadHandover::TooManyAdmissions(rows.len()));
        }
        let admissions = rows
            .iter()
            .zip(1..)
            .map(|(row, number)| admission(row).map_err(|field| BadHandover::BadAdmission { number, field }));
        Ok(Self {
            entrance: address(&file, "entrance").map_err(BadHandover::BadField)?,
            door: address(&file, "door").map_err(BadHandover::BadField)?,
            admissions: admissions.collect::<Result<_, _>>()?,
        })
    }
}

/// A field's value, or else the name of the field that cannot be read.
type Field<T> = Result<T, &'static str>;

fn admission(row: &Value) -> Field<UnsentAdmission> {
    Ok(UnsentAdmission {
        pass: address(row, "pass")?,
        id: integer(row, "id")?,
        seats: integer(row, "seats")?,
        time: integer(row, "time")?,
    })
}

fn address(object: &Value, field: &'static str) -> Field<Pubkey> {
    object[field].as_str().and_then(|text| text.parse().ok()).ok_or(field)
}

fn integer<T: TryFrom<u64>>(object: &Value, field: &'static str) -> Field<T> {
    object[field].as_u64().and_then(|number| number.try_into().ok()).ok_or(field)
}
