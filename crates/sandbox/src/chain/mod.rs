//! A Solana bank in this process, with a blocking interface: compiled programs, the real token
//! programs, and a clock that moves only when told to.

mod outcome;
mod program_file;
mod tokens;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Once;

use lastcall_client::rpc::LandedTransaction;
use solana_compute_budget_interface::ComputeBudgetInstruction;
use solana_program_test::{ProgramTest, ProgramTestContext};
use solana_sdk::account::Account;
use solana_sdk::bpf_loader;
use solana_sdk::clock::Clock;
use solana_sdk::hash::hashv;
use solana_sdk::instruction::Instruction;
use solana_sdk::message::Message;
use solana_sdk::pubkey::Pubkey;
use solana_sdk::rent::Rent;
use solana_sdk::signature::{Keypair, Signer};
use solana_sdk::transaction::Transaction;
use tokio::runtime::{Builder, Runtime};

pub use outcome::{Outcome, Receipt, Refusal};
pub use program_file::{MissingProgram, read_program};
pub use tokens::{Mint, PLENTY, TokenProgram};

/// The most that a cluster lets one transaction use.
pub const MAX_COMPUTE_UNITS: u32 = 1_400_000;
/// The clock of a new chain, in Unix seconds.
pub const GENESIS_TIME: i64 = 1_800_000_000;
/// What a new wallet holds: 10,000 SOL.
pub const WALLET_LAMPORTS: u64 = 10_000_000_000_000;

const BANK_IS_UP: &str = "the bank runs in this process for as long as its chain";

/// Addresses are derived from a counter, so that the same calls cost the same compute on every run.
/// A clone is another handle on the same chain.
#[derive(Clone)]
pub struct Chain {
    bank: Rc<RefCell<Bank>>,
    fee_payer: Pubkey,
}

struct Bank {
    // Declared before the runtime, so that it is dropped while its tasks can still stop.
    context: ProgramTestContext,
    runtime: Runtime,
    wallets: HashMap<Pubkey, Keypair>,
    clock: Clock,
    compute_limit: u32,
    transactions_made: u64,
    /// Once it is kept: each transaction that was sent, with the accounts that it names.
    history: Option<Vec<(Vec<Pubkey>, LandedTransaction)>>,
}

impl Chain {
    /// Starts a chain with the compiled Lastcall program.
    ///
    /// # Panics
    /// If the program has not been built.
    pub fn start() -> Self {
        Self::try_start().unwrap_or_else(|error| panic!("{error}"))
    }

    pub fn try_start() -> Result<Self, MissingProgram> {
        Ok(Self::with_programs(&[(lastcall::ID, &read_program("lastcall")?)]))
    }

    /// Starts a chain with these ELF files beside the token programs.
    pub fn with_programs(files: &[(Pubkey, &[u8])]) -> Self {
        let mut genesis = quiet_genesis();
        for (id, elf) in files {
            genesis.add_account(*id, program_account(elf.to_vec()));
        }
        let runtime = Builder::new_current_thread().enable_time().build().expect("a runtime without I/O");
        let context = runtime.block_on(genesis.start_with_context());
        let clock = runtime.block_on(context.banks_client.get_sysvar()).expect(BANK_IS_UP);
        let wallets = HashMap::new();
        let compute_limit = MAX_COMPUTE_UNITS;
        let bank =
            Bank { context, runtime, wallets, clock, compute_limit, transactions_made: 0, history: None };
        let mut chain = Self { bank: Rc::new(RefCell::new(bank)), fee_payer: Pubkey::default() };
        chain.fee_payer = chain.new_wallet();
        chain.set_time(GENESIS_TIME);
        chain
    }

    /// Adds the compiled box office, unless the chain has it.
    pub fn add_box_office(&mut self) -> Result<(), MissingProgram> {
        if self.account(box_office::ID).is_none() {
            self.set_account(box_office::ID, program_account(read_program("box_office")?));
        }
        Ok(())
    }

