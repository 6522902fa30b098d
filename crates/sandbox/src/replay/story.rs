//! A report as text for a terminal.

use std::fmt::Display;

use super::phrases::{Phrases, name, names};
use super::report::sold;
use super::{Close, Effects, Report, Season, Wallet};
use crate::text::{decimal, duration, grouped, money, printable, wrapped};
use crate::whatif::{Event, Parameters, WhatIf};

const PAGE_WIDTH: usize = 100;

/// One line of the story.
enum Line {
    Prose(String),
    Entry { time: Option<u32>, spot: String, text: String },
}

impl Season {
    pub fn to_story(&self, title: &str, what_if: &WhatIf) -> String {
        tell(title, what_if, &self.report, &self.best_asks)
    }
}

pub fn to_story(title: &str, what_if: &WhatIf, report: &Report) -> String {
    tell(title, what_if, report, &[])
}

fn tell(title: &str, what_if: &WhatIf, report: &Report, best_asks: &[Option<u64>]) -> String {
    let mut story = Story { phrases: Phrases(&what_if.market), lines: Vec::new() };
    let mut last_ask = None;
    for (index, (step, result)) in what_if.steps.iter().zip(&report.steps).enumerate() {
        let (spot, ask) =
            (result.pool.as_ref().map(|pool| pool.spot), best_asks.get(index).copied().flatten());
        story.lines.extend(step.about.clone().map(Line::Prose));
        if let Event::Act { who, action } = &step.event {
            let text = match &result.outcome {
                Ok(moved) => story.phrases.done(action, *moved),
                Err(_) => story.phrases.refused(action),
            };
            story.entry(result.time, spot, format!("{} {text}", name(who)));
        } else if let Some(price) = ask.filter(|_| ask != last_ask) {
            story.entry(result.time, spot, story.phrases.new_price(price));
        }
        last_ask = ask;
        if let Err(cause) = &result.outcome {
            story.consequence(cause);
        }
        story.effects(&result.effects);
    }
    story.effects(&report.ending);

    let mut page = vec![printable(title)];
    page.extend(wrapped(what_if.about.as_deref().unwrap_or_default(), PAGE_WIDTH));
    page.extend(wrapped(&story.phrases.market(), PAGE_WIDTH));
    page.extend(story.columns());
    page.push("\nWho got what, read from their token accounts:\n".to_owned());
    page.extend(wallet_table(&what_if.market, &report.wallets));
    page.join("\n") + "\n"
}

struct Story<'a> {
    phrases: Phrases<'a>,
    lines: Vec<Line>,
}

impl Story<'_> {
    fn entry(&mut self, time: u32, spot: Option<i128>, text: String) {
        self.lines.push(Line::Entry { time: Some(time), spot: self.phrases.spot(spot), text });
    }

    fn consequence(&mut self, text: impl Display) {
        self.lines.push(Line::Entry { time: None, spot: String::new(), text: format!("  → {text}") });
    }

    fn effects(&mut self, effects: &Effects) {
        if let Some(boundary) = &effects.boundary {
            self.entry(boundary.time, boundary.spot, self.phrases.boundary(boundary));
        }
        for (change, who) in
            [("left", &effects.left), ("frozen", &effects.froze), ("thawed", &effects.thawed)]
        {
            if !who.is_empty() {
                self.consequence(format!("{change}: {}", names(who)));
            }
        }
        for fill in &effects.fills {
            self.consequence(self.phrases.fill(fill));
        }
        if let Some(close) = &effects.close {
            self.close(close);
        }
    }

    fn close(&mut self, close: &Close) {
        let Parameters { retrieval, expiry, .. } = *self.phrases.0;
        match close {
            Close::Expired => {
                self.entry(expiry, None, "Expiry: nobody ran the auction, so nothing is sold".into())
            }
            Close::Auction(fills) if fills.is_empty() => {
                self.entry(retrieval, None, "Auction: nothing is sold".into())
            }
            Close::Auction(fills) => {
                self.entry(retrieval, None, format!("Auction: {}", self.phrases.trade(sold(fills))));
                for fill in fills {
                    self.consequence(self.phrases.fill(fill));
                }
            }
        }
    }

    fn columns(&self) -> Vec<String> {
        let time_text = |time: &Option<u32>| time.map(|time| duration(time.into())).unwrap_or_default();
        let (time_width, spot_width) = self.lines.iter().fold((4, 4), |widths, line| match line {
            Line::Entry { time, spot, .. } => (widths.0.max(time_text(time).len()), widths.1.max(spot.len())),
            Line::Prose(_) => widths,
        });
        let row = |time: &str, spot: &str, text: &str| {
            format!("  {time:>time_width$}  {spot:>spot_width$}  {text}")
        };
        let mut rows = Vec::new();
        let mut heading = Some(format!("\n{}", row("time", "spot", "").trim_end()));
        for line in &self.lines {
            match line {
                Line::Prose(text) => rows.push(format!("\n{}", wrapped(text, PAGE_WIDTH).join("\n"))),
                Line::Entry { time, spot, text } => {
                    rows.extend(heading.take());
                    rows.push(row(&time_text(time), spot, text));
                }
            }
        }
        rows
    }
}

fn wallet_table(market: &Parameters, wallets: &[Wallet]) -> Vec<String> {
    let signed = |atoms: i128, text: String| if atoms > 0 { format!("+{text}") } else { text };
    let mut rows = vec![[String::new(), "cash".to_owned(), "tokens".to_owned()]];
    rows.extend(wallets.iter().map(|Wallet { name: who, cash, tokens }| {
        let tokens = signed(*tokens, grouped(&decimal(*tokens, market.token_decimals)));
        [name(who), signed(*cash, money(*cash, market.cash_decimals)), tokens]
    }));
    let [who, cash, tokens] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or_default());
    rows.iter().map(|row| format!("  {:<who$}  {:>cash$}  {:>tokens$}", row[0], row[1], row[2])).collect()
}
