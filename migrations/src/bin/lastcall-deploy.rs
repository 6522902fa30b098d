//! `./run deploy`

use std::{path::PathBuf, process::ExitCode};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use lastcall_client::{
    Connection,
    rpc::{FeeQuote, host_of, resolve_url},
};
use lastcall_migrations::{
    deploy::{Buffer, Change, Deployment, Installed, Plan, Sol, priority_per_transaction},
    keys, localnet, program_file,
};
use lastcall_operator::{
    fee::FeeOptions,
    key::{self, Source},
    prompt::{self, Answers},
};
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};

/// Deploys or upgrades the Lastcall exchange, or its box office. After an interruption, run the same command again.
#[derive(Parser)]
#[command(name = "./run deploy", bin_name = "./run deploy")]
struct Arguments {
    /// localnet, devnet, or an RPC node's URL
    #[arg(short, long)]
    url: String,
    /// The wallet that pays and may upgrade, or stdin: [default: the Solana CLI's, or a running localnet's]
    #[arg(short, long, value_name = "FILE")]
    keypair: Option<PathBuf>,
    /// The key that gives the program its address, made if missing [default: ~/.config/lastcall/program-keypair.json]
    #[arg(long, value_name = "FILE")]
    program_keypair: Option<PathBuf>,
    /// The address of a deployed program, instead of its key
    #[arg(long, value_name = "ADDRESS", conflicts_with = "program_keypair")]
    program_id: Option<Pubkey>,
    /// Act on the box office instead; the options above then name the exchange that it calls
    #[arg(long)]
    box_office: bool,
    /// The key that gives the box office its address, made if missing [default: ~/.config/lastcall/box-office-keypair.json]
    #[arg(long, value_name = "FILE", requires = "box_office")]
    box_office_keypair: Option<PathBuf>,
    /// The address of a deployed box office, instead of its key
    #[arg(long, value_name = "ADDRESS", requires = "box_office", conflicts_with = "box_office_keypair")]
    box_office_id: Option<Pubkey>,
    /// Deploy this compiled program instead of building the checkout
    #[arg(long, value_name = "FILE", conflicts_with_all = ["transfer_authority", "give_up_authority"])]
    program: Option<PathBuf>,
    #[command(flatten)]
    fee: FeeOptions,
    /// Do not ask
    #[arg(short, long)]
    yes: bool,

    /// Deploy nothing: drop an interrupted upload, and take its rent back
    #[arg(long, group = "action")]
    abandon_upload: bool,
    /// Deploy nothing: let this address, such as a multisig, upgrade instead of the wallet
    #[arg(long, value_name = "ADDRESS", group = "action")]
    transfer_authority: Option<Pubkey>,
    /// Deploy nothing: make the deployed program unchangeable, for ever
    #[arg(long, group = "action")]
    give_up_authority: bool,
}

struct Operator {
    arguments: Arguments,
    connection: Connection,
    /// All that is shown of the URL, which may hold a password or an API key.
    host: String,
    wallet: Keypair,
    address: Pubkey,
    program_key: Option<Keypair>,
    /// The one that it calls, if `address` is a box office's.
    exchange: Option<Pubkey>,
}

#[tokio::main]
async fn main() -> ExitCode {
    match run(lastcall_operator::arguments::parse()).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            lastcall_operator::echo::print_error(&error);
            ExitCode::FAILURE
        }
    }
}

async fn run(arguments: Arguments) -> Result<()> {
    let operator = Operator::new(arguments).await?;
    let arguments = &operator.arguments;
    if arguments.abandon_upload {
        operator.abandon_upload().await
    } else if arguments.give_up_authority || arguments.transfer_authority.is_some() {
        operator.set_authority(arguments.transfer_authority).await
    } else {
        operator.deploy().await
    }
}

impl Arguments {
    /// With no wallet named, `--url localnet` means the running localnet's wallet and program.
    fn adopt_running_localnet(&mut self) {
        let running = localnet::default_folder().and_then(|folder| localnet::Info::read(&folder));
        let (Ok(localnet), "localnet") = (running, self.url.as_str()) else { return };
        self.url = localnet.url;
        if self.keypair.is_none() {
            self.keypair = Some(localnet.wallet);
            if self.program_keypair.is_none() {
                self.program_id.get_or_insert(localnet.program_id);
            }
            if self.box_office_keypair.is_none() && self.program_id == Some(localnet.program_id) {
                let running =
                    localnet::default_folder().and_then(|folder| localnet::BoxOfficeInfo::read(&folder));
                self.box_office_id = self.box_office_id.or(running.ok().map(|it| it.box_office_id));
            }
        }
    }

