//! Decimal numbers, read exactly. One that two people would read differently is refused.

use std::{fmt, str::FromStr};

use anyhow::{Context, Error, Result, bail, ensure};

use crate::{digits, echo, text};

/// The characters of the longest number, with room for every decimal that a mint can have.
const LONGEST_NUMBER: usize = 300;

/// A number as it was typed, before the decimals of its unit are known.
#[derive(Clone, Debug)]
pub struct Number {
    typed: String,
    whole: String,
    fraction: String,
    /// "1.375" is over a thousand in much of the world.
    point_may_group: bool,
}

impl Number {
    /// The number times `10^decimals`. `unit` names what has that many decimals.
    pub fn atoms(&self, decimals: u8, unit: &str) -> Result<u64> {
        if self.point_may_group && decimals < 3 {
            return Err(ambiguous(&self.typed, &self.whole, &self.fraction));
        }
        let fraction = self.fraction.trim_end_matches('0');
        let width = usize::from(decimals);
        match decimals {
            _ if fraction.len() <= width => {}
            0 => bail!("{self} is not a whole number, and {unit} has no decimals"),
            _ => bail!("{self} is too precise: {unit} has {decimals} decimals"),
        }
        format!("0{}{fraction:0<width$}", self.whole)
            .parse()
            .ok()
            .with_context(|| format!("{self} is too large"))
    }

    /// The number in billionths, as `c`, votes and `c_step` are kept.
    pub fn billionths(&self) -> Result<u64> {
        self.atoms(9, "an exponent")
    }

    pub fn seats(&self) -> Result<u32> {
        u32::try_from(self.atoms(0, "a count of seats")?).ok().context("that is too many seats")
    }

    pub fn lamports(&self) -> Result<u64> {
        self.atoms(9, "SOL")
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        ensure!(
            typed.chars().count() <= LONGEST_NUMBER,
            "it is too long: a number has at most {LONGEST_NUMBER} characters"
        );
        ensure!(!digits::mixes_scripts(typed), "it mixes scripts: use the digits of one");
        let typed = &digits::to_ascii(typed);
        ensure!(!typed.starts_with('-'), "it cannot be negative");
        ensure!(
            typed.contains(|character: char| character.is_ascii_digit())
                && typed.chars().all(|character| character.is_ascii_digit() || ".,_ '".contains(character)),
            "write a plain number, such as 12 or 12.5"
        );
        // The last mark is the decimal one, unless it is repeated and so groups thousands.
        let mark = typed.chars().rfind(|character| ".,".contains(*character));
        let mark = mark.filter(|mark| typed.matches(*mark).count() == 1);
        let (grouped, fraction) = mark.and_then(|mark| typed.split_once(mark)).unwrap_or((typed, ""));
        let whole = ungrouped(grouped)
            .filter(|_| fraction.bytes().all(|byte| byte.is_ascii_digit()))
            .context("its separators do not mark thousands: write it without them, such as 1234.5")?;

        let may_group = fraction.len() == 3 && whole == grouped && !whole.trim_start_matches('0').is_empty();
        let point_may_group = may_group && mark == Some('.') && whole.len() <= 3;
        // The command prints no trailing zero, so what it prints can be typed back.
        if (may_group && mark == Some(',')) || (point_may_group && fraction.ends_with('0')) {
            return Err(ambiguous(typed, &whole, fraction));
        }
        Ok(Self { typed: typed.to_owned(), whole, fraction: fraction.to_owned(), point_may_group })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&echo::clipped(&self.typed))
    }
}

