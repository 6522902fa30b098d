//! Compute units of whole instructions on the compiled program. docs/performance.md has the method.

mod cranks;
mod figures;
mod instructions;
mod stage;
mod vm_input;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;
use figures::Figures;

use crate::chain::read_program;

/// The committed figures are the table in this page, so that they stand once.
const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/performance.md");

#[derive(Args)]
pub struct Bench {
    /// Print one flat JSON object
    #[arg(long)]
    json: bool,
    /// Fail if a figure is over its limit, or more than 2% above the one in docs/performance.md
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
        cranks::measure(&mut figures)?;
        figures.note("program_bytes", program_bytes);

        writeln!(out, "{}", if self.json { figures.json() } else { figures.table() })?;
        if self.update {
            std::fs::write(COMMITTED, figures.written_into(&std::fs::read_to_string(COMMITTED)?)?)?;
        }
        let faults = if self.check { figures.faults(&std::fs::read_to_string(COMMITTED)?) } else { vec![] };
        for fault in &faults {
            writeln!(errors, "{fault}")?;
        }
        Ok(if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}
