//! `lastcall pass`, `door` and `entrance`, and the keeper's closing of an entrance.

mod handing_over;
mod scanning;

use std::{env, fs, os::unix::fs::PermissionsExt, process::Stdio, sync::Arc};

use lastcall_client::entry::{DoorCode, PassCode};
use serde_json::{Value, json};
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};
use tokio::process::Command;

use crate::{
    fixture::{localnet, now, run, run_at_once, wait_until},
    terminal::{RICH, SOL_ONLY, Terminal, atoms_of},
};

const TOMORROW: &str = "--starts 1d";

struct Night {
    organiser: Terminal,
    fan: Terminal,
    market: Pubkey,
}

impl Night {
    /// The fan has bought three tickets.
    async fn new(times: &str) -> Self {
        let (organiser, fan) = tokio::join!(Terminal::new(SOL_ONLY), Terminal::new(RICH));
        let cash = localnet().await.faucet.cash_mint;
        let line = format!("event create =Gig --cash-mint {cash} --seats 20 --price 50 {times}");
        let market = organiser.creates(&line).await;
        fan.run(&format!("buy {market} 3")).await;
        Self { organiser, fan, market }
    }

    /// The door's file.
    async fn appoint(&self, name: &str) -> String {
        let file = self.organiser.file(name);
        self.organiser.run(&format!("door appoint {} {name} --out {file}", self.market)).await;
        file
    }

    async fn code(&self) -> String {
        self.fan.run(&format!("pass show {}", self.market)).await["code"].as_str().unwrap().to_owned()
    }

    async fn scan(&self, file_and_flags: &str, codes: &[&str]) -> Vec<Value> {
        self.organiser.feed(&format!("door scan {file_and_flags}"), &codes.join("\r\n\n")).await
    }

    /// The fan's row in `pass list`: tickets, seats on the pass, and seats admitted.
    async fn listed(&self) -> Value {
        let listed = self.fan.run("pass list").await;
        let row =
            listed["events"].as_array().unwrap().iter().find(|it| it["market"] == self.market.to_string());
        json!(["tickets", "on_pass", "admitted"].map(|field| &row.unwrap()[field]))
    }
}

/// A command at this terminal, without `--yes` or any other flag.
fn command(terminal: &Terminal, line: &str) -> Command {
    let mut command = Command::new(env::var_os("LASTCALL_CLI").unwrap());
    command.args(line.split_whitespace()).args(["--config", &terminal.file("config.yml")]).kill_on_drop(true);
    command
}

/// What a command shows before it asks, when nobody is there to answer.
async fn preview(terminal: &Terminal, line: &str) -> String {
    let output = command(terminal, line).stdin(Stdio::null()).output().await.unwrap();
    let shown = String::from_utf8(output.stderr).unwrap();
    assert!(shown.contains("nothing was sent"), "{shown}");
    shown
}

fn answers(printed: &[Value]) -> Vec<&str> {
    printed.iter().map(|it| it["answer"].as_str().unwrap()).collect()
}

