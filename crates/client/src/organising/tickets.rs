//! An event's own tickets, and the addresses by which an interrupted organiser finds them again.

use anchor_spl::token_2022::{
    self,
    spl_token_2022::{
        extension::metadata_pointer,
        instruction::{AuthorityType, initialize_mint2, mint_to, set_authority},
    },
};
use lastcall_engine::Lots;
use solana_sdk::{hash::hashv, instruction::Instruction, pubkey::Pubkey};
use solana_system_interface::instruction::{allocate_with_seed, transfer};

use crate::Mint;

const SYMBOL: &str = "TICKET";
/// The size of a mint with its metadata pointer. The token program adds the metadata itself.
const MINT_BYTES: usize = 234;
/// The size of the metadata without its strings: the extension's header, the update authority, the mint, and four
/// lengths.
const METADATA_FIXED_BYTES: usize = 4 + 32 + 32 + 4 * 4;

/// What fixes the addresses of an organiser's `number`th event of one name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EventSeed {
    pub organiser: Pubkey,
    pub name: String,
    /// The seed from which the mint's address is derived, under the organiser's key.
    pub seed: String,
    pub market_id: u64,
}

impl EventSeed {
    pub fn new(exchange: &Pubkey, organiser: Pubkey, name: &str, number: u32) -> Self {
        let parts = [b"lastcall event", exchange.as_ref(), &number.to_le_bytes(), name.as_bytes()];
        let digest = hashv(&parts).to_bytes();
        let seed = digest[..16].iter().map(|byte| format!("{byte:02x}")).collect();
        let market_id = bytemuck::pod_read_unaligned::<u64>(&digest[16..24]).to_le();
        Self { organiser, name: name.to_owned(), seed, market_id }
    }

    pub fn mint(&self) -> Mint {
        let address = Pubkey::create_with_seed(&self.organiser, &self.seed, &token_2022::ID);
        Mint { address: address.expect("the seed is 32 bytes long"), program: token_2022::ID }
    }

    /// The size of the mint with its metadata, for which rent is paid.
    pub fn mint_bytes(&self) -> usize {
        MINT_BYTES + METADATA_FIXED_BYTES + self.name.len() + SYMBOL.len()
    }

    /// Makes the mint, gives the organiser every seat, and leaves nobody able to mint more. `lamports` is what the
    /// address lacks of its rent: anyone can foresee it and pay into it, which would block a plain creation.
    pub fn issue(&self, seats: Lots, lamports: u64) -> Vec<Instruction> {
        let (mint, organiser) = (self.mint(), &self.organiser);
        let Mint { address, program } = &mint;
        let (name, symbol) = (self.name.clone(), SYMBOL.to_owned());
        let account = mint.associated_account(organiser);
        let steps = [
            Ok(transfer(organiser, address, lamports)),
            Ok(allocate_with_seed(address, organiser, &self.seed, MINT_BYTES as u64, program)),
            metadata_pointer::instruction::initialize(program, address, None, Some(*address)),
            initialize_mint2(program, address, organiser, None, 0),
            Ok(spl_token_metadata_interface::instruction::initialize(
                program,
                address,
                organiser,
                address,
                organiser,
                name,
                symbol,
                String::new(),
            )),
            Ok(mint.create_associated_account(organiser, organiser)),
            mint_to(program, address, &account, organiser, &[], seats.0),
            set_authority(program, address, None, AuthorityType::MintTokens, organiser, &[]),
        ];
        steps.into_iter().map(|step| step.expect("the program is Token-2022")).collect()
    }
}
