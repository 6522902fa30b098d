//! `./run deploy`, as an operator uses it.

use std::{
    fs,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::Arc,
};

use lastcall_client::{
    Client, defaults,
    sales::{NewEvent, SaleTerms},
};
use lastcall_engine::{Lots, PoolKind, Price, Tokens, Trade};
use lastcall_migrations::{
    deploy::{Buffer, Installed, LOADER, Sol},
    keys,
    localnet::{Funds, Localnet},
    program_file,
};
use solana_sdk::{
    native_token::LAMPORTS_PER_SOL,
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};
use tempfile::TempDir;

use crate::{
    fixture::{binary, fails, localnet, run, run_alone, succeeds, wait_until},
    proxy::{Fault, Proxy},
};

pub const FUNDS: Funds = Funds { lamports: 100 * LAMPORTS_PER_SOL, cash: 0, tickets: 0 };
pub const FEE: u64 = 5_000;
/// An estimate would depend on what other tests have paid.
pub const NO_PRIORITY: [&str; 2] = ["--priority-fee", "0"];

pub struct Operator {
    pub net: &'static Localnet,
    pub home: TempDir,
    pub wallet: Keypair,
}

impl Operator {
    pub async fn new(funds: Funds) -> Self {
        let (net, home) = (localnet().await, TempDir::new().unwrap());
        let wallet = keys::read_or_create(&home.path().join("wallet.json")).unwrap();
        net.faucet.give(&wallet.pubkey(), funds).await.unwrap();
        Self { net, home, wallet }
    }

    fn deploy(&self) -> Command {
        let mut command = self.deploy_at(&self.net.validator.url);
        command.args(NO_PRIORITY);
        command
    }

    pub fn deploy_at(&self, url: &str) -> Command {
        let mut command = binary("lastcall-deploy");
        command.args(["--url", url, "--keypair"]).arg(self.home.path().join("wallet.json"));
        command.env("XDG_CONFIG_HOME", self.home.path()).stdin(Stdio::null());
        command
    }

    pub async fn balance(&self) -> u64 {
        self.net.connection.balance(&self.wallet.pubkey()).await.unwrap()
    }

    /// Starts to deploy `file`, and kills the command once part of it is on chain.
    async fn interrupt(&self, address: &Pubkey, file: &Path) {
        let proxy = Proxy::start(&self.net.validator.url, |method, earlier| {
            (method == "sendTransaction" && earlier > 40).then_some(Fault::DropRequest)
        });
        let mut command = self.deploy_at(&proxy.url);
        let mut child = command
            .args(NO_PRIORITY)
            .args(["--yes", "--program"])
            .arg(file)
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        let buffer = Buffer::new(&self.net.connection, &self.wallet, address);
        let written = async || {
            buffer
                .fetch()
                .await
                .unwrap()
                .map_or(0, |account| account.data.iter().filter(|byte| **byte != 0).count())
        };
        wait_until("the upload has begun", async || written().await > 5_000).await;
        child.kill().unwrap();
        child.wait().unwrap();
    }

    async fn has_buffer(&self) -> bool {
        const BUFFER_AUTHORITY_OFFSET: usize = 5;
        let wallet = self.wallet.pubkey();
        let pattern = [(BUFFER_AUTHORITY_OFFSET, wallet.as_ref())];
        !self.net.connection.program_accounts(&LOADER, &pattern).await.unwrap().is_empty()
    }
}

