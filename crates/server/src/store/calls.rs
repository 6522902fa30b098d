//! What a transaction's calls of the box office tell that its events do not.

use anchor_lang::{AnchorDeserialize, Discriminator};
use lastcall_client::{box_office::instruction::*, entry::EntranceKeys, rpc::Call};
use solana_sdk::pubkey::Pubkey;

use super::{Transaction, batch::subject_of};

/// Places in the accounts of the instructions for entry.
const ENTRANCE: usize = 1;
/// In `open_entrance`.
const MARKET: usize = 2;
/// In `appoint_door`, and in each instruction that admits or restores.
const DOOR: usize = 2;
const PASS: usize = 3;

/// Where each instruction has the sale, the entrance, the door or the pass that it changes. Its other accounts are not
/// fetched, since a caller can add any number of large ones.
const CHANGED: [(&[u8], &[usize]); 20] = [
    (OpenSale::DISCRIMINATOR, &[1]),
    (Reprice::DISCRIMINATOR, &[1]),
    (RepriceUpTo::DISCRIMINATOR, &[1]),
    (Collect::DISCRIMINATOR, &[1]),
    (EndSale::DISCRIMINATOR, &[1]),
    (CloseSale::DISCRIMINATOR, &[1]),
    (OpenEntrance::DISCRIMINATOR, &[ENTRANCE]),
    (ExtendEntrance::DISCRIMINATOR, &[ENTRANCE]),
    (Redeem::DISCRIMINATOR, &[ENTRANCE, 5]),
    (AddSeats::DISCRIMINATOR, &[ENTRANCE, 5]),
    (ReplacePassKey::DISCRIMINATOR, &[ENTRANCE, 2]),
    (AppointDoor::DISCRIMINATOR, &[ENTRANCE, DOOR]),
    (RevokeDoor::DISCRIMINATOR, &[DOOR]),
    (Admit::DISCRIMINATOR, &[ENTRANCE, DOOR, PASS]),
    (RecordAdmission::DISCRIMINATOR, &[ENTRANCE, DOOR, PASS]),
    (RecordHandover::DISCRIMINATOR, &[ENTRANCE, DOOR, PASS]),
    (RestoreSeats::DISCRIMINATOR, &[ENTRANCE, DOOR, PASS]),
    (ClosePass::DISCRIMINATOR, &[0, 1]),
    (CloseDoor::DISCRIMINATOR, &[0, 1]),
    (CloseEntrance::DISCRIMINATOR, &[0]),
];

impl Transaction {
    /// The box office's accounts that the transaction may have changed.
    pub fn box_office_accounts(&self) -> impl Iterator<Item = Pubkey> {
        let passed = self.box_office_calls.iter().flat_map(|call| {
            let known = CHANGED.iter().filter(|(discriminator, _)| call.data.starts_with(discriminator));
            known.flat_map(|(_, places)| *places).filter_map(|place| call.accounts.get(*place).copied())
        });
        passed.chain(self.box_office_events.iter().filter_map(subject_of))
    }

    /// Each new entrance, and its market.
    pub(super) fn opened_entrances(&self) -> impl Iterator<Item = (Pubkey, Pubkey)> {
        let calls = self.box_office_calls.iter().filter(|call| arguments::<OpenEntrance>(call).is_some());
        calls.filter_map(|call| Some((*call.accounts.get(ENTRANCE)?, *call.accounts.get(MARKET)?)))
    }

    /// Each new door, its entrance and its name.
    pub(super) fn appointed_doors(&self) -> impl Iterator<Item = (Pubkey, Pubkey, String)> {
        self.box_office_calls.iter().filter_map(|call| {
            let AppointDoor { name, .. } = arguments(call)?;
            Some((*call.accounts.get(DOOR)?, *call.accounts.get(ENTRANCE)?, name))
        })
    }

    /// The door of the admission with this id. Its event has only the door's number.
    pub(super) fn door_that_admitted(&self, entrance: &Pubkey, holder: &Pubkey, id: u32) -> Option<Pubkey> {
        let id_of = |call: &Call| {
            None.or_else(|| Some(arguments::<Admit>(call)?.id))
                .or_else(|| Some(arguments::<RecordAdmission>(call)?.id))
                .or_else(|| Some(arguments::<RecordHandover>(call)?.id))
        };
        let mut calls = self.box_office_calls.iter().filter(|call| id_of(call) == Some(id));
        calls.find(|call| names_pass(call, entrance, holder)).map(|call| call.accounts[DOOR])
    }

    /// The door of a pass's restoration, after `earlier` others of the same pass in this transaction.
    pub(super) fn door_restored(&self, entrance: &Pubkey, holder: &Pubkey, earlier: usize) -> Option<Pubkey> {
        let calls = self.box_office_calls.iter().filter(|call| arguments::<RestoreSeats>(call).is_some());
        calls.filter(|call| names_pass(call, entrance, holder)).nth(earlier).map(|call| call.accounts[DOOR])
    }
}

fn arguments<T: AnchorDeserialize + Discriminator>(call: &Call) -> Option<T> {
    T::deserialize(&mut call.data.strip_prefix(T::DISCRIMINATOR)?).ok()
}

fn names_pass(call: &Call, entrance: &Pubkey, holder: &Pubkey) -> bool {
    call.accounts.get(PASS) == Some(&EntranceKeys::pass_address(&call.program, entrance, holder))
}
