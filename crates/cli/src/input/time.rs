//! Dates and durations.

use std::{str::FromStr, time::Duration};

use anyhow::{Context, Error, Result, bail, ensure};
use chrono::{DateTime, Datelike, Local, MappedLocalTime, NaiveDate, NaiveDateTime, NaiveTime, TimeZone};
use lastcall_client::check_seconds;
use lastcall_operator::digits;

/// A bare number from here on, which is 2001, is more likely a date than a duration without its unit.
const EARLIEST_UNIX_TIME: i64 = 1_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Time {
    /// Unix seconds.
    At(i64),
    /// Seconds from now by the chain's clock, which can be far from this machine's.
    In(i64),
}

impl Time {
    pub fn resolve(self, chain_now: i64) -> i64 {
        match self {
            Self::At(time) => time,
            Self::In(seconds) => chain_now.saturating_add(seconds),
        }
    }

    /// A duration, in whole seconds.
    pub fn parse_seconds(typed: &str) -> Result<i64> {
        let duration = parse_duration(typed)?;
        ensure!(duration.subsec_nanos() == 0, "the chain counts whole seconds");
        duration.as_secs().try_into().context("it is too long")
    }

    fn parse_in_zone(typed: &str, zone: &impl TimeZone) -> Result<Self> {
        let typed = &digits::to_ascii(typed);
        if let Some(seconds) = typed.strip_prefix('@') {
            return Ok(Self::At(check_seconds(unix_time(seconds).context("@ takes Unix seconds")?)?));
        }
        if let Some(time) = unix_time(typed).filter(|time| *time >= EARLIEST_UNIX_TIME) {
            bail!("a Unix time begins with @, as in @{}", check_seconds(time)?);
        }
        if !typed.contains(['-', '/', ':']) {
            return Self::parse_seconds(typed).map(Self::In);
        }
        if let Ok(date) = DateTime::parse_from_rfc2822(typed)
            && date.year() <= 9_999
        {
            return Ok(Self::At(date.timestamp()));
        }
        // chrono would read 01-02-03 as a day of the year 1.
        let has_full_year = typed.find('-') == Some(4) && !typed.starts_with(['0', '+']);
        let text = typed.to_uppercase().replace("UTC", "Z").replace("GMT", "Z");
        let text = text.replacen('T', " ", 1).replace(',', ".");
        for format in ["%F %T%.f", "%F %R", "%F"].into_iter().filter(|_| has_full_year) {
            if let Ok(date) = DateTime::parse_from_str(&text, &format!("{format} %#z")) {
                return Ok(Self::At(date.timestamp()));
            }
            let local = match format {
                "%F" => NaiveDate::parse_from_str(&text, format).map(|day| day.and_time(NaiveTime::MIN)),
                _ => NaiveDateTime::parse_from_str(&text, format),
            };
            match local.map(|local| zone.from_local_datetime(&local)) {
                Ok(MappedLocalTime::Single(date)) => return Ok(Self::At(date.timestamp())),
                Ok(_) => bail!("the clocks change then, so add the offset from UTC, such as +01:00"),
                Err(_) => {}
            }
        }
        bail!(
            "that date cannot be read: write one such as 2027-06-30T20:00+02:00 (year first, in four digits), or a duration such as 2h"
        )
    }
}

impl FromStr for Time {
    type Err = Error;

    /// Reads a date or a duration. A date without an offset is in this machine's time zone.
    fn from_str(typed: &str) -> Result<Self> {
        Self::parse_in_zone(typed, &Local)
    }
}

/// Reads a Unix time and drops any fraction, since the chain counts whole seconds.
fn unix_time(typed: &str) -> Option<i64> {
    let (whole, fraction) = typed.split_once('.').unwrap_or((typed, ""));
    whole.parse().ok().filter(|_| fraction.bytes().all(|byte| byte.is_ascii_digit()))
}