/// The same program with bytes after its end, which the loader stores and ignores.
fn longer_copy(file: &Path, folder: &Path) -> PathBuf {
    let copy = folder.join("longer.so");
    fs::write(&copy, [fs::read(file).unwrap(), rand::random::<[u8; 32]>().into()].concat()).unwrap();
    copy
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn an_operator_deploys_through_an_interruption_and_gives_up_the_authority() {
    run_alone(async {
        let operator = Operator::new(FUNDS).await;
        let connection = &operator.net.connection;

        let unconfirmed = fails(&mut operator.deploy());
        assert!(unconfirmed.contains("nothing was sent"), "{unconfirmed}");
        assert_eq!(operator.balance().await, FUNDS.lamports);
        let key_file = operator.home.path().join("lastcall/program-keypair.json");
        assert_eq!(fs::metadata(&key_file).unwrap().permissions().mode() & 0o777, 0o600);
        let address = keys::read(&key_file).unwrap().pubkey();
        let built = program_file::target_folder().unwrap().join(format!("deploy/lastcall-{address}.so"));
        let (bytes, file) = (fs::read(&built).unwrap(), &operator.home.path().join("built.so"));
        fs::write(file, &bytes).unwrap();
        fs::remove_file(built).unwrap();

        // Lamports sent to either address beforehand must not block it.
        let gift = Funds { lamports: 1_000_000, ..Default::default() };
        for account in [address, Buffer::new(connection, &operator.wallet, &address).address] {
            operator.net.faucet.give(&account, gift).await.unwrap();
        }
        operator.interrupt(&address, file).await;
        assert!(operator.has_buffer().await);
        let resumed = succeeds(operator.deploy().arg("--yes").arg("--program").arg(file));
        assert!(resumed.contains("Resuming"), "{resumed}");

        let installed = Installed::expect(connection, &address).await.unwrap();
        assert!(installed.bytes == bytes);
        assert_eq!(installed.authority, Some(operator.wallet.pubkey()));
        assert!(!operator.has_buffer().await);
        let rent = installed.lamports + connection.balance(&address).await.unwrap();
        assert!(unconfirmed.contains(&Sol(rent).to_string()), "{unconfirmed}");
        let fees = FUNDS.lamports + 2 * gift.lamports - rent - operator.balance().await;
        // Any of the 41 writes that were on their way at the interruption may be sent again.
        assert!(fees <= (bytes.len() as u64 / 950 + 41 + 10) * FEE, "{fees} lamports are unaccounted for");

        let client =
            Client::new(connection.clone(), address).with_wallet(Arc::new(operator.wallet.insecure_clone()));
        let terms =
            defaults::terms(Tokens(1), connection.clock().await.unwrap().unix_timestamp + 3_600, Price::ZERO);
        client
            .create_pool(&operator.net.new_market("At the operator's address", terms), PoolKind::Open, None)
            .await
            .unwrap();

        let before = operator.balance().await;
        assert!(succeeds(operator.deploy().arg("--program").arg(file)).contains("nothing to deploy"));
        assert_eq!(operator.balance().await, before);

        let longer = longer_copy(file, operator.home.path());
        operator.interrupt(&address, &longer).await;
        succeeds(operator.deploy().arg("--program").arg(&longer).arg("--abandon-upload"));
        assert!(!operator.has_buffer().await);
        assert!(before - operator.balance().await <= 50 * FEE);

        let heir = Operator::new(FUNDS).await;
        succeeds(operator.deploy().args([
            "--yes",
            "--transfer-authority",
            &heir.wallet.pubkey().to_string(),
        ]));
        assert!(
            fails(operator.deploy().args(["--yes", "--give-up-authority"]))
                .contains("the upgrade authority of")
        );
        let heir_deploys = || {
            let mut command = heir.deploy();
            command.args(["--yes", "--program-id", &address.to_string()]);
            command
        };
        succeeds(heir_deploys().arg("--give-up-authority"));
        assert_eq!(Installed::expect(connection, &address).await.unwrap().authority, None);
        assert!(fails(heir_deploys().arg("--program").arg(&longer)).contains("can never change again"));
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_deployment_that_cannot_work_is_refused_before_anything_is_spent() {
    run(async {
        let operator = Operator::new(FUNDS).await;
        let net = operator.net;
        let refusal = |address: Pubkey, file: &Path| {
            fails(
                operator
                    .deploy()
                    .args(["--yes", "--program-id", &address.to_string(), "--program"])
                    .arg(file),
            )
        };
        let longer = longer_copy(&net.program_file, operator.home.path());
        assert!(refusal(net.program_id, &longer).contains(&format!("is {}, not", net.wallet.pubkey())));
        assert!(refusal(Keypair::new().pubkey(), &longer).contains("was built for another address"));
        assert!(refusal(net.program_id, &net.wallet_file()).contains("is not a compiled program"));
        assert_eq!(operator.balance().await, FUNDS.lamports);

        let poor = Operator::new(Funds { lamports: 10_000_000, ..FUNDS }).await;
        let key_file = poor.home.path().join("program.json");
        let address = keys::read_or_create(&key_file).unwrap().pubkey();
        fs::write(&longer, [b"\x7fELF", address.as_ref(), &[1; 10_000]].concat()).unwrap();
        let refused =
            fails(poor.deploy().arg("--program-keypair").arg(&key_file).arg("--program").arg(&longer));
        assert!(refused.contains("and holds 0.01 SOL"), "{refused}");
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn an_upgrade_keeps_an_open_market_trading() {
    run_alone(async {
        let (net, folder) = (localnet().await, TempDir::new().unwrap());
        let market = net.open_sample_market().await.unwrap();
        let client = net.client(&net.wallet);
        let trade = Trade::buy(Lots(3));
        let quoted = client.quote(&market, &trade).await.unwrap();
        let lamports = async || {
            let program = Installed::expect(&net.connection, &net.program_id).await.unwrap();
            program.lamports + net.connection.balance(&net.wallet.pubkey()).await.unwrap()
        };
        let before = lamports().await;

        let longer = longer_copy(&net.program_file, folder.path());
        let mut upgrade = binary("lastcall-deploy");
        upgrade.args(["--yes", "--url", &net.validator.url, "--program-id", &net.program_id.to_string()]);
        succeeds(
            upgrade.args(NO_PRIORITY).arg("--keypair").arg(net.wallet_file()).arg("--program").arg(&longer),
        );

        let bytes = fs::read(&longer).unwrap();
        assert!(Installed::expect(&net.connection, &net.program_id).await.unwrap().holds(&bytes));
        assert!(
            before - lamports().await <= (bytes.len() as u64 / 950 + 5) * FEE,
            "the deposit should be back"
        );
        assert_eq!(client.trade(&market, &trade).await.unwrap().fill(), Some(quoted));
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn keys_come_from_the_configuration_or_a_pipe_and_are_never_shown() {
    run(async {
        let operator = Operator::new(FUNDS).await;
        let (home, secret) = (operator.home.path(), operator.wallet.to_base58_string());
        let abandon = |flags: &[&str]| {
            let mut command = binary("lastcall-deploy");
            command.args(["--url", &operator.net.validator.url, "--abandon-upload"]).args(flags);
            command.env("HOME", home).current_dir(home);
            command
        };
        let config = home.join(".config/solana/cli/config.yml");
        fs::create_dir_all(config.parent().unwrap()).unwrap();
        fs::write(config, "\u{feff}keypair_path: ~/base58.txt\r\n").unwrap();
        fs::write(home.join("base58.txt"), &secret).unwrap();
        let piped = || fs::File::open(home.join("base58.txt")).unwrap();

        let pasted = format!(" {}\u{200b}", operator.net.program_id);
        assert!(succeeds(&mut abandon(&["--program-id", &pasted])).contains("no unfinished upload"));
        let same_key = fails(abandon(&["--program-keypair=~/wallet.json", "-k", "stdin:"]).stdin(piped()));
        assert!(same_key.contains("a key of its own"), "{same_key}");
        assert!(
            fails(abandon(&["--program-keypair", "-", "-k", "-"]).stdin(piped())).contains("only one key")
        );
        assert!(fails(&mut abandon(&["--program-keypair", "usb://ledger"])).contains("unsupported"));
        for flag in ["--keypair", "--program-keypair", "--program", "--program-id"] {
            let output = abandon(&[flag, &secret]).output().unwrap();
            let shown = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert!(shown.contains("not shown") && !shown.contains(&secret[..12]), "{shown}");
        }
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn the_box_office_is_deployed_for_an_exchange_that_is_there() {
    run_alone(async {
        let operator = Operator::new(FUNDS).await;
        let (net, exchange) = (operator.net, operator.net.program_id.to_string());
        let deploy = |flags: &[&str]| {
            let mut command = operator.deploy();
            command.args(["--yes", "--box-office"]).args(flags);
            command
        };
        assert!(fails(&mut deploy(&[])).contains("name the program with --program-keypair or --program-id"));
        let absent = Pubkey::new_unique().to_string();
        assert!(fails(&mut deploy(&["--program-id", &absent])).contains("deploy the exchange first"));
        let wrong_file = net.program_file.to_str().unwrap();
        let refused = fails(&mut deploy(&["--program-id", &exchange, "--program", wrong_file]));
        assert!(refused.contains("--box-office-id"), "{refused}");

        let printed = succeeds(&mut deploy(&["--program-id", &exchange]));
        let address =
            keys::read(&operator.home.path().join("lastcall/box-office-keypair.json")).unwrap().pubkey();
        assert!(printed.contains(&format!("--box-office-id {address}")), "{printed}");
        assert!(succeeds(&mut deploy(&["--program-id", &exchange])).contains("nothing to deploy"));

        // It holds the exchange's address too, and must never take the exchange's place.
        let file = program_file::target_folder().unwrap().join(format!("deploy/box_office-{address}.so"));
        let refused =
            fails(operator.deploy().args(["--yes", "--program-id", &exchange, "--program"]).arg(&file));
        assert!(refused.contains("is the box office"), "{refused}");
        fs::remove_file(file).unwrap();

        let starts = net.connection.clock().await.unwrap().unix_timestamp + 86_400;
        let new = NewEvent::new("Gig", starts, net.faucet.cash_mint, SaleTerms::new(Lots(9), Price(50)));
        let organiser = net.client(&operator.wallet).with_box_office(address);
        let sale = organiser.create_event(&new).await.unwrap().sale.sale;
        assert_eq!(organiser.sale(&sale).await.unwrap().price(), Some(Price(50)));
        assert!(
            succeeds(&mut deploy(&["--give-up-authority"]))
                .contains(&format!("Nobody can upgrade {address}"))
        );
    });
}
