//! What-if files: a market's parameters and the steps of its life. See docs/replay.md.
//!
//! The reader refuses what cannot be put to the program, such as a fraction of a lot. Whether a step
//! is allowed is for the program to say.

mod decimal;
mod error;
mod fields;
mod json;
mod pasted;
mod schema;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use lastcall_engine::{AuctionKind, Exponent, Lots, Price, Terms, Tokens};
use lastcall_operator::text;

pub use error::{FileError, Position};

/// The largest file that is read: 16 MiB, some 200,000 steps.
pub const MAX_FILE_BYTES: usize = 16 << 20;
/// The decimals of an exponent.
pub const BILLIONTHS: u8 = 9;
/// A percentage with seven decimals is a portion in billionths.
pub const PERCENT_DECIMALS: u8 = 7;
pub const WHOLE_POSITION: u64 = 1_000_000_000;

/// Cash is in atoms, prices in atoms per lot, exponents in billionths, and times in seconds from the start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WhatIf {
    pub about: Option<String>,
    pub market: Parameters,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameters {
    pub cash_decimals: u8,
    pub token_decimals: u8,
    pub fee_bps: u16,
    pub c: u64,
    pub c_min: u64,
    pub c_max: u64,
    pub c_step: Option<u64>,
    pub guard: bool,
    /// 0 in an invited pool, which has none.
    pub epoch: u32,
    pub retrieval: u32,
    pub expiry: u32,
    pub reserve_price: u64,
    pub auction: AuctionKind,
}

impl Parameters {
    pub fn is_invited(&self) -> bool {
        self.epoch == 0
    }

    /// For a market that starts at the Unix time `start`.
    pub fn terms(&self, start: i64) -> Terms {
        Terms {
            lot_size: Tokens(10u64.pow(self.token_decimals.into())),
            epoch: self.epoch.into(),
            retrieval: start + i64::from(self.retrieval),
            expiry: start + i64::from(self.expiry),
            c: Exponent(self.c),
            c_min: Exponent(self.c_min),
            c_max: Exponent(self.c_max),
            c_step: self.c_step,
            guard: self.guard,
            fee_bps: self.fee_bps,
            reserve_price: Price(self.reserve_price),
            auction: self.auction,
            min_deposit: Lots::ONE,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub about: Option<String>,
    pub event: Event,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Act { who: String, action: Action },
    Wait { until: u32 },
}

/// A `portion` is in billionths of the position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Deposit {
        lots: u64,
        max_cash: u64,
        vote: Option<u64>,
        floor: Option<u64>,
    },
    Buy {
        lots: u64,
        limit: Option<u64>,
    },
    Sell {
        lots: u64,
        limit: Option<u64>,
    },
    Spend {
        cash: u64,
    },
    Bid {
        lots: u64,
        price: u64,
        label: Option<String>,
    },
    Ask {
        lots: u64,
        price: u64,
        label: Option<String>,
    },
    Cancel {
        label: String,
    },
    Vote {
        c: u64,
    },
    Floor {
        price: u64,
        min_spot: Option<u64>,
    },
    Remove {
        portion: u64,
    },
    Liquidate {
        portion: u64,
        min_spot: Option<u64>,
    },
    Stay,
    AskToAuction {
        lots: u64,
        price: u64,
        label: Option<String>,
    },
    /// The market's creator invites whoever the step names.
    Invite,
    /// Opens a sale in the box office. A limit that is left out has its default.
    Sale {
        lots: u64,
        price: u64,
        lowest: Option<u64>,
        highest: Option<u64>,
    },
}

impl WhatIf {
    pub fn parse(bytes: &[u8]) -> Result<Self, FileError> {
        if bytes.len() > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 20;
            return Err(FileError::new(format!("the file is larger than the limit of {limit} MiB")));
        }
        let text = pasted::tidy(&text::decode(bytes)?)?;
        schema::what_if(&json::parse(&text)?)
    }

    /// Stops reading at the size limit, so an endless file is refused too.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| FileError::new(format!("cannot read the file: {cause}")))?;
        Self::parse(&bytes)
    }
}
