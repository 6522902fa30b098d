//! What all products ask of the two programs: their accounts, a simulation, and the meaning of an error number.

use anchor_lang::Discriminator;
use solana_sdk::{account::Account, instruction::Instruction, pubkey::Pubkey};

use super::Client;
use crate::{Error, Result, rpc::Simulation};

impl Client {
    /// Fails with [`Error::NoBoxOffice`] unless a program is deployed at the box office's address.
    pub async fn check_box_office(&self) -> Result<()> {
        let account = self.connection.expected_accounts(&[self.box_office]).await?.pop().flatten();
        account.filter(|account| account.executable).map(drop).ok_or(Error::NoBoxOffice(self.box_office))
    }

    /// Runs instructions of your own without signatures, and changes nothing. `payer` must hold the fee.
    pub async fn simulate(&self, instructions: &[Instruction], payer: &Pubkey) -> Result<Simulation> {
        self.connection.simulate(instructions, payer).await.map_err(|error| self.explain(error, instructions))
    }

    /// The accounts of `program` that have this type and format version. `also` is an offset, and the bytes that must
    /// be there.
    pub(crate) async fn accounts_in_format<T: Discriminator>(
        &self,
        program: &Pubkey,
        version: u8,
        also: Option<(usize, &[u8])>,
    ) -> Result<Vec<(Pubkey, Account)>> {
        let prefix = [T::DISCRIMINATOR, &[version]].concat();
        let patterns: Vec<(usize, &[u8])> = [(0, &prefix[..])].into_iter().chain(also).collect();
        self.connection.program_accounts(program, &patterns).await
    }

    /// Gives a refusal of the `sent` instructions the words of the program that refused.
    pub(crate) fn explain(&self, mut error: Error, sent: &[Instruction]) -> Error {
        if let Error::Refused(refusal) = &mut error {
            refusal.explain_for(&self.program_id, sent);
            refusal.explain_for(&self.box_office, sent);
        }
        error
    }
}
