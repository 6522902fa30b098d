//! The flags that set the priority fee.

use anyhow::{Result, bail, ensure};
use clap::Args;
use lastcall_client::rpc::PriorityFee;

use crate::digits;

#[derive(Args)]
pub struct FeeOptions {
    /// In micro-lamports per compute unit; 0 pays none [default: an estimate from recent blocks]
    #[arg(long, global = true, visible_alias = "with-compute-unit-price", value_name = "PRICE", value_parser = whole)]
    priority_fee: Option<u64>,
    /// The most that the estimate adds to one transaction [default: 100000]
    #[arg(long, global = true, value_name = "LAMPORTS", value_parser = whole)]
    max_priority_fee: Option<u64>,
}

impl FeeOptions {
    pub fn priority_fee(&self) -> Result<PriorityFee> {
        Ok(match (self.priority_fee, self.max_priority_fee) {
            (None, None) => PriorityFee::default(),
            (None, Some(max_lamports)) => PriorityFee::Estimated { max_lamports },
            (Some(price), None) => PriorityFee::Fixed(price),
            // Clap would miss the conflict where the two stand on either side of a subcommand.
            (Some(_), Some(_)) => {
                bail!("--max-priority-fee caps the estimate, so it cannot go with --priority-fee")
            }
        })
    }
}

fn whole(typed: &str) -> Result<u64> {
    ensure!(!digits::mixes_scripts(typed), "it mixes scripts: use the digits of one");
    Ok(digits::to_ascii(typed).parse()?)
}
