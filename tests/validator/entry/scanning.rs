//! `door scan` when its input, its node or its own process fails.

use std::{
    fs,
    path::Path,
    process::Stdio,
    sync::{Arc, Mutex},
    time::Duration,
};

use lastcall_client::entry::{DoorCode, PassCode};
use serde_json::{Value, json};
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    process::{Child, Command},
};

use super::{Night, TOMORROW, command};
use crate::{
    fixture::{localnet, now, run, wait_until},
    proxy::{Fault, Proxy},
};

/// The fault that requests meet, if their methods begin with this text.
type Trouble = Arc<Mutex<Option<(Fault, &'static str)>>>;

/// A door behind a proxy, and a fan with three seats on a phone.
struct Gate {
    night: Night,
    file: String,
    phone: Keypair,
    proxy: Proxy,
    trouble: Trouble,
}

/// A running `door scan`. Dropping it kills the process.
struct Scanner(Child);

impl Gate {
    async fn new() -> Self {
        let (night, phone, trouble) = (Night::new(TOMORROW).await, Keypair::new(), Trouble::default());
        let entrance = night.fan.client.entrance_of(&night.market).await.unwrap();
        let (file, redeemed) =
            tokio::join!(night.appoint("North"), night.fan.client.redeem(&entrance, 3, phone.pubkey()));
        redeemed.unwrap();
        let current = trouble.clone();
        let proxy = Proxy::start(&localnet().await.validator.url, move |method, _| {
            current.lock().unwrap().filter(|(_, start)| method.starts_with(start)).map(|(fault, _)| fault)
        });
        Self { night, file, phone, proxy, trouble }
    }

    fn set_trouble(&self, trouble: Option<(Fault, &'static str)>) {
        *self.trouble.lock().unwrap() = trouble;
    }

    fn command(&self, file: &str) -> Command {
        let line = format!("door scan {file} --output json-compact --url {}", self.proxy.url);
        command(&self.night.organiser, &line)
    }

    /// It has given its first answer, so it has read what it needs of the node.
    async fn start(&self, flags: &str) -> Scanner {
        let mut command = self.command(&self.file);
        command.args(flags.split_whitespace()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut scanner = Scanner(command.spawn().unwrap());
        assert_eq!(scanner.scan("hello").await["answer"], "not_a_pass");
        scanner
    }

    /// A code whose time is this many seconds after the chain's.
    async fn code(&self, seconds: i64) -> String {
        let pass = &self.night.fan.client.passes_of(&self.night.fan.wallet).await.unwrap()[0];
        PassCode::sign(pass, &self.phone, now().await + seconds).to_string()
    }

    async fn admitted(&self) -> u32 {
        self.night.fan.client.passes_of(&self.night.fan.wallet).await.unwrap()[0].account.admitted
    }

    /// Scans again for as long as the door asks for that, as staff would.
    async fn scan_until(&self, scanner: &mut Scanner, is_final: impl Fn(&Value) -> bool) -> Value {
        let mut last = Value::Null;
        wait_until("the door has an answer", async || {
            last = scanner.scan(&self.code(0).await).await;
            is_final(&last["answer"])
        })
        .await;
        last
    }
}

impl Scanner {
    async fn send(&mut self, code: &str) {
        self.0.stdin.as_mut().unwrap().write_all(format!("{code}\r").as_bytes()).await.unwrap();
    }

    async fn scan(&mut self, code: &str) -> Value {
        self.send(code).await;
        let mut line = String::new();
        BufReader::new(self.0.stdout.as_mut().unwrap()).read_line(&mut line).await.unwrap();
        serde_json::from_str(&line).expect("one answer, and a door that goes on")
    }
}

fn seats(answer: &Value) -> Value {
    json!([answer["answer"], answer["seats"], answer["seats_left"]])
}

#[test]
#[ignore = "needs a validator"]
fn a_door_outlasts_its_node_and_finishes_an_admission_whose_outcome_it_never_heard() {
    run(async {
        let gate = Gate::new().await;
        let mut scanner = gate.start("--wait 4s").await;
        gate.set_trouble(Some((Fault::DropRequest, "")));
        assert_eq!(scanner.scan(&gate.code(0).await).await["answer"], "try_again");
        assert_eq!(gate.admitted().await, 0);

        gate.set_trouble(Some((Fault::DropRequest, "getSignatureStatuses")));
        let lost = gate.scan_until(&mut scanner, |answer| answer != "try_again").await;
        assert_eq!(lost["answer"], "unknown");
        gate.set_trouble(None);
        let finished =
            gate.scan_until(&mut scanner, |answer| answer != "try_again" && answer != "unknown").await;
        assert_eq!(seats(&finished), json!(["admit", 3, 0]));
        let again = gate.scan_until(&mut scanner, |answer| answer != "try_again").await;
        assert_eq!(again["answer"], "already_admitted");
    });
}

#[test]
#[ignore = "needs a validator"]
fn a_door_that_was_killed_or_lost_its_reader_finishes_its_admission_when_it_starts_again() {
    run(async {
        let gate = Gate::new().await;
        let mut killed = gate.start("--seats 2").await;
        gate.set_trouble(Some((Fault::DropRequest, "getSignatureStatuses")));
        killed.send(&gate.code(0).await).await;
        wait_until("the admission has landed", async || gate.admitted().await == 2).await;
        killed.0.kill().await.unwrap();
        gate.set_trouble(None);

        let mut unread = gate.start("").await;
        assert_eq!(unread.scan(&gate.code(-90).await).await["answer"], "stale");
        assert_eq!(seats(&unread.scan(&gate.code(0).await).await), json!(["admit", 2, 1]));
        drop(unread.0.stdout.take());
        unread.send(&gate.code(0).await).await;
        assert!(!unread.0.wait().await.unwrap().success());
        assert_eq!(gate.admitted().await, 3);

        let code = gate.code(0).await;
        let printed = gate.night.scan(&gate.file, &[&code, &code]).await;
        assert_eq!(
            [seats(&printed[0]), printed[1]["answer"].clone()],
            [json!(["admit", 1, 0]), json!("already_admitted")]
        );
        assert!(!Path::new(&format!("{}.unfinished", gate.file)).exists());
    });
}

#[test]
#[ignore = "needs a validator"]
fn a_door_that_has_run_out_of_sol_says_so_and_admits_once_it_is_funded() {
    run(async {
        let gate = Gate::new().await;
        let Night { organiser, market, .. } = &gate.night;
        organiser.run(&format!("door return {}", gate.file)).await;
        let mut scanner = gate.start("").await;
        let answer = scanner.scan(&gate.code(0).await).await;
        assert!(answer["answer"] == "try_again" && answer["reason"].to_string().contains("SOL"), "{answer}");
        organiser.run(&format!("door fund {market} North")).await;
        assert_eq!(seats(&scanner.scan(&gate.code(0).await).await), json!(["admit", 3, 0]));
    });
}

#[test]
#[ignore = "needs a validator"]
fn a_clock_that_stands_still_neither_stales_a_live_code_nor_admits_a_screenshot() {
    run(async {
        let gate = Gate::new().await;
        let mut scanner = gate.start("").await;
        gate.set_trouble(Some((Fault::Repeat, "getMultipleAccounts")));
        tokio::time::sleep(Duration::from_secs(12)).await;
        // By the clock that has stopped, the first of these is under a minute old, and the second over a minute ahead.
        assert_eq!(scanner.scan(&gate.code(-66).await).await["answer"], "stale");
        assert_eq!(seats(&scanner.scan(&gate.code(50).await).await), json!(["admit", 3, 0]));
    });
}

#[test]
#[ignore = "needs a validator"]
fn endless_input_is_refused_and_a_damaged_code_is_called_that_and_never_printed() {
    run(async {
        let gate = Gate::new().await;
        let complaint = async |file: &str| {
            let output =
                gate.command(file).stdin(fs::File::open("/dev/zero").unwrap()).output().await.unwrap();
            assert_eq!(output.status.code(), Some(1));
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
        };
        assert!(complaint("/dev/zero").await.contains("cannot use the door's file /dev/zero"));

        let (secret, link) =
            (fs::read_to_string(&gate.file).unwrap().trim().to_owned(), gate.night.fan.file("link"));
        fs::write(&link, format!("<https://example.org/#/door/{secret}&fbclid=Ab1>.")).unwrap();
        let printed = complaint(&link).await;
        assert!(printed.matches("not_a_pass").count() == 1 && printed.contains("has no end"), "{printed}");

        let changed = |place: usize| {
            let other = if secret[place..].starts_with('2') { '3' } else { '2' };
            format!("{}{other}{}", &secret[..place], &secret[place + 1..])
        };
        for damaged in
            [secret[..secret.len() - 1].to_owned(), secret[1..].to_owned(), changed(10), changed(70)]
        {
            fs::write(&link, &damaged).unwrap();
            let named = damaged.parse::<DoorCode>().map_or(Pubkey::new_unique(), |code| code.entrance);
            let (_, _, on_return) = gate.night.fan.attempt(&format!("door return {link}")).await;
            for printed in [complaint(&link).await, on_return] {
                assert!(printed.contains("damaged"), "{printed}");
                assert!(!printed.contains(&secret[50..66]) && !printed.contains(&named.to_string()));
            }
        }
    });
}
