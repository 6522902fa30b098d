//! What-if files for the other tests.

use std::path::{Path, PathBuf};

pub const MARKET: &str = r#""market": {"cash_decimals": 6, "token_decimals": 0, "fee_bps": 30, "c": "1", "c_min": "0.25", "c_max": "4", "epoch": 3600, "retrieval": 36000, "expiry": 39600, "reserve_price": "1", "auction": "next-bid", "guard": false}"#;

/// The market is on line 2, and step n on line n + 3.
pub fn with_steps(steps: &[&str]) -> String {
    format!("{{\n{MARKET},\n\"steps\": [\n{}\n]}}\n", steps.join(",\n"))
}

pub fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}