    fn deploys(&self) -> bool {
        !(self.abandon_upload || self.give_up_authority || self.transfer_authority.is_some())
    }

    /// The exchange's address and key. With --box-office, a missing key is not made.
    fn exchange(&self) -> Result<(Pubkey, Option<Keypair>)> {
        let path = || self.program_keypair.clone().map_or_else(keys::default_program_key, Ok);
        self.identify(self.program_id, path, "program", !self.box_office)
    }

    fn box_office(&self) -> Result<(Pubkey, Option<Keypair>)> {
        let path = || self.box_office_keypair.clone().map_or_else(keys::default_box_office_key, Ok);
        self.identify(self.box_office_id, path, "box-office", true)
    }

    /// `flag` begins the names of the two options that can name the program.
    fn identify(
        &self,
        address: Option<Pubkey>,
        key_file: impl FnOnce() -> Result<PathBuf>,
        flag: &str,
        may_be_new: bool,
    ) -> Result<(Pubkey, Option<Keypair>)> {
        if let Some(address) = address {
            return Ok((address, None));
        }
        let (name, builds) = (flag.replace('-', " "), self.program.is_none() && self.deploys());
        let source =
            Source::parse(&key_file()?).with_context(|| format!("--{flag}-keypair cannot be used"))?;
        let key = match &source {
            Source::File(file) if may_be_new && builds && !file.exists() => {
                let key = keys::read_or_create(file)?;
                println!("Made the {name}'s key: {}", file.display());
                key
            }
            _ => source
                .read()
                .with_context(|| format!("name the {name} with --{flag}-keypair or --{flag}-id"))?,
        };
        Ok((key.pubkey(), Some(key)))
    }
}

impl Operator {
    async fn new(mut arguments: Arguments) -> Result<Self> {
        arguments.adopt_running_localnet();
        let url = resolve_url(&arguments.url).map_err(anyhow::Error::msg)?;
        let connection = Connection::new(&url)
            .with_priority_fee(arguments.fee.priority_fee()?)
            .with_wait_notice(lastcall_operator::echo::print_wait);
        connection.clock().await?;

        let wallet = key::read_wallet(&arguments.keypair.clone().map_or_else(keys::default_wallet, Ok)?)?;
        let ((address, program_key), exchange) = if arguments.box_office {
            let exchange = arguments.deploys().then(|| arguments.exchange()).transpose()?;
            (arguments.box_office()?, exchange.map(|(address, _)| address))
        } else {
            (arguments.exchange()?, None)
        };
        ensure!(address != wallet.pubkey(), "the program needs a key of its own, not the wallet's");
        ensure!(Some(address) != exchange, "the box office needs a key of its own, not the exchange's");
        Ok(Self { arguments, connection, host: host_of(&url), wallet, address, program_key, exchange })
    }

    async fn compiled(&self) -> Result<Vec<u8>> {
        let (address, given) = (&self.address, self.arguments.program.clone());
        let Some(exchange) = &self.exchange else {
            let file = if let Some(file) = given { file } else { program_file::build(address).await? };
            return program_file::read(&file, address);
        };
        Installed::expect(&self.connection, exchange).await.context("deploy the exchange first")?;
        let file = if let Some(file) = given {
            file
        } else {
            program_file::build_box_office(address, exchange).await?
        };
        program_file::read_box_office(&file, address, exchange)
    }

