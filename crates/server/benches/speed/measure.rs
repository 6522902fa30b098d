//! Times each route on both servers in turn, so that whatever else the machine does slows both alike.

use std::{
    fs,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use rand::{Rng, SeedableRng, rngs::StdRng};
use solana_rpc_client_api::client_error::reqwest::{Client, header::ACCEPT_ENCODING};

use crate::{population::EVENTS_IN_A_WAVE, routes::Route};

/// These open the database's connections, and prepare its statements.
const WARM_UP: usize = 10;

pub struct Target {
    pub url: String,
    pub waves: u64,
}

pub struct Figures {
    pub p95: Duration,
    /// The largest answer, as it was sent.
    pub bytes: usize,
}

pub async fn measure((name, path): Route, targets: &[Target; 2], requests: usize) -> Result<[Figures; 2]> {
    // It asks for gzip, as a browser does, and leaves the answer packed: unpacking is not the server's time.
    let http = Client::builder().no_gzip().no_proxy().build()?;
    let (mut random, mut samples) = (StdRng::seed_from_u64(1), [Vec::new(), Vec::new()]);
    for _ in 0..WARM_UP + requests {
        for (target, samples) in targets.iter().zip(&mut samples) {
            let url =
                format!("{}{}", target.url, path(random.random_range(0..target.waves * EVENTS_IN_A_WAVE)));
            let began = Instant::now();
            let response = http.get(&url).header(ACCEPT_ENCODING, "gzip").send().await?;
            ensure!(response.status().is_success(), "{name}: {url} gave {}", response.status());
            let bytes = response.bytes().await?.len();
            samples.push((began.elapsed(), bytes));
        }
    }
    Ok(samples.map(|mut samples| {
        let timed = &mut samples[WARM_UP..];
        timed.sort_unstable();
        let bytes = timed.iter().map(|(_, bytes)| *bytes).max().unwrap_or(0);
        Figures { p95: timed[(requests * 95).div_ceil(100) - 1].0, bytes }
    }))
}

/// The most memory that a process has had resident, in MB.
pub fn peak_memory(process: u32) -> Result<u64> {
    let status =
        fs::read_to_string(format!("/proc/{process}/status")).context("memory is measured on Linux")?;
    let line =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no peak memory is given")?;
    Ok(line.trim_end_matches("kB").trim().parse::<u64>()? * 1_024 / 1_000_000)
}
