//! `pass`, `door` and `entrance`: from a ticket to a seat taken.

mod csv;
mod describe;
mod door;
mod door_file;
mod door_name;
mod entrance;
mod find;
mod pass;
mod record;
mod restore;
mod scan;

use anyhow::Result;
use clap::Subcommand;

use self::{door::DoorCommand, entrance::EntranceCommand, pass::PassCommand};
use crate::session::Session;

#[derive(Subcommand)]
pub enum EntryCommand {
    /// Turn your tickets into a pass, and show it at the door
    #[command(subcommand)]
    Pass(PassCommand),
    /// Appoint an event's doors, or be one
    #[command(subcommand)]
    Door(DoorCommand),
    /// Follow an event's passes and admissions, export them, and close up afterwards
    #[command(subcommand)]
    Entrance(EntranceCommand),
}

impl EntryCommand {
    pub async fn run(self, session: &Session) -> Result<()> {
        match self {
            Self::Pass(command) => command.run(session).await,
            Self::Door(command) => command.run(session).await,
            Self::Entrance(command) => command.run(session).await,
        }
    }
}