#[test]
#[ignore = "needs a validator"]
fn a_group_comes_in_parts_and_every_other_code_is_refused_by_name() {
    run(async {
        let (night, other) = tokio::join!(Night::new(TOMORROW), Night::new(TOMORROW));
        let Night { organiser, fan, market } = &night;
        fan.is_refused(&format!("pass show {market}"), "no pass for the event").await;
        fan.is_refused(&format!("pass get {market} 4"), "the account in use holds 3").await;
        fan.is_refused(&format!("pass get {market} 0"), "InvalidPassSeats").await;
        fan.is_refused(&format!("pass recover {market}"), "has no pass for this event").await;
        organiser.is_refused(&format!("entrance extend {market} --ends 30h"), "is not after that").await;
        fan.run(&format!("pass get {market} 2")).await;
        assert_eq!(night.listed().await, json!(["1", 2, 0]));

        // The pass moves to a phone, and back.
        let (entrance, phone) = (fan.client.entrance_of(market).await.unwrap(), Keypair::new());
        fan.client.redeem(&entrance, 1, phone.pubkey()).await.unwrap();
        let pass = fan.client.pass(&entrance.keys, &fan.wallet).await.unwrap().unwrap();
        fan.is_refused(&format!("pass show {market}"), "on another device").await;
        let door = night.appoint("North").await;
        let old = PassCode::sign(&pass, &phone, now().await - 90).to_string();
        assert_eq!(answers(&night.scan(&door, &[&old]).await), ["stale"]);
        fan.run(&format!("pass recover {market}")).await;

        other.fan.run(&format!("pass get {}", other.market)).await;
        let (code, elsewhere) = tokio::join!(night.code(), other.code());
        let forged = PassCode::sign(&pass, &phone, now().await).to_string();
        let slip = format!("{}{}", if code.starts_with('0') { '1' } else { '0' }, &code[1..]);
        let on_a_german_layout = format!("+Q1{}", code.replace('Y', "z").replace('Z', "y"));
        let codes = [&forged, &elsewhere, &slip, "hello", &on_a_german_layout, &code.to_lowercase(), &code];
        let printed = night.scan(&format!("{door} --seats 2"), &codes).await;
        let expected =
            ["forged", "other_event", "mistyped", "not_a_pass", "admit", "admit", "already_admitted"];
        assert_eq!(answers(&printed), expected);
        assert_eq!([&printed[4]["seats"], &printed[5]["seats"], &printed[5]["seats_left"]], [2, 1, 0]);
        assert_eq!(night.listed().await, json!(["0", 3, 3]));

        let (_, csv, _) = organiser.attempt(&format!("entrance export {market}")).await;
        let row: Vec<_> = csv.lines().nth(1).unwrap().split(',').collect();
        let (address, holder) = (pass.address.to_string(), fan.wallet.to_string());
        assert_eq!(row[..6], ["\"'=Gig\"", &address, &holder, "3", "3", "0"]);
        assert_eq!(row[7..], [printed[6]["admitted_at"].as_str().unwrap(), "\"North / North\"", "0"]);
    });
}

#[test]
#[ignore = "needs a validator"]
fn two_doors_admit_a_pass_once_and_one_that_was_offline_shows_as_a_conflict() {
    run(async {
        let night = Night::new(TOMORROW).await;
        let Night { organiser, fan, market } = &night;
        let (north, south) = (night.appoint("North").await, night.appoint("South").await);
        fan.run(&format!("pass get {market}")).await;
        let codes = [&*night.code().await];
        let (first, second) = tokio::join!(night.scan(&north, &codes), night.scan(&south, &codes));
        let mut both = [answers(&first), answers(&second)].concat();
        both.sort();
        assert_eq!(both, ["admit", "already_admitted"]);

        let DoorCode { key, .. } = fs::read_to_string(&south).unwrap().parse().unwrap();
        let door = fan.client.clone().with_wallet(Arc::new(key));
        let keys = door.entrance_of(market).await.unwrap().keys;
        let pass = door.pass(&keys, &fan.wallet).await.unwrap().unwrap();
        door.record_admission(&keys, &pass, 7, 2, now().await).await.unwrap();
        let shown = organiser.run(&format!("entrance show {market}")).await;
        assert_eq!(["seats", "admitted", "excess"].map(|field| &shown[field]), ["3", "3", "2"]);
        assert_eq!(shown["conflicts"][0]["holder"], fan.wallet.to_string());
    });
}