    /// The Clock sysvar's Unix time.
    pub fn now(&self) -> i64 {
        self.bank.borrow().clock.unix_timestamp
    }

    pub fn set_time(&mut self, unix_time: i64) {
        let mut bank = self.bank.borrow_mut();
        bank.clock.unix_timestamp = unix_time;
        bank.context.set_sysvar(&bank.clock);
    }

    pub fn advance_time(&mut self, seconds: i64) {
        self.set_time(self.now() + seconds);
    }

    /// The compute that each later transaction may use; [`MAX_COMPUTE_UNITS`] at first.
    pub fn set_compute_limit(&mut self, units: u32) {
        self.bank.borrow_mut().compute_limit = units;
    }

    /// Pays every transaction's fee, so that other wallets' lamports change by rent alone.
    pub fn fee_payer(&self) -> Pubkey {
        self.fee_payer
    }

    /// An address without an account, for which the chain can sign.
    pub fn new_address(&mut self) -> Pubkey {
        let wallets = &mut self.bank.borrow_mut().wallets;
        let seed = hashv(&[b"address", &(wallets.len() as u64).to_le_bytes()]);
        let keypair = Keypair::new_from_array(seed.to_bytes());
        let address = keypair.pubkey();
        wallets.insert(address, keypair);
        address
    }

    /// The key of one of this chain's addresses, for a client that signs by itself.
    ///
    /// # Panics
    /// If the chain cannot sign for it.
    pub fn keypair(&self, address: Pubkey) -> Keypair {
        self.bank.borrow().wallets[&address].insecure_clone()
    }

    /// A system account with [`WALLET_LAMPORTS`], for which the chain can sign.
    pub fn new_wallet(&mut self) -> Pubkey {
        let address = self.new_address();
        self.set_lamports(address, WALLET_LAMPORTS);
        address
    }

    /// Runs the instructions as one transaction, signed by every account that they mark as a signer.
    ///
    /// # Panics
    /// If a signer is not one of this chain's addresses.
    pub fn send(&mut self, instructions: &[Instruction]) -> Outcome {
        let mut bank = self.bank.borrow_mut();
        let transaction = bank.sign(instructions, self.fee_payer);
        let (signature, named) = (transaction.signatures[0], transaction.message.account_keys.clone());
        let sent = bank.context.banks_client.process_transaction_with_metadata(transaction);
        let sent = bank.runtime.block_on(sent).expect(BANK_IS_UP);
        let receipt = sent.metadata.map_or_else(Receipt::default, |details| {
            let return_data = details.return_data.map(|returned| returned.data);
            Receipt::new(details.compute_units_consumed, return_data, details.log_messages)
        });
        let (slot, time, succeeded) =
            (bank.transactions_made, Some(bank.clock.unix_timestamp), sent.result.is_ok());
        if let Some(history) = &mut bank.history {
            let logs = receipt.logs.clone();
            history.push((named, LandedTransaction { signature, slot, time, succeeded, fee: 0, logs }));
        }
        outcome::judge(sent.result, receipt)
    }

    /// Forgets the transactions so far, and keeps those from here on.
    pub fn keep_history(&mut self) {
        self.bank.borrow_mut().history = Some(Vec::new());
    }

    /// The kept transactions that name an account, oldest first. Unlike a node's, their logs are never cut.
    pub fn history_of(&self, address: Pubkey) -> Vec<LandedTransaction> {
        let bank = self.bank.borrow();
        let naming = bank.history.iter().flatten().filter(|(named, _)| named.contains(&address));
        naming.map(|(_, transaction)| transaction.clone()).collect()
    }

