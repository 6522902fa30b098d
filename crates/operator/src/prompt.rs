//! The questions before anything is spent.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, IsTerminal, Read},
};

use anyhow::{Context, Result, bail, ensure};

use crate::key;

const TRIES: u32 = 3;
/// The bytes of the longest answer. A terminal passes on no longer line.
const LONGEST_ANSWER: u64 = 4_096;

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
    let answer = read_answer(&mut input, &format!("{question} [y/N]"))?.unwrap_or_default();
    ensure!(
        ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()),
        "not confirmed, so nothing was sent (--yes skips the question)"
    );
    Ok(())
}

/// Whether someone is at a terminal to answer.
pub fn has_terminal() -> bool {
    input(Answers::FromTerminal).is_some()
}

/// Asks at the terminal until `read` accepts the answer, a few times at most. There is no default.
pub fn ask<T>(question: &str, read: impl Fn(&str) -> Result<T>) -> Result<T> {
    let mut input =
        input(Answers::FromTerminal).context("nothing was sent: there is no terminal to ask on")?;
    for _ in 0..TRIES {
        let Some(answer) = read_answer(&mut input, question)? else { break };
        match read(answer.trim()) {
            Ok(value) => return Ok(value),
            Err(error) => eprintln!("That will not do: {error:#}."),
        }
    }
    bail!("the question was not answered, so nothing was sent")
}

/// Asks, and reads one line. `None` at the end of the input.
fn read_answer(input: &mut dyn BufRead, question: &str) -> Result<Option<String>> {
    eprint!("{question} ");
    let mut answer = Vec::new();
    let length = input.take(LONGEST_ANSWER + 1).read_until(b'\n', &mut answer)? as u64;
    ensure!(
        length <= LONGEST_ANSWER,
        "the answer is longer than {LONGEST_ANSWER} bytes, so nothing was sent"
    );
    if length == 0 {
        eprintln!();
        return Ok(None);
    }
    Ok(Some(String::from_utf8_lossy(&answer).into_owned()))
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