/// The digits alone, if one kind of separator parts them into thousands.
fn ungrouped(text: &str) -> Option<String> {
    let Some(separator) = text.chars().find(|character| !character.is_ascii_digit()) else {
        return Some(text.to_owned());
    };
    let groups: Vec<&str> = text.split(separator).collect();
    let digits = groups.concat();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !text.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    (is_grouped && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

fn ambiguous(typed: &str, whole: &str, fraction: &str) -> Error {
    let small = format!("{whole}.{fraction}");
    let small = small.trim_end_matches('0').trim_end_matches('.');
    let [typed, large, small] = [typed, &format!("{whole}{fraction}"), small].map(echo::clipped);
    anyhow::anyhow!("{typed} is ambiguous: it could mean {large} or {small}. Write one of those")
}

/// Tokens to part with.
#[derive(Clone, Debug)]
pub enum Quantity {
    All,
    Exactly(Number),
}

impl Quantity {
    /// Where `all` has no meaning.
    pub fn number(&self) -> Result<&Number> {
        let Self::Exactly(number) = self else { bail!("`all` is only for selling: write a number") };
        Ok(number)
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        let is_all = text::visible(typed).eq_ignore_ascii_case("all");
        if is_all { Ok(Self::All) } else { typed.parse().map(Self::Exactly) }
    }
}

/// "0.5" or "0.5%", from 0 to 100.
#[derive(Clone, Debug)]
pub struct Percent(Number);

impl Percent {
    pub fn basis_points(&self) -> Result<u16> {
        Ok(self.0.atoms(2, "this percentage")?.try_into()?)
    }

    pub fn billionths(&self) -> Result<u32> {
        Ok(self.0.atoms(7, "a percentage")?.try_into()?)
    }
}

impl FromStr for Percent {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        let number: Number = text::visible(typed).strip_suffix(['%', '％', '٪']).unwrap_or(typed).parse()?;
        ensure!(number.atoms(7, "a percentage")? <= 1_000_000_000, "a percentage is at most 100");
        Ok(Self(number))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    fn read(typed: &str, decimals: u8) -> Result<u64, String> {
        let atoms = typed.parse().and_then(|number: Number| number.atoms(decimals, "the token"));
        atoms.map_err(|error| error.to_string())
    }

    /// The SDK's tests read the same table.
    #[test]
    fn reads_what_can_mean_only_one_thing_and_refuses_the_rest_with_the_reason() {
        let table = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/inputs/amounts.json");
        let rows: Vec<Value> = serde_json::from_slice(&std::fs::read(table).unwrap()).unwrap();
        for row in rows {
            let outcome = read(row["typed"].as_str().unwrap(), row["decimals"].as_u64().unwrap() as u8);
            match (row.get("cli").unwrap_or(&row["is"]).as_str().unwrap(), outcome) {
                (expected, Ok(atoms)) => assert_eq!(atoms.to_string(), expected, "{row}"),
                (expected, Err(error)) => assert!(error.contains(wording(expected)), "{row}: {error}"),
            }
        }
    }

    fn wording(reason: &str) -> &'static str {
        match reason {
            "ambiguous" => "is ambiguous",
            "not whole" => "the token has no decimals",
            "too precise" => "is too precise",
            "too large" => "too large",
            "too long" => "too long",
            "mixed scripts" => "mixes scripts",
            "negative" => "negative",
            "misgrouped" => "do not mark thousands",
            "not a number" | "empty" => "plain number",
            atoms => panic!("{atoms} was refused"),
        }
    }

    #[test]
    fn an_ambiguous_number_gets_both_its_readings() {
        for (typed, decimals, readings) in
            [("10,000", 0, "10000 or 10."), ("1.250", 6, "1250 or 1.25."), ("1.375", 2, "1375 or 1.375.")]
        {
            let error = read(typed, decimals).unwrap_err();
            assert!(error.contains(&format!("could mean {readings}")), "{typed}: {error}");
        }
    }

    #[test]
    fn reads_percentages() {
        let percent = |typed: &str| typed.parse::<Percent>();
        assert_eq!(percent("0.3%").unwrap().basis_points().unwrap(), 30);
        assert_eq!(percent("100").unwrap().billionths().unwrap(), 1_000_000_000);
        assert!(percent("0.001").unwrap().basis_points().is_err());
        assert_eq!(percent("۰٫۳٪").unwrap().basis_points().unwrap(), 30);
        assert!(percent("100.1").is_err());
    }
}
