//! What a stranger can do. Each move is one ordinary instruction, or a choice not to crank.

use std::fmt;

use lastcall_engine::{ExitKind, ExitRequest, Exponent, FloorRequest, Lots, Price, Side};

use super::{FAIR_PRICE, exponent, in_units};

/// How many positions the stranger can hold at once. Its keys share one wallet.
pub(super) const KEYS: u8 = 3;

/// Amounts are cut down to what the stranger has.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    Trade {
        side: Side,
        lots: Lots,
    },
    /// Takes every lot that is better than this price.
    TradeTo(Price),
    /// If it `follows_spot`, its price is scaled by how far spot then is from the fair price.
    Order {
        side: Side,
        lots: Lots,
        price: Price,
        follows_spot: bool,
        seconds: Option<i64>,
    },
    Cancel(Side),
    /// `vote` is held to the market's range. `price` sets spot if there is no provider.
    Deposit {
        key: u8,
        lots: Lots,
        vote: Exponent,
        floor: Price,
        price: Price,
    },
    Vote {
        key: u8,
        vote: Exponent,
    },
    Floor {
        key: u8,
        request: FloorRequest,
    },
    Exit {
        key: u8,
        request: ExitRequest,
    },
    Stay {
        key: u8,
    },
    /// Nobody cranks until the next transaction, so the boundaries before it merge.
    Stall,
}

/// A move and its second. A sequence is in order of time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Timed {
    pub at: i64,
    pub action: Move,
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let units = |price: Price| in_units(price.0 as f64);
        let name = |side, buy, sell| if side == Side::Buy { buy } else { sell };
        match *self {
            Self::Trade { side, lots } => write!(f, "{} up to {}", name(side, "buys", "sells"), lots.0),
            Self::TradeTo(price) => write!(f, "trades to {}", units(price)),
            Self::Order { side, lots, price, follows_spot, seconds } => {
                let percent = 100.0 * price.0 as f64 / FAIR_PRICE as f64;
                let price =
                    if follows_spot { format!("{percent:.2}% of spot") } else { units(price).to_string() };
                write!(f, "{} {price} for up to {}", name(side, "bids", "asks"), lots.0)?;
                seconds.map_or(Ok(()), |seconds| write!(f, ", for {seconds} s"))
            }
            Self::Cancel(side) => write!(f, "cancels its {}", name(side, "bids", "asks")),
            Self::Deposit { key, lots, vote, floor, .. } => {
                let (vote, floor) = (exponent(vote), units(floor));
                write!(f, "key {key} deposits up to {}, vote {vote}, floor {floor}", lots.0)
            }
            Self::Vote { key, vote } => write!(f, "key {key} votes {}", exponent(vote)),
            Self::Floor { key, request: FloorRequest { floor, min_spot } } => {
                write!(f, "key {key} sets floor {}, min_spot {}", units(floor), units(min_spot))
            }
            Self::Exit { key, request: ExitRequest { kind, portion, min_spot } } => {
                let verb = if kind == ExitKind::Remove { "removes" } else { "liquidates" };
                write!(f, "key {key} {verb} {}%, min_spot {}", f64::from(portion) / 1e7, units(min_spot))
            }
            Self::Stay { key } => write!(f, "key {key} withdraws its exit"),
            Self::Stall => write!(f, "lets nobody crank"),
        }
    }
}
