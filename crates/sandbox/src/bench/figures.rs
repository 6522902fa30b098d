//! The benchmark's results: as a table, as JSON, and against the committed ones.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::text;

const HEADER: &str = "| Key | Measured |\n|---|--:|";
const ALLOWED_RISE_PERCENT: u64 = 2;

struct Figure {
    key: &'static str,
    value: u64,
    /// A figure without a limit is for information, and is left out of the JSON.
    limit: Option<u64>,
}

pub struct Figures {
    all: Vec<Figure>,
    pub inputs: Option<PathBuf>,
}

impl Figures {
    pub fn new(inputs: Option<PathBuf>) -> Self {
        Self { all: Vec::new(), inputs }
    }

    pub fn add(&mut self, key: &'static str, value: u64, limit: u64) {
        self.all.push(Figure { key, value, limit: Some(limit) });
    }

    pub fn note(&mut self, key: &'static str, value: u64) {
        self.all.push(Figure { key, value, limit: None });
    }

    pub fn json(&self) -> String {
        let limited = self.all.iter().filter(|figure| figure.limit.is_some());
        serde_json::Value::from_iter(limited.map(|figure| (figure.key, figure.value))).to_string()
    }

    pub fn table(&self) -> String {
        let row = |key: &str, value: &str, limit: &str| format!("{key:<28}{value:>16}{limit:>14}");
        let rows = self.in_order().map(|(key, value, limit)| row(key, &value, &limit));
        [row("", "measured", "limit")].into_iter().chain(rows).collect::<Vec<_>>().join("\n")
    }

    /// `page` with its table replaced.
    pub fn written_into(&self, page: &str) -> Result<String> {
        let (before, rest) = page.split_once(HEADER).context("the page has no table of figures")?;
        let after = rest.split_once("\n\n").map_or("", |(_, after)| after);
        let rows: String =
            self.in_order().map(|(key, value, _)| format!("| `{key}` | {value} |\n")).collect();
        Ok(format!("{before}{HEADER}\n{rows}\n{after}"))
    }

    pub fn over_their_limits(&self) -> Vec<String> {
        let over = self.all.iter().filter(|figure| figure.limit.is_some_and(|limit| figure.value > limit));
        over.map(|Figure { key, value, .. }| format!("{key} is {value}, over its limit")).collect()
    }

    /// Each figure that has risen too far above the one in `page`.
    pub fn risen_since(&self, page: &str) -> Vec<String> {
        let fault = |&Figure { key, value, .. }: &Figure| match committed(page, key) {
            None => Some(format!("{key} has no committed figure: run ./run bench --update")),
            Some(before) if value * 100 > before * (100 + ALLOWED_RISE_PERCENT) => {
                Some(format!("{key} rose from {before} to {value}, more than {ALLOWED_RISE_PERCENT}%"))
            }
            Some(_) => None,
        };
        self.all.iter().filter_map(fault).collect()
    }

    fn in_order(&self) -> impl Iterator<Item = (&str, String, String)> {
        let (limited, notes): (Vec<_>, Vec<_>) = self.all.iter().partition(|figure| figure.limit.is_some());
        let grouped = |number: u64| text::grouped(&number.to_string());
        let cells = move |figure: &Figure| {
            (figure.key, grouped(figure.value), figure.limit.map(grouped).unwrap_or_default())
        };
        limited.into_iter().chain(notes).map(cells)
    }
}

/// The compiler whose figures `page` holds.
pub fn recorded_compiler(page: &str) -> Result<&str> {
    let named = page.split_once("Compiled by `").and_then(|(_, rest)| rest.split('`').next());
    named.context("the page does not name its compiler")
}

fn committed(page: &str, key: &str) -> Option<u64> {
    let (_, row) = page.split_once(HEADER)?.1.split_once(&format!("| `{key}` |"))?;
    row.split('|').next()?.trim().replace(',', "").parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn buy(value: u64) -> Figures {
        let mut figures = Figures::new(None);
        figures.add("buy", value, 9_000);
        figures
    }

    #[test]
    fn a_rise_of_more_than_two_percent_fails() {
        let page = buy(5_000).written_into(&format!("Intro\n\n{HEADER}\n\nMethod\n")).unwrap();
        assert_eq!(page, format!("Intro\n\n{HEADER}\n| `buy` | 5,000 |\n\nMethod\n"));
        assert!(buy(5_100).risen_since(&page).is_empty());
        assert_eq!(buy(5_101).risen_since(&page), ["buy rose from 5000 to 5101, more than 2%"]);
    }

    #[test]
    fn a_figure_over_its_limit_or_not_committed_fails() {
        assert!(buy(9_000).over_their_limits().is_empty());
        assert_eq!(buy(9_001).over_their_limits(), ["buy is 9001, over its limit"]);
        assert_eq!(buy(1).risen_since(HEADER).len(), 1);
    }
}
