//! Amounts, dates and kinds of pool, written so that they can be typed back in.

use std::{fmt, time::Duration};

use chrono::{DateTime, SecondsFormat};
pub use lastcall_client::Decimal;
use lastcall_client::{UiScale, engine::PoolKind};

/// An amount of a mint, with a wallet's figure for it if the mint is scaled or bears interest.
#[derive(Clone, Debug)]
pub struct Amount {
    pub exact: Decimal,
    pub in_wallet: Option<String>,
}

impl Amount {
    pub fn new(exact: Decimal, scale: Option<UiScale>) -> Self {
        Self { exact, in_wallet: scale.and_then(|scale| scale.shown(exact)) }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.in_wallet {
            Some(shown) if *shown != self.exact.to_string() => {
                write!(formatter, "{} [{shown} in a wallet]", self.exact)
            }
            _ => self.exact.fmt(formatter),
        }
    }
}

/// Unix seconds, shown in RFC 3339 and UTC.
#[derive(Clone, Copy, Debug)]
pub struct Date(pub i64);

impl Date {
    /// "in 2h 5m", "3d ago".
    pub fn distance_from(self, now: i64) -> String {
        let distance = span(self.0.abs_diff(now));
        if self.0 >= now { format!("in {distance}") } else { format!("{distance} ago") }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match DateTime::from_timestamp(self.0, 0) {
            Some(date) => formatter.write_str(&date.to_rfc3339_opts(SecondsFormat::Secs, true)),
            None => write!(formatter, "@{}", self.0),
        }
    }
}

/// "2h 5m", "40d 1h". Days are the largest unit, since months differ.
pub fn span(seconds: u64) -> String {
    let rest = humantime::format_duration(Duration::from_secs(seconds % 86_400));
    match (seconds / 86_400, seconds % 86_400) {
        (0, _) => rest.to_string(),
        (days, 0) => format!("{days}d"),
        (days, _) => format!("{days}d {rest}"),
    }
}

pub fn pool_name(kind: PoolKind) -> &'static str {
    match kind {
        PoolKind::Invited => "invited",
        PoolKind::Fixed => "fixed",
        PoolKind::Open => "open",
    }
}

#[cfg(test)]
mod tests {
    use lastcall_operator::number::Number;

    use super::*;

    #[test]
    fn every_printed_amount_can_be_typed_back() {
        for decimals in [0, 1, 2, 3, 6, 9, 30u8] {
            for atoms in [0, 1, 10, 1_000, 1_375, 1_500, 1_375_000, (1 << 53) + 1, u64::MAX] {
                let printed = Decimal::new(atoms, decimals).to_string();
                assert_eq!(printed.parse::<Number>().unwrap().atoms(decimals, "it").unwrap(), atoms);
            }
        }
    }

    #[test]
    fn dates_say_how_far_off_they_are() {
        assert_eq!(Date(7_500).to_string(), "1970-01-01T02:05:00Z");
        assert_eq!(Date(7_500).distance_from(0), "in 2h 5m");
        assert_eq!(Date(0).distance_from(40 * 86_400), "40d ago");
    }
}
