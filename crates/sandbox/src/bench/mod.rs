//! Compute units of whole instructions on the compiled program. docs/performance.md has the method.

mod cranks;
mod entry;
mod figures;
mod instructions;
mod sales;
mod stage;
mod updates;
mod vm_input;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use anyhow::Result;
use clap::Args;
use figures::{Figures, recorded_compiler};

use crate::chain::read_program;

/// The committed figures are the table in this page, so that they stand once.
const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/performance.md");

#[derive(Args)]
pub struct Bench {
    /// Print one flat JSON object
    #[arg(long)]
    json: bool,
    /// Fail if a figure is over its limit, or more than 2% above the same compiler's in docs/performance.md
    #[arg(long)]
    check: bool,
    /// Write the figures into docs/performance.md
    #[arg(long, conflicts_with = "check")]
    update: bool,
    /// Write what the VM is given for each instruction into this folder, for a profiler
    #[arg(long, value_name = "FOLDER")]
    inputs: Option<PathBuf>,
}

impl Bench {
    pub fn run(self, out: &mut dyn Write, errors: &mut dyn Write) -> Result<ExitCode> {
        let program_bytes = read_program("lastcall")?.len() as u64;
        let mut figures = Figures::new(self.inputs);
        instructions::measure(&mut figures)?;
        updates::measure(&mut figures)?;
        cranks::measure(&mut figures)?;
        figures.add("program_bytes", program_bytes, 480_000);
        sales::measure(&mut figures)?;
        entry::measure(&mut figures)?;
        figures.add("box_office_bytes", read_program("box_office")?.len() as u64, 370_000);

        writeln!(out, "{}", if self.json { figures.json() } else { figures.table() })?;
        if !self.update && !self.check {
            return Ok(ExitCode::SUCCESS);
        }
        let page = fs::read_to_string(COMMITTED)?;
        let recorded = recorded_compiler(&page)?;
        let compiler = env::var("LASTCALL_COMPILER").unwrap_or_else(|_| recorded.to_owned());
        if self.update {
            fs::write(COMMITTED, figures.written_into(&page.replacen(recorded, &compiler, 1))?)?;
            return Ok(ExitCode::SUCCESS);
        }
        let mut faults = figures.over_their_limits();
        if compiler == recorded {
            faults.extend(figures.risen_since(&page));
        } else {
            writeln!(
                errors,
                "Only the limits are checked: the committed figures are from {recorded}, not {compiler}"
            )?;
        }
        for fault in &faults {
            writeln!(errors, "{fault}")?;
        }
        Ok(if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}
