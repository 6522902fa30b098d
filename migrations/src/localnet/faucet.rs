use anchor_spl::token::{self, spl_token};
use anyhow::Result;
use lastcall_client::{Connection, Mint};
use solana_sdk::{
    program_pack::Pack,
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};
use solana_system_interface::instruction as system;

pub const CASH_DECIMALS: u8 = 6;
/// One whole unit of the test cash, in atoms.
pub const CASH_UNIT: u64 = 10u64.pow(CASH_DECIMALS as u32);

/// What to give a wallet.
#[derive(Clone, Copy, Debug, Default)]
pub struct Funds {
    pub lamports: u64,
    /// In atoms.
    pub cash: u64,
    pub tickets: u64,
}

/// Holds the localnet's SOL, and mints its cash and its tickets, which have no decimals.
pub struct Faucet {
    pub key: Keypair,
    pub cash_mint: Pubkey,
    pub token_mint: Pubkey,
    connection: Connection,
}

impl Faucet {
    pub(super) async fn create(connection: &Connection, key: Keypair) -> Result<Self> {
        let (cash, tickets, authority) = (Keypair::new(), Keypair::new(), key.pubkey());
        let size = spl_token::state::Mint::LEN;
        let rent = connection.rent(size).await?;
        let mut instructions = Vec::new();
        for (mint, decimals) in [(cash.pubkey(), CASH_DECIMALS), (tickets.pubkey(), 0)] {
            instructions.push(system::create_account(&authority, &mint, rent, size as u64, &token::ID));
            instructions.push(spl_token::instruction::initialize_mint2(
                &token::ID,
                &mint,
                &authority,
                None,
                decimals,
            )?);
        }
        connection.send(&instructions, &[&key, &cash, &tickets]).await?;
        Ok(Self {
            key,
            cash_mint: cash.pubkey(),
            token_mint: tickets.pubkey(),
            connection: connection.clone(),
        })
    }

    /// Creates a token account only for what it gives.
    pub async fn give(&self, wallet: &Pubkey, funds: Funds) -> Result<()> {
        let faucet = self.key.pubkey();
        let mut instructions = vec![system::transfer(&faucet, wallet, funds.lamports)];
        for (address, amount) in [(self.cash_mint, funds.cash), (self.token_mint, funds.tickets)] {
            if amount > 0 {
                let mint = Mint { address, program: token::ID };
                instructions.push(mint.create_associated_account(&faucet, wallet));
                instructions.push(spl_token::instruction::mint_to(
                    &mint.program,
                    &mint.address,
                    &mint.associated_account(wallet),
                    &faucet,
                    &[],
                    amount,
                )?);
            }
        }
        self.connection.send(&instructions, &[&self.key]).await?;
        Ok(())
    }

    pub async fn new_wallet(&self, funds: Funds) -> Result<Keypair> {
        let wallet = Keypair::new();
        self.give(&wallet.pubkey(), funds).await?;
        Ok(wallet)
    }
}
