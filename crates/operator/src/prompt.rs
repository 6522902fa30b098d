//! The question before anything is spent.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, IsTerminal},
};

use anyhow::{Context, Result, ensure};

use crate::key;

/// Whether a piped `y` counts as an answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answers {
    FromTerminal,
    FromTerminalOrPipe,
}

/// Returns only if the user agrees.
pub fn confirm(question: &str, answers: Answers) -> Result<()> {
    let mut input = input(answers)
        .context("nothing was sent: there is no terminal to ask on. Add --yes to go ahead without asking")?;
    eprint!("{question} [y/N] ");
    let mut answer = String::new();
    if input.read_line(&mut answer)? == 0 {
        eprintln!();
    }
    ensure!(
        ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()),
        "not confirmed, so nothing was sent (--yes skips the question)"
    );
    Ok(())
}

fn input(answers: Answers) -> Option<Box<dyn BufRead>> {
    if key::came_from_stdin() {
        // The key used standard input up. Whoever sees the question can still answer it.
        let terminal = io::stderr().is_terminal().then(|| File::open("/dev/tty"))?.ok()?;
        return Some(Box::new(BufReader::new(terminal)));
    }
    let can_answer = io::stdin().is_terminal() || answers == Answers::FromTerminalOrPipe;
    can_answer.then(|| Box::new(io::stdin().lock()) as _)
}
