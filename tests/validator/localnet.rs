//! `./run localnet`, as a newcomer uses it.

use std::{
    fs,
    net::TcpStream,
    path::Path,
    process::{Child, Command, Stdio},
};

use lastcall_client::{Client, Connection};
use lastcall_engine::Side;
use lastcall_migrations::localnet::{BoxOfficeInfo, Info};
use tempfile::TempDir;

use crate::fixture::{binary, fails, localnet, run, run_alone, succeeds, wait_until};

/// Kills the command if the test fails first.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn command(folder: &Path, port: &str) -> Command {
    let mut command = binary("lastcall-localnet");
    command.args(["--rpc-port", port, "--dir"]).arg(folder);
    command
}

/// The validator and the keeper both have the folder among their arguments.
fn processes_using(folder: &Path) -> Vec<String> {
    let all = succeeds(Command::new("ps").args(["-A", "-ww", "-o", "args="]));
    all.lines().filter(|line| line.contains(folder.to_str().unwrap())).map(str::to_owned).collect()
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_localnet_offers_a_live_market_and_stops_all_that_it_started() {
    run_alone(async {
        let temporary = TempDir::new().unwrap();
        let folder = temporary.path();
        let mut running = Running(command(folder, "0").stdout(Stdio::null()).spawn().unwrap());
        wait_until("the localnet is ready", async || {
            assert_eq!(running.0.try_wait().unwrap(), None);
            Info::read(folder).is_ok()
        })
        .await;
        let info = Info::read(folder).unwrap();

        let client = Client::new(Connection::new(&info.url), info.program_id);
        let market = client.market(&info.market).await.unwrap();
        assert_eq!(
            [market.floors().len(), market.depth(Side::Buy).len(), market.depth(Side::Sell).len()],
            [3; 3]
        );
        let mut buy = binary("lastcall");
        succeeds(buy.arg("--config").arg(Info::config_path(folder)).args([
            "buy",
            &info.market.to_string(),
            "2",
            "--yes",
        ]));
        assert!(client.market(&info.market).await.unwrap().spot() > market.spot());
        let event = BoxOfficeInfo::read(folder).unwrap().event.to_string();
        let mut show = binary("lastcall");
        let shown =
            succeeds(show.arg("--config").arg(Info::config_path(folder)).args(["event", "show", &event]));
        assert!(shown.contains("Saturday matinee") && shown.contains("selling"), "{shown}");
        assert!(processes_using(folder).iter().any(|line| line.contains("lastcall keeper")));
        assert!(fails(&mut command(folder, "0")).contains("a localnet is running"));
        assert!(Info::read(folder).is_ok());

        succeeds(Command::new("sh").args(["-c", &format!("kill -s INT {}", running.0.id())]));
        assert!(running.0.wait().unwrap().success());
        assert!(Info::read(folder).is_err() && !folder.join("test-ledger").exists());
        wait_until("its processes are gone", async || processes_using(folder).is_empty()).await;
        assert!(TcpStream::connect(info.url.trim_start_matches("http://")).is_err());
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_port_in_use_and_a_validator_that_fails_are_named() {
    run(async {
        let temporary = TempDir::new().unwrap();
        let (_, port) = localnet().await.validator.url.rsplit_once(':').unwrap();
        assert!(
            fails(&mut command(temporary.path(), port))
                .contains(&format!("port {port} or the next is in use"))
        );

        let broken = temporary.path().join("broken-validator");
        fs::write(&broken, "#!/bin/sh\necho no room for a ledger; exit 3\n").unwrap();
        succeeds(Command::new("chmod").arg("+x").arg(&broken));
        let refused = fails(command(temporary.path(), "0").env("LASTCALL_VALIDATOR", &broken));
        assert!(
            refused.contains("the validator stopped") && refused.contains("no room for a ledger"),
            "{refused}"
        );
    });
}