    /// Like [`Self::send`], but keeps no change.
    pub fn simulate(&mut self, instructions: &[Instruction]) -> Outcome {
        let mut bank = self.bank.borrow_mut();
        let transaction = bank.sign(instructions, self.fee_payer);
        let simulated = bank.context.banks_client.simulate_transaction(transaction);
        let simulated = bank.runtime.block_on(simulated).expect(BANK_IS_UP);
        let receipt = simulated.simulation_details.map_or_else(Receipt::default, |details| {
            let return_data = details.return_data.map(|returned| returned.data);
            Receipt::new(details.units_consumed, return_data, details.logs)
        });
        outcome::judge(simulated.result.expect("a simulation always has a result"), receipt)
    }

    pub fn account(&self, address: Pubkey) -> Option<Account> {
        let bank = self.bank.borrow();
        bank.runtime.block_on(bank.context.banks_client.get_account(address)).expect(BANK_IS_UP)
    }

    /// The account's bytes; empty if it does not exist.
    pub fn data(&self, address: Pubkey) -> Vec<u8> {
        self.account(address).map(|account| account.data).unwrap_or_default()
    }

    pub fn lamports(&self, address: Pubkey) -> u64 {
        self.account(address).map_or(0, |account| account.lamports)
    }

    pub fn set_account(&mut self, address: Pubkey, account: Account) {
        self.bank.borrow_mut().context.set_account(&address, &account.into());
    }

    /// Writes an account that belongs to the program `owner` and holds exactly its rent.
    pub fn set_data(&mut self, address: Pubkey, owner: Pubkey, data: Vec<u8>) {
        let lamports = Rent::default().minimum_balance(data.len());
        self.set_account(address, Account { lamports, data, owner, ..Account::default() });
    }

    /// Creates a system account if there is none. Zero deletes the account.
    pub fn set_lamports(&mut self, address: Pubkey, lamports: u64) {
        let account = self.account(address).unwrap_or_default();
        self.set_account(address, Account { lamports, ..account });
    }
}

impl Bank {
    fn sign(&mut self, instructions: &[Instruction], fee_payer: Pubkey) -> Transaction {
        let limit = self.compute_limit.saturating_add(outcome::LIMIT_INSTRUCTION_UNITS);
        let mut all = vec![ComputeBudgetInstruction::set_compute_unit_limit(limit)];
        all.extend_from_slice(instructions);
        let mut message = Message::new(&all, Some(&fee_payer));

        // The bank drops a message that it has seen. A key that no instruction uses makes each one
        // new, and costs no compute.
        self.transactions_made += 1;
        let nonce = hashv(&[b"nonce", &self.transactions_made.to_le_bytes()]);
        message.account_keys.push(Pubkey::new_from_array(nonce.to_bytes()));
        message.header.num_readonly_unsigned_accounts += 1;

        let signers = &message.account_keys[..usize::from(message.header.num_required_signatures)];
        let keypairs: Vec<&Keypair> = signers
            .iter()
            .map(|key| self.wallets.get(key).unwrap_or_else(|| panic!("this chain cannot sign for {key}")))
            .collect();
        let blockhash = self.runtime.block_on(self.context.banks_client.get_latest_blockhash());
        Transaction::new(&keypairs, message, blockhash.expect(BANK_IS_UP))
    }
}

fn program_account(elf: Vec<u8>) -> Account {
    let lamports = Rent::default().minimum_balance(elf.len());
    Account { lamports, data: elf, owner: bpf_loader::ID, executable: true, rent_epoch: 0 }
}

/// `ProgramTest` prints every program log unless another logger is installed first. With `RUST_LOG`
/// set, it gets its way.
fn quiet_genesis() -> ProgramTest {
    struct Silence;
    impl log::Log for Silence {
        fn enabled(&self, _: &log::Metadata) -> bool {
            false
        }
        fn log(&self, _: &log::Record) {}
        fn flush(&self) {}
    }
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        if std::env::var_os("RUST_LOG").is_none() {
            // Fails only if the caller has a logger of its own.
            let _ = log::set_logger(&Silence);
        }
    });
    ProgramTest::default()
}