#[test]
#[ignore = "needs a validator"]
fn a_doors_code_is_never_printed_or_overwritten_and_its_fees_come_back() {
    run(async {
        let night = Night::new(TOMORROW).await;
        let Night { organiser, fan, market } = &night;
        let file = organiser.file("door");
        let line = format!("door appoint {market} North --out {file} --app http://127.0.0.1:5173/#/tickets");
        fan.is_refused(&line, "WrongOrganiser").await;
        organiser.is_refused(&format!("{line} --fees 0.0001"), "--fees must be over").await;
        let (_, printed, complaint) = organiser.attempt(&line).await;
        let link = fs::read_to_string(&file).unwrap();
        let secret = link.trim().strip_prefix("http://127.0.0.1:5173/#/door/").unwrap();
        assert!(!format!("{printed}{complaint}").contains(&secret[60..]));
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o600);
        organiser.is_refused(&line.replace(" North ", " South "), "so no door was appointed").await;
        let named = |name: &str| format!("door appoint {market} {name} --out {}", organiser.file("unused"));
        organiser.is_refused(&named("ＮＯＲＴＨ"), "a door named").await;
        organiser.is_refused(&named("\u{200b}"), "nothing to see").await;
        organiser.is_refused(&named(&"я".repeat(19)), "too long by 3 characters").await;
        assert_eq!(fs::read_to_string(&file).unwrap(), link);

        let torn = organiser.file("torn");
        fs::write(&torn, &secret[..80]).unwrap();
        for wrong in [torn, organiser.file("id.json")] {
            let (_, _, complaint) = organiser.attempt(&format!("door scan {wrong}")).await;
            assert!(
                complaint.contains("not a door's code") && !complaint.contains(&secret[60..80]),
                "{complaint}"
            );
        }

        organiser.run(&format!("door fund {market} North --fees 0.005")).await;
        fan.is_refused(&format!("door revoke {market} North"), "WrongOrganiser").await;
        organiser.run(&format!("door revoke {market} North")).await;
        organiser.is_refused(&format!("door scan {file}"), "DoorRevoked").await;
        organiser.is_refused(&named("north"), "a revoked door named").await;
        organiser.is_refused(&format!("door fund {market} North"), "no door in service").await;
        let before = organiser.holdings().await.lamports;
        let returned = atoms_of(&fan.run(&format!("door return {file}")).await["returned_sol"], 9);
        assert_eq!([returned, organiser.holdings().await.lamports - before], [15_000_000 - 5_000; 2]);
        fan.is_refused(&format!("door return {file}"), "no SOL left").await;
    });
}

#[test]
#[ignore = "needs a validator"]
fn the_organiser_restores_what_a_leaked_link_took_and_the_fan_gets_in() {
    run(async {
        let night = Night::new(TOMORROW).await;
        let Night { organiser, fan, market } = &night;
        let (north, leaked) = (night.appoint("North").await, night.appoint("Leaked").await);
        fan.run(&format!("pass get {market}")).await;
        let code = night.code().await;
        night.scan(&format!("{north} --seats 1"), &[&code]).await;
        night.scan(&leaked, &[&code]).await;
        organiser.run(&format!("door revoke {market} Leaked")).await;

        let line = format!("door restore {market} Leaked");
        fan.is_refused(&line, "WrongOrganiser").await;
        assert_eq!(organiser.run(&line).await["seats_restored"], "2");
        assert_eq!(organiser.run(&line).await["transactions"], json!([]));
        let (_, csv, _) = organiser.attempt(&format!("entrance export {market}")).await;
        let row: Vec<_> = csv.lines().nth(1).unwrap().split(',').collect();
        assert_eq!([row[4], row[8], row[9]], ["1", "\"North\"", "2"]);
        assert_eq!(night.scan(&north, &[&night.code().await]).await[0]["seats"], 2);

        let line = format!("pass restore {market} {}", fan.wallet);
        organiser.is_refused(&format!("{line} --seats 4"), "only 3 have been admitted").await;
        organiser.is_refused(&format!("pass restore {market} {market}"), "has no pass").await;
        assert_eq!(organiser.run(&format!("{line} --seats 1")).await["seats_left"], "1");
        assert_eq!(organiser.run(&line).await["seats_restored"], "2");
        let shown = organiser.run(&format!("entrance show {market}")).await;
        assert_eq!([&shown["admitted"], &shown["restored"]], ["0", "5"]);
    });
}