    async fn deploy(&self) -> Result<()> {
        let Self { connection, wallet, address, .. } = self;
        let bytes = self.compiled().await?;
        let program_key = self.program_key.as_ref();
        let deployment = Deployment { connection, wallet, address: *address, program_key, bytes: &bytes };
        let quote = self.hold_priority_fee().await;
        let plan = deployment.plan().await?;
        if plan.change == Change::None {
            deployment.execute(&plan).await?;
            println!("{address} holds these {} bytes already: nothing to deploy.", bytes.len());
            return Ok(());
        }

        let balance = Sol(connection.balance(&wallet.pubkey()).await?);
        self.describe(&plan, bytes.len(), balance, quote);
        ensure!(balance >= plan.required, "the wallet needs {}, and holds {balance}", plan.required);
        self.confirm("Go ahead?")?;
        deployment.execute(&plan).await.context(
            "the deployment stopped (run the same command to resume, or add --abandon-upload to take the rent back)",
        )?;
        println!("Deployed {address}. The bytes on chain match the file.");
        let (flag, funds) =
            if self.exchange.is_some() { ("box-office", "sale") } else { ("program", "market") };
        println!("Clients reach it with --{flag}-id {address}");
        println!(
            "{} can upgrade it, and so controls every {funds}'s funds: see docs/deploying.md.",
            wallet.pubkey()
        );
        if self.exchange.is_none() && plan.change == Change::Deploy {
            println!("To sell events, deploy the box office too: the same command, with --box-office.");
        }
        Ok(())
    }

    /// From here on, no transaction pays more than the quote that the operator is shown.
    async fn hold_priority_fee(&self) -> FeeQuote {
        let quote = self.buffer().quote_priority_fee().await;
        self.connection.hold_to(quote);
        quote
    }

    fn buffer(&self) -> Buffer<'_> {
        Buffer::new(&self.connection, &self.wallet, &self.address)
    }

    fn describe(&self, plan: &Plan, size: usize, balance: Sol, quote: FeeQuote) {
        let verb = if plan.change == Change::Deploy { "Deploy a new program" } else { "Upgrade the program" };
        println!("{verb} at {} ({size} bytes)", self.address);
        if let Some(exchange) = self.exchange {
            println!("  Exchange   {exchange}, which this box office calls");
        }
        println!("  Node       {}", self.host);
        println!("  Wallet     {}, holding {balance}", self.wallet.pubkey());
        let rented = plan.change.rented_bytes(size);
        println!("  Rent       {} for {rented} bytes, which stays in the program's accounts", plan.rent);
        if plan.deposit > Sol(0) {
            println!(
                "  Deposit    {} for the upload's {size} bytes, returned when the upgrade goes live",
                plan.deposit
            );
        }
        println!("  Fees       at most {}, priority included", plan.fees);
        println!("  Priority   {}", describe_priority(plan.priority_fees(), quote));
        if plan.already_paid > Sol(0) {
            let Plan { already_paid, bytes_to_upload, .. } = plan;
            println!(
                "  Resuming   an earlier upload holds {already_paid}; {bytes_to_upload} bytes are left to send"
            );
        }
    }

    async fn abandon_upload(&self) -> Result<()> {
        match self.buffer().close().await? {
            0 => println!("This wallet has no unfinished upload for {}.", self.address),
            lamports => println!("Returned {} to {}.", Sol(lamports), self.wallet.pubkey()),
        }
        Ok(())
    }

    async fn set_authority(&self, successor: Option<Pubkey>) -> Result<()> {
        let address = self.address;
        let installed = Installed::expect(&self.connection, &address).await?;
        if installed.authority != successor {
            installed.check_authority(&self.wallet.pubkey())?;
            let quote = self.hold_priority_fee().await;
            println!(
                "Priority fee of each transaction: {}",
                describe_priority(priority_per_transaction(quote), quote)
            );
            self.confirm(&match successor {
                Some(successor) => format!("Hand {address} to {successor}? Only that key can hand it back."),
                None => {
                    format!("Make {address} unchangeable? No bug can then be fixed, nor its rent returned.")
                }
            })?;
            self.buffer().close().await?;
            installed.set_authority(&self.connection, &self.wallet, successor.as_ref()).await?;
        }
        match successor {
            Some(successor) => println!("Only {successor} can upgrade {address}."),
            None => println!("Nobody can upgrade {address}."),
        }
        Ok(())
    }

    fn confirm(&self, question: &str) -> Result<()> {
        if self.arguments.yes { Ok(()) } else { prompt::confirm(question, Answers::FromTerminalOrPipe) }
    }
}

fn describe_priority(most: Sol, quote: FeeQuote) -> String {
    match most {
        Sol(0) => "none".to_owned(),
        _ => format!("at most {most}, at up to {} micro-lamports per compute unit", quote.price),
    }
}
