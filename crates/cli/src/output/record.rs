//! Named values in order: a JSON object, or labelled lines and tables.

use std::fmt::{self, Display};

use serde::{Serialize, Serializer, ser::SerializeMap};
use solana_sdk::{pubkey::Pubkey, signature::Signature};

use super::{Amount, Date, Decimal, safe};

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Value {
    Absent,
    Flag(bool),
    /// The only JSON number, and too narrow for an amount.
    Count(u32),
    Text(String),
    #[serde(serialize_with = "exactly")]
    Amount(Amount),
    Record(Record),
    List(Vec<Record>),
}

#[derive(Clone, Debug)]
struct Field {
    key: &'static str,
    value: Value,
    remark: Option<String>,
    is_in_text: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Record(Vec<Field>);

impl Record {
    pub fn new() -> Self {
        Self::default()
    }

    /// `key` is the JSON field, and also makes the label.
    pub fn with(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.0.push(Field { key, value: value.into(), remark: None, is_in_text: true });
        self
    }

    /// A field for JSON alone, which would crowd the text.
    pub fn detail(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.0.push(Field { key, value: value.into(), remark: None, is_in_text: false });
        self
    }

    /// Explains the last field, in text alone.
    pub fn remark(self, remark: impl Display) -> Self {
        self.optional_remark(Some(remark))
    }

    pub fn optional_remark(mut self, remark: Option<impl Display>) -> Self {
        if let Some(field) = self.0.last_mut() {
            field.remark = remark.map(|remark| remark.to_string());
        }
        self
    }

    /// A date, and how far it is from `now`.
    pub fn date(self, key: &'static str, date: impl Into<Option<i64>>, now: i64) -> Self {
        let date = date.into().map(Date);
        self.with(key, date).optional_remark(date.map(|date| date.distance_from(now)))
    }

    pub fn and(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    fn shown(&self) -> impl Iterator<Item = &Field> {
        self.0.iter().filter(|field| field.is_in_text)
    }

    fn lines(&self, indent: &str) -> Vec<Vec<String>> {
        let mut lines = Vec::new();
        for field in self.shown() {
            let label = format!("{indent}{}:", field.label());
            match &field.value {
                Value::Absent => {}
                Value::List(rows) if !rows.is_empty() => {}
                Value::Record(inner) => {
                    lines.push(vec![label]);
                    lines.extend(inner.lines(&format!("{indent}  ")));
                }
                _ => lines.push(vec![label, field.text()]),
            }
        }
        lines
    }
}

impl Field {
    fn label(&self) -> String {
        let (first, rest) = self.key.split_at(1);
        // The exponent is a small c everywhere.
        let is_exponent = self.key == "c" || self.key.starts_with("c_");
        if is_exponent { self.key.to_owned() } else { first.to_uppercase() + &rest.replace('_', " ") }
    }

    /// Every value passes through here, so none can carry a control code.
    fn text(&self) -> String {
        let value = match &self.value {
            Value::Flag(flag) => if *flag { "yes" } else { "no" }.to_owned(),
            Value::Count(count) => count.to_string(),
            Value::Text(text) => text.clone(),
            Value::Amount(amount) => amount.to_string(),
            Value::List(_) => "none".to_owned(),
            Value::Absent | Value::Record(_) => "-".to_owned(),
        };
        safe::line(&self.remark.iter().fold(value, |value, remark| format!("{value} ({remark})")))
    }
}

impl Display for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut blocks = vec![columns(&self.lines(""))];
        for field in self.shown() {
            if let Value::List(rows) = &field.value
                && let Some(first) = rows.first()
            {
                let mut table = vec![first.shown().map(Field::label).collect()];
                table.extend(rows.iter().map(|row| row.shown().map(Field::text).collect()));
                blocks.push(format!("{}:\n{}", field.label(), columns(&table)));
            }
        }
        blocks.retain(|block| !block.is_empty());
        formatter.write_str(&blocks.join("\n"))
    }
}

/// The last column is not padded, so it is the place for names, whose width and direction are anyone's guess.
fn columns(rows: &[Vec<String>]) -> String {
    let rows: Vec<_> = rows.iter().filter_map(|row| row.split_last()).collect();
    let width = |column: usize| rows.iter().filter_map(|(_, cells)| cells.get(column)).map(String::len).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let mut text = String::new();
    for (last, cells) in rows {
        text.extend(cells.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")));
        text.extend([last, "\n"]);
    }
    text
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for Field { key, value, .. } in &self.0 {
            map.serialize_entry(key, value)?;
            if let Value::Amount(Amount { in_wallet: Some(shown), .. }) = value {
                map.serialize_entry(&format!("{key}_in_wallet"), shown)?;
            }
        }
        map.end()
    }
}

fn exactly<S: Serializer>(amount: &Amount, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&amount.exact)
}

macro_rules! values {
    ($variant:ident($convert:expr): $($source:ty),+) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant($convert(value))
            }
        }
    )+};
}

fn text(value: impl Display) -> String {
    value.to_string()
}

values!(Text(text): &str, String, u64, Decimal, Date, Pubkey, Signature);
values!(Amount(Into::into): Amount);
values!(Flag(Into::into): bool);
values!(Count(Into::into): u8, u32);
values!(Record(Into::into): Record);
values!(List(Into::into): Vec<Record>);

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Absent, Into::into)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Record {
        let row = |id: u64, name| Record::new().with("id", id).with("till", None::<Date>).with("name", name);
        Record::new()
            .with("best_bid", Decimal::new(1_500u64, 3u8))
            .remark("per lot")
            .with("spot", None::<Decimal>)
            .detail("slot", 7u32)
            .with("exit", Record::new().with("whole", true))
            .with("asks", Vec::new())
            .with("bids", vec![row(1, "a\nb"), row((1 << 53) + 1, "c")])
    }

    #[test]
    fn text_is_labelled_lines_and_then_tables() {
        let expected = "\
Best bid:  1.5 (per lot)
Exit:
  Whole:   yes
Asks:      none

Bids:
Id                Till  Name
1                 -     a\\nb
9007199254740993  -     c
";
        assert_eq!(sample().to_string(), expected);
    }

    #[test]
    fn json_has_every_field_and_no_large_number() {
        assert_eq!(
            serde_json::to_string(&sample()).unwrap(),
            r#"{"best_bid":"1.5","spot":null,"slot":7,"exit":{"whole":true},"asks":[],"bids":[{"id":"1","till":null,"name":"a\nb"},{"id":"9007199254740993","till":null,"name":"c"}]}"#
        );
    }
}