#[test]
#[ignore = "needs a validator"]
fn no_ticket_is_burned_for_a_copy_of_its_event() {
    run(async {
        let (night, copier) = tokio::join!(Night::new(TOMORROW), Terminal::new(SOL_ONLY));
        let Night { fan, market, .. } = &night;
        let tickets = fan.client.entrance_of(market).await.unwrap().keys.token_mint.address;
        let cash = localnet().await.faucet.cash_mint;
        let line =
            format!("create =Gig --token-mint {tickets} --cash-mint {cash} --retrieval 1d --reserve-price 0");
        let copy = copier.creates(&line).await;
        fan.is_refused(&format!("pass get {copy}"), "no entrance").await;
        fan.is_refused(&format!("entrance open {copy}"), "NotMarketCreator").await;
        copier.run(&format!("entrance open {copy}")).await;
        copier.is_refused(&format!("entrance open {copy}"), "already").await;

        fan.is_refused(&format!("pass get {copy}"), &market.to_string()).await;
        assert_eq!(night.listed().await, json!(["3", null, null]));
        assert!(!fan.run("pass list").await.to_string().contains(&copy.to_string()));
    });
}

#[test]
#[ignore = "needs a validator"]
fn after_the_event_the_keeper_returns_every_rent() {
    run_at_once(async {
        let (night, operator) =
            tokio::join!(Night::new("--sales-close 60s --starts 65s --ends 70s"), Terminal::new(SOL_ONLY));
        let Night { organiser, fan, market } = &night;
        let pass_line = format!("pass get {market} 2");
        let (door, _) = tokio::join!(night.appoint("North"), fan.run(&pass_line));
        let entrance = fan.client.entrance_of(market).await.unwrap();
        let (keys, ends) = (entrance.keys, entrance.account.ends + 5);
        organiser.run(&format!("entrance extend {market} --ends @{ends}")).await;
        organiser.is_refused(&format!("entrance close {market}"), "EventNotOver").await;

        // The market and the sale close first. Without --close-early, the record stays for a week.
        wait_until("the event is over", async || now().await >= ends).await;
        let keep = format!("keeper --once --rate-limit none --creator {}", organiser.wallet);
        operator.run(&keep).await;
        assert!(fan.client.market(market).await.is_err());
        fan.is_refused(&format!("pass get {market}"), "EventOver").await;
        assert_eq!(organiser.run(&format!("entrance show {market}")).await["passes"], "1");
        let close = format!("entrance close {market}");
        assert!(preview(fan, &close).await.contains("erases its organiser's list"));
        assert!(!preview(organiser, &close).await.contains("warning"));

        let DoorCode { key, .. } = fs::read_to_string(&door).unwrap().parse().unwrap();
        let accounts = [keys.pass(&fan.wallet), keys.door(&key.pubkey()), keys.entrance];
        let lamports = async |addresses: &[Pubkey]| -> Vec<u64> {
            let found = localnet().await.connection.accounts(addresses).await.unwrap();
            found.iter().map(|account| account.as_ref().map_or(0, |it| it.lamports)).collect()
        };
        let wallets = [fan.wallet, organiser.wallet];
        let (rent, before) = (lamports(&accounts).await, lamports(&wallets).await);
        operator.run(&format!("{keep} --close-early")).await;
        assert_eq!(lamports(&accounts).await, [0; 3]);
        assert_eq!(lamports(&wallets).await, [before[0] + rent[0], before[1] + rent[1] + rent[2]]);

        organiser.is_refused(&format!("door return {door}"), "name them with --to").await;
        organiser.run(&format!("door return {door} --to {}", organiser.wallet)).await;
        assert_eq!(lamports(&[key.pubkey()]).await, [0]);
    });
}
