//! `door scan`: one answer for each line of standard input, in order.

mod answer;
mod doorkeeper;
mod lines;
mod unfinished;

use std::{
    io::{self, Write},
    path::PathBuf,
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use clap::Args;
use lastcall_client::{BoxOfficeError, Error};

use self::{
    answer::Answer,
    doorkeeper::Doorkeeper,
    lines::{Line, Lines},
    unfinished::Unfinished,
};
use super::door_file::DoorFile;
use crate::{
    input::{Number, optional, parse_duration},
    session::Session,
};

#[derive(Args)]
pub struct Scan {
    /// The file that `door appoint` wrote
    file: PathBuf,
    /// Admit at most this many of each pass [default: all that it has left]
    #[arg(long, value_name = "COUNT")]
    seats: Option<Number>,
    /// The longest that a code waits for the node before it gets an answer
    #[arg(long, value_name = "DURATION", default_value = "30s", value_parser = parse_duration)]
    wait: Duration,
}

impl Scan {
    /// Answers codes until the input ends. One that is turned away, or that the node did not help to check, gets an
    /// answer and is no failure.
    pub async fn run(&self, session: &Session) -> Result<()> {
        let most = optional(&self.seats, Number::seats)?.unwrap_or(u32::MAX);
        ensure!(most > 0, "--seats must be 1 or more");
        let file = DoorFile::open(session, &self.file).await?;
        let (entrance, door) = file.find().await?;
        ensure!(!door.account.revoked, Error::SaleRule(BoxOfficeError::DoorRevoked));
        // The chain's clock may stop before the first code comes, so its offset is taken now.
        file.client.code_time().await?;

        let unfinished = Unfinished::beside(&self.file, session.format());
        let mut keeper =
            Doorkeeper { client: file.client, entrance: entrance.keys, most, wait: self.wait, unfinished };
        let mut lines = Lines::new(io::stdin().lock());
        while let Some(line) = lines.read().context("cannot read codes from standard input")? {
            let answer = match line {
                Line::Text(code) => keeper.answer(&code).await?,
                Line::TooLong => Answer::TooLong,
            };
            // A door whose answers nobody reads must take no more seats, so a closed pipe is a failure here.
            let printed = io::stdout().write_all(session.format().render(&answer.record()).as_bytes());
            printed.context("cannot print a code's answer: start again, and scan that code again")?;
            keeper.told(&answer);
        }
        Ok(())
    }
}
