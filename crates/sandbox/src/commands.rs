//! The `lastcall-sandbox` command line.

use std::collections::HashSet;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::{Args, Parser};
use serde_json::json;

use crate::bench::Bench;
use crate::chain::Chain;
use crate::text::printable;
use crate::whatif::{FileError, WhatIf};
use crate::{chart, replay};

const DEMO: &str = include_str!("../../../examples/one-show.json");

/// Runs the compiled Lastcall program in a bank of its own, without a network.
#[derive(Parser)]
#[command(bin_name = "./run")]
pub enum Command {
    /// Watch one market live its whole life
    Demo(Demo),
    /// Run your own what-if files; docs/replay.md has the format
    Replay(Replay),
    /// Measure the compute units of each instruction
    Bench(Bench),
}

#[derive(Args)]
pub struct Demo {
    /// Where to write the chart
    #[arg(long, value_name = "FILE", default_value = "target/demo.svg")]
    svg: PathBuf,
}

#[derive(Args)]
pub struct Replay {
    /// What-if files of at most 16 MiB, such as those in examples/
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    /// Write the chart to a file ending in .svg, or each file's chart into a folder [default: this one]
    #[arg(long, value_name = "PATH", num_args = 0..=1, default_missing_value = ".")]
    svg: Option<PathBuf>,
}

impl Command {
    /// Results go to `out`, and the faults of single files to `errors`.
    pub fn run(self, out: &mut dyn Write, errors: &mut dyn Write) -> Result<ExitCode> {
        match self {
            Self::Demo(demo) => demo.run(out),
            Self::Replay(replay) => replay.run(out, errors),
            Self::Bench(bench) => bench.run(out, errors),
        }
    }
}

impl Demo {
    fn run(self, out: &mut dyn Write) -> Result<ExitCode> {
        let title = "One show, from first deposit to last claim";
        let what_if = WhatIf::parse(DEMO.as_bytes())?;
        let report = replay::run(&mut Chain::try_start()?, &what_if)?;
        write!(out, "{}", replay::to_story(title, &what_if, &report))?;
        write_chart(&self.svg, title, &report)?;
        writeln!(
            out,
            "\nEach step was a transaction on the compiled program. Chart: {}",
            self.svg.display()
        )?;
        writeln!(
            out,
            "To change the story, edit a copy of examples/one-show.json and give it to ./run replay."
        )?;
        Ok(ExitCode::SUCCESS)
    }
}

impl Replay {
    fn run(self, out: &mut dyn Write, errors: &mut dyn Write) -> Result<ExitCode> {
        self.check_chart_paths()?;
        let mut chain = Chain::try_start()?;
        chain.add_box_office()?;
        let mut status = ExitCode::SUCCESS;
        for (index, file) in self.files.iter().enumerate() {
            if index > 0 && !self.json {
                writeln!(out)?;
            }
            let error = match self.replay_file(&mut chain, file) {
                Ok(text) => {
                    write!(out, "{text}")?;
                    continue;
                }
                Err(error) => error,
            };
            status = ExitCode::FAILURE;
            writeln!(
                errors,
                "error: {}",
                printable(&lastcall_operator::echo::abridged(&format!("{}: {error:#}", file.display())))
            )?;
            if self.json {
                let mut line = json!({"file": file.to_string_lossy(), "error": format!("{error:#}")});
                if let Some(position) = error.downcast_ref().and_then(|fault: &FileError| fault.position) {
                    (line["line"], line["column"]) = (position.line.into(), position.column.into());
                }
                writeln!(out, "{line}")?;
            }
        }
        Ok(status)
    }

    fn replay_file(&self, chain: &mut Chain, file: &Path) -> Result<String> {
        let what_if = WhatIf::read(file)?;
        let season = replay::run_season(chain, &what_if)
            .context("the program failed to create, crank or wind up the market")?;
        let chart_path = self.chart_path(file);
        if let Some(path) = &chart_path {
            write_chart(path, &file.file_stem().unwrap_or_default().to_string_lossy(), &season.report)?;
        }
        if self.json {
            let mut line = season.to_json(&what_if);
            line["file"] = file.to_string_lossy().into();
            return Ok(format!("{line}\n"));
        }
        let note = chart_path.map(|path| format!("\nChart: {}\n", printable(&path.to_string_lossy())));
        Ok(season.to_story(&file.to_string_lossy(), &what_if) + &note.unwrap_or_default())
    }

    fn chart_path(&self, file: &Path) -> Option<PathBuf> {
        let target = self.svg.as_ref()?;
        if has_extension(target, "svg") {
            return Some(target.clone());
        }
        Some(target.join(file.file_stem().unwrap_or_default()).with_added_extension("svg"))
    }

    /// No chart may replace a what-if file or another chart.
    fn check_chart_paths(&self) -> Result<()> {
        let Some(target) = &self.svg else { return Ok(()) };
        if !has_extension(target, "svg") && (target.is_file() || has_extension(target, "json")) {
            bail!("--svg takes a folder or a file ending in .svg, not {}", target.display());
        }
        let mut taken: HashSet<PathBuf> = self.files.iter().cloned().collect();
        for path in self.files.iter().filter_map(|file| self.chart_path(file)) {
            if !taken.insert(path.clone()) {
                let path = path.display();
                bail!("{path} would be overwritten; give --svg a folder, and each file a name of its own");
            }
        }
        Ok(())
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn write_chart(path: &Path, title: &str, report: &replay::Report) -> Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(Path::new("")))
        .and_then(|()| fs::write(path, chart::render(title, &report.timeline)))
        .with_context(|| format!("cannot write the chart {}", path.display()))
}
