//! A builder for each instruction of an entrance, its passes and its doors. Nothing here reads the chain.

use anchor_lang::{InstructionData, ToAccountMetas};
use box_office::{accounts, instruction};
use solana_sdk::{clock::UnixTimestamp, instruction::Instruction, pubkey::Pubkey};
use solana_system_interface::program::ID as SYSTEM_PROGRAM;

use super::EntranceKeys;
use crate::{Mint, instruction::build};

impl EntranceKeys {
    /// Opens the entrance, whose passes and doors work until `ends`. The organiser signs.
    pub fn open(&self, ends: UnixTimestamp) -> Instruction {
        let Self { organiser, entrance, market, .. } = *self;
        let accounts = accounts::OpenEntrance { organiser, entrance, market, system_program: SYSTEM_PROGRAM };
        self.build(accounts, instruction::OpenEntrance { ends })
    }

    /// Moves the event's end to a later time. The organiser signs.
    pub fn extend(&self, ends: UnixTimestamp) -> Instruction {
        let Self { organiser, entrance, .. } = *self;
        self.build(accounts::ExtendEntrance { organiser, entrance }, instruction::ExtendEntrance { ends })
    }

    /// Lets `key` admit. The organiser signs.
    pub fn appoint_door(&self, key: Pubkey, name: &str) -> Instruction {
        let (Self { organiser, entrance, .. }, door) = (*self, self.door(&key));
        let accounts = accounts::AppointDoor { organiser, entrance, door, system_program: SYSTEM_PROGRAM };
        self.build(accounts, instruction::AppointDoor { key, name: name.to_owned() })
    }

    /// Stops a door for good. The organiser signs.
    pub fn revoke_door(&self, key: &Pubkey) -> Instruction {
        let (Self { organiser, entrance, .. }, door) = (*self, self.door(key));
        self.build(accounts::RevokeDoor { organiser, entrance, door }, instruction::RevokeDoor {})
    }

    /// Burns tickets from the holder's `token_account`, and makes a pass whose codes `key` signs.
    pub fn redeem(
        &self,
        holder: Pubkey,
        payer: Pubkey,
        token_account: Pubkey,
        seats: u32,
        key: Pubkey,
    ) -> Instruction {
        let (tickets, pass) = (self.tickets(holder, token_account), self.pass(&holder));
        let accounts = accounts::Redeem { tickets, pass, payer, system_program: SYSTEM_PROGRAM };
        self.build(accounts, instruction::Redeem { seats, key })
    }

    pub fn add_seats(&self, holder: Pubkey, token_account: Pubkey, seats: u32) -> Instruction {
        let (tickets, pass) = (self.tickets(holder, token_account), self.pass(&holder));
        self.build(accounts::AddSeats { tickets, pass }, instruction::AddSeats { seats })
    }

    pub fn replace_pass_key(&self, holder: Pubkey, key: Pubkey) -> Instruction {
        let accounts = accounts::ReplacePassKey { holder, entrance: self.entrance, pass: self.pass(&holder) };
        self.build(accounts, instruction::ReplacePassKey { key })
    }

    /// Takes `seats` of a pass. `seen` is the count admitted that the door read on it, and `id` a random number.
    pub fn admit(&self, door_key: Pubkey, pass: Pubkey, id: u32, seats: u32, seen: u32) -> Instruction {
        self.build(self.at_door(door_key, pass), instruction::Admit { id, seats, seen })
    }

    /// Records an admission by a door that was offline at `time`. Keep the same `id` for every try.
    pub fn record_admission(
        &self,
        door_key: Pubkey,
        pass: Pubkey,
        id: u32,
        seats: u32,
        time: UnixTimestamp,
    ) -> Instruction {
        self.build(self.at_door(door_key, pass), instruction::RecordAdmission { id, seats, time })
    }

    /// What [`Self::record_admission`] does, for a door that is revoked or has no SOL. The organiser signs.
    pub fn record_handover(
        &self,
        door_key: &Pubkey,
        pass: Pubkey,
        id: u32,
        seats: u32,
        time: UnixTimestamp,
    ) -> Instruction {
        let (Self { organiser, entrance, .. }, door) = (*self, self.door(door_key));
        let accounts = accounts::RecordHandover { organiser, entrance, door, pass };
        self.build(accounts, instruction::RecordHandover { id, seats, time })
    }

    /// Undoes `seats` that a door took from a pass, unless the pass has changed since `revision`. The organiser signs.
    pub fn restore_seats(&self, door_key: &Pubkey, pass: Pubkey, seats: u32, revision: u64) -> Instruction {
        let (Self { organiser, entrance, .. }, door) = (*self, self.door(door_key));
        let accounts = accounts::RestoreSeats { organiser, entrance, door, pass };
        self.build(accounts, instruction::RestoreSeats { seats, revision })
    }

    pub fn close_pass(&self, pass: Pubkey, payer: Pubkey) -> Instruction {
        self.build(accounts::ClosePass { entrance: self.entrance, pass, payer }, instruction::ClosePass {})
    }

    pub fn close_door(&self, key: &Pubkey) -> Instruction {
        let (Self { organiser, entrance, .. }, door) = (*self, self.door(key));
        self.build(accounts::CloseDoor { entrance, door, organiser }, instruction::CloseDoor {})
    }

    pub fn close(&self) -> Instruction {
        let Self { organiser, entrance, .. } = *self;
        self.build(accounts::CloseEntrance { entrance, organiser }, instruction::CloseEntrance {})
    }

    fn tickets(&self, holder: Pubkey, token_account: Pubkey) -> accounts::Tickets {
        let Mint { address: token_mint, program: token_program } = self.token_mint;
        accounts::Tickets { holder, entrance: self.entrance, token_account, token_mint, token_program }
    }

    fn at_door(&self, door_key: Pubkey, pass: Pubkey) -> accounts::AtDoor {
        accounts::AtDoor { door_key, entrance: self.entrance, door: self.door(&door_key), pass }
    }

    fn build(&self, accounts: impl ToAccountMetas, data: impl InstructionData) -> Instruction {
        build(self.box_office, accounts, data)
    }
}
