//! The record for a spreadsheet. The SDK writes the same files.
//!
//! Amounts are exact whole units. Each gap adds a last row, so that a file which lacks something says so.

use chrono::{DateTime, SecondsFormat};

use super::{Gap, MarketFacts, Statement, Trade};
use crate::{Decimal, csv::as_text};

/// Makes Excel read UTF-8.
const BYTE_ORDER_MARK: char = '\u{feff}';

/// One row for each trade. With a sale's own trades, the `cash` column adds up to what it earned.
pub fn of_trades(market: &MarketFacts, trades: &[Trade], gaps: &[Gap]) -> String {
    let row = |trade: &Trade| {
        let Trade { buyer, seller, signature, .. } = trade;
        let time = DateTime::from_timestamp(trade.time, 0).unwrap_or_default();
        let (time, kind) = (time.to_rfc3339_opts(SecondsFormat::Secs, true), trade.kind.name());
        let tokens = Decimal::new(market.tokens(trade.lots), market.token_decimals);
        let [cash, price] =
            [trade.cash, trade.price()].map(|atoms| Decimal::new(atoms, market.cash_decimals));
        format!("{time},{kind},{buyer},{seller},{tokens},{cash},{price},{signature}")
    };
    let gaps = gaps.iter().map(|gap| format!(",gap,,,,,,{}", as_text(&gap.to_string())));
    file("time,kind,buyer,seller,tokens,cash,price,signature", trades.iter().map(row).chain(gaps))
}

/// One row for each of [`Statement::items`].
pub fn of_statement(statement: &Statement) -> String {
    let cell = |atoms: Option<i128>, decimals: u8| match atoms {
        Some(atoms) => Decimal::signed(atoms, decimals),
        None => String::new(),
    };
    let MarketFacts { cash_decimals, token_decimals, .. } = statement.market;
    let rows = statement.items().map(|item| {
        format!("{},{},{}", item.name, cell(item.tokens, token_decimals), cell(item.cash, cash_decimals))
    });
    let gaps = statement.gaps.iter().map(|gap| format!("gap,,{}", as_text(&gap.to_string())));
    file("item,tokens,cash", rows.into_iter().chain(gaps))
}

fn file(header: &str, rows: impl Iterator<Item = String>) -> String {
    rows.fold(format!("{BYTE_ORDER_MARK}{header}\r\n"), |file, row| file + &row + "\r\n")
}