pub fn parse_duration(typed: &str) -> Result<Duration> {
    let mut units = typed.split(|character: char| !character.is_alphabetic());
    ensure!(!units.any(|unit| unit == "M"), "M is ambiguous: write m for minutes, or days as in 30d");
    let duration = humantime::parse_duration(&digits::to_ascii(typed))
        .ok()
        .context("write a duration with its unit, such as 90s, 15m, 2h or 1d12h")?;
    ensure!(!duration.is_zero(), "it must be longer than zero");
    Ok(duration)
}

#[cfg(test)]
mod tests {
    use chrono::FixedOffset;

    use super::*;

    /// 2027-06-30 18:00 UTC.
    const SHOW: i64 = 1_814_378_400;

    fn read(typed: &str) -> Result<i64, String> {
        let zone = FixedOffset::east_opt(2 * 3600).unwrap();
        Time::parse_in_zone(typed, &zone).map(|time| time.resolve(1_000)).map_err(|error| error.to_string())
    }

    #[test]
    fn durations_count_from_the_chains_clock() {
        assert_eq!(read("2h"), Ok(8_200));
        assert_eq!(read("۲h"), Ok(8_200));
        assert_eq!(read("1d 30m"), Ok(89_200));
    }

    #[test]
    fn dates_are_local_unless_they_say_otherwise() {
        for typed in [
            "2027-06-30T18:00:00Z",
            "2027-06-30T18:00Z",
            "2027-06-30 13:00 -05:00",
            "2027-06-30T20:00+02:00",
            "2027-06-30 20:00",
            "２０２７－０６－３０ ２０：００",
            "۲۰۲۷-۰۶-۳۰ ۲۰:۰۰",
            "2027-06-30T20:00:00",
            "@1814378400",
            "@1814378400.25",
            "2027-06-30T18:00:00.000Z",
            "2027-06-30t18:00:00.999999999z",
            "2027-06-30T20:00:00,000+0200",
            "2027-06-30 18:00:00.000000+00",
            "2027-06-30 20:00:00.000",
            "2027-06-30 18:00:00 UTC",
            "Wed, 30 Jun 2027 18:00:00 GMT",
            "\u{feff}2027-06-30T18:00:00Z\r\n",
        ] {
            assert_eq!(read(typed), Ok(SHOW), "{typed}");
        }
        assert_eq!(read("2027-06-30"), Ok(SHOW - 20 * 3600));
    }

    #[test]
    fn times_that_stand_for_never_are_read() {
        for never in [4_102_444_800, 253_402_300_799, (1 << 53) - 1, i64::MAX] {
            assert_eq!(read(&format!("@{never}")), Ok(never));
        }
    }

    #[test]
    fn unclear_times_are_refused() {
        for (typed, reason) in [
            ("90", "with its unit"),
            ("tomorrow", "with its unit"),
            ("5M", "ambiguous"),
            ("0s", "longer than zero"),
            ("500ms", "whole seconds"),
            ("01/02/2027", "year first"),
            ("01-02-03", "year first"),
            ("2027-02-30", "year first"),
            ("20277-06-30 20:00", "cannot be read"),
            ("0027-06-30", "cannot be read"),
            ("Wed, 30 Jun 20277 18:00:00 GMT", "cannot be read"),
            ("30 Jun 20277 18:00 GMT", "cannot be read"),
            ("20:00", "year first"),
            ("@1798111320000", "in milliseconds, and the chain counts seconds: use 1798111320"),
            ("@1798111320000.0", "in milliseconds"),
            ("1798111320000", "in milliseconds"),
            ("@1798111320000000", "in microseconds"),
            ("@1798111320000000000", "in nanoseconds"),
            ("1798111320", "as in @1798111320"),
            ("@1.2e9", "Unix seconds"),
        ] {
            let error = read(typed).unwrap_err();
            assert!(error.contains(reason), "{typed}: {error}");
        }
    }
}
