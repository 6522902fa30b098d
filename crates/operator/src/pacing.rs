//! The value of `--rate-limit`.

use std::num::NonZeroU32;

use anyhow::{Context, Result};
use lastcall_client::rpc::{Pacing, RateLimit};

/// Takes the most requests in any 10 seconds, or `none`.
pub fn parse(typed: &str) -> Result<Pacing> {
    if typed.trim().eq_ignore_ascii_case("none") {
        return Ok(Pacing::Off);
    }
    let requests: NonZeroU32 =
        typed.trim().parse().ok().context("give a whole number above 0, or none for no limit")?;
    let of_one_method = NonZeroU32::new(requests.get().saturating_mul(2) / 5).unwrap_or(NonZeroU32::MIN);
    Ok(Pacing::Within(RateLimit { requests, of_one_method, ..RateLimit::PUBLIC }))
}
