mod fees;

use std::{
    fs::{self, File},
    io::{Read, Write},
    net::TcpStream,
    path::PathBuf,
    process::{Child, Command},
    thread,
    time::{Duration, Instant},
};

use lastcall_client::{defaults, engine::*};
use serde_json::Value;
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{EPOCH, START},
    pools::{clogged_pool, invited_pool, pool},
    terminal::User,
};

struct Keeper {
    child: Child,
    log: PathBuf,
}

impl Keeper {
    fn start(user: &User, flags: &str) -> Self {
        Self::with_flags(user, &format!("--scan-interval 100ms {flags}"))
    }

    fn with_flags(user: &User, flags: &str) -> Self {
        let log = user.path("keeper.log");
        let mut command =
            user.command(&format!("keeper --interval 20ms --rate-limit none --output json {flags}"));
        Self { child: command.stderr(File::create(&log).unwrap()).spawn().unwrap(), log }
    }

    /// The first line of the log with this message.
    fn logs(&self, message: &str) -> Value {
        let find = || {
            let log = fs::read_to_string(&self.log).unwrap();
            log.lines().flat_map(serde_json::from_str::<Value>).find(|line| line["message"] == message)
        };
        wait_until(message, || find().is_some());
        find().unwrap()
    }

    fn get(&self, path: &str) -> String {
        let address = self.logs("serving /health and /metrics")["address"].as_str().unwrap().to_owned();
        assert!(address.starts_with("127.0.0.1:"));
        let (mut stream, mut response) = (TcpStream::connect(address).unwrap(), String::new());
        write!(stream, "GET {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[track_caller]
fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(started.elapsed() < Duration::from_secs(120), "gave up waiting for: {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

fn add_market(user: &User) -> Pubkey {
    user.node.chain().add_market("Gig", pool(Pubkey::new_unique()))
}

fn pass_boundary(user: &User, market: Pubkey) {
    let run = user.node.chain().boundaries_run(market);
    user.node.chain().now += EPOCH;
    wait_until("a boundary", || user.node.chain().boundaries_run(market) > run);
}

#[test]
fn cranks_by_the_chains_clock_from_the_very_second() {
    let user = User::new();
    add_market(&user);
    // By this machine's clock the market ended years ago.
    for (elapsed, cranks) in
        [(EPOCH - 1, 0), (EPOCH, 1), (EPOCH + 1, 1), (86_399, 2), (86_400, 3), (86_401, 3)]
    {
        user.node.chain().now = START + elapsed;
        user.sees("keeper --once --rate-limit none");
        assert_eq!(user.node.chain().sent.len(), cranks, "at {elapsed}");
    }
}

#[test]
fn keeps_only_the_markets_named_and_refuses_one_that_is_not_there() {
    let user = User::new();
    let [named, other] = [(); 2].map(|()| add_market(&user));
    user.node.chain().now += EPOCH;
    user.sees(&format!("keeper --once --creator {}", Pubkey::new_unique()));
    user.sees(&format!("keeper --once --market {named}"));
    assert_eq!([named, other].map(|market| user.node.chain().boundaries_run(market)), [1, 0]);
    user.is_refused(&format!("keeper --market {}", Pubkey::new_unique()), "there is no market");
}

#[test]
fn a_broken_or_stuck_market_holds_up_no_other() {
    let user = User::new();
    let [broken, stuck, sound] = [(); 3].map(|()| add_market(&user));
    user.node.chain().broken.insert(broken);
    user.node.chain().stuck.insert(stuck);
    let keeper = Keeper::start(&user, "");
    for _ in 0..3 {
        pass_boundary(&user, sound);
    }
    assert_eq!(keeper.logs("failed")["span"]["address"], broken.to_string());
    assert_eq!([broken, stuck].map(|market| user.node.chain().boundaries_run(market)), [0, 0]);

    user.node.chain().broken.clear();
    wait_until("the mended market's boundary", || user.node.chain().boundaries_run(broken) == 1);
}

#[test]
fn a_huge_market_of_owners_who_cannot_be_paid_costs_one_crank_and_holds_up_no_other() {
    let user = User::new();
    let mut crowded = OwnedMarket::new(&defaults::terms(Tokens(1), START + 1, Price::ZERO), START).unwrap();
    for _ in 0..3_000 {
        crowded
            .deposit(Pubkey::new_unique().as_array(), &DepositRequest::new(Lots(1), Cash(1_000)), START)
            .unwrap();
    }
    let last = Pubkey::from(crowded.positions().last().unwrap().1.owner);
    user.node.chain().add_market("Crowded", crowded);
    let sound = add_market(&user);
    let keeper = Keeper::start(&user, "");
    pass_boundary(&user, sound);
    keeper.logs("claim postponed");
    pass_boundary(&user, sound);
    let log = || fs::read_to_string(&keeper.log).unwrap();
    wait_until("the last claim's turn", || log().contains(&last.to_string()));
    assert_eq!(user.node.chain().sent.len(), 3);
}

#[test]
fn clears_a_heap_of_lapsed_bids_behind_a_live_one_and_pays_nothing_for_a_few() {
    for (lapsed, transactions, left) in
        [(99, 0, 100), (100, 1, 1), (1_000, 1, 1), (4_099, 1, 100), (4_100, 2, 1)]
    {
        let user = User::new();
        let market = user.node.chain().add_market("Gig", clogged_pool(lapsed));
        user.node.chain().is_live = true;
        user.node.chain().now += 1;
        user.sees("keeper --once --rate-limit none");
        let chain = user.node.chain();
        let resting = chain.engine(market).queue(Side::Buy).best_first().len();
        assert_eq!((chain.sent.len(), resting), (transactions, left), "{lapsed}");
    }
}

#[test]
fn wakes_for_a_heap_when_it_lapses_and_clears_within_its_cap() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", clogged_pool(8_100));
    user.node.chain().is_live = true;
    // Two clearings fit, where one delivery would.
    let keeper = Keeper::start(&user, "--daily-market-cap 0.000013");
    keeper.logs("keeping");
    user.node.chain().now += 1;
    keeper.logs("held back by a spending cap");
    assert_eq!(user.node.chain().engine(market).queue(Side::Buy).best_first().len(), 101);
}

#[test]
fn finishes_an_invited_pools_boundary_without_waiting_for_a_scan_or_an_epoch() {
    let (user, creator) = (User::new(), Pubkey::new_unique());
    let market = user.node.chain().add_market("Gig", invited_pool(creator));
    let keeper = Keeper::with_flags(&user, "--scan-interval 1h");
    keeper.logs("keeping");
    for (sent, vote) in [(1, 2_000_000_000), (2, 3_000_000_000)] {
        user.node
            .chain()
            .change(market, |engine| engine.vote(creator.as_array(), Exponent(vote), START).unwrap());
        wait_until("the vote's effect", || user.node.chain().engine(market).state.curve.c.0 == vote);
        assert_eq!(user.node.chain().sent.len(), sent);
    }
}

#[test]
fn a_finished_market_stays_on_show_for_an_hour_unless_told_otherwise() {
    for (flags, elapsed, closes) in [("", 3_599, false), ("", 3_600, true), ("--close-early", 0, true)] {
        let user = User::new();
        let terms = Terms { expiry: START + 86_400, ..defaults::terms(Tokens(1), START + 1, Price::ZERO) };
        user.node.chain().add_market("Empty", OwnedMarket::new(&terms, START).unwrap());
        user.node.chain().now = terms.retrieval + elapsed;
        assert_eq!(
            user.sees(&format!("keeper --once --rate-limit none {flags}")).contains(": closed"),
            closes
        );
        assert_eq!(user.node.chain().sent.len(), 1 + usize::from(closes));
    }
}

#[test]
fn once_does_what_it_can_and_fails_if_work_is_left() {
    let user = User::new();
    let [broken, sound] = [(); 2].map(|()| add_market(&user));
    user.node.chain().broken.insert(broken);
    user.node.chain().now += EPOCH;
    assert_eq!(user.command("keeper --once").output().unwrap().status.code(), Some(1));
    assert_eq!(user.node.chain().boundaries_run(sound), 1);
}

#[test]
fn a_market_at_its_cap_gets_no_more_boundaries_but_still_its_auction() {
    let user = User::new();
    let market = add_market(&user);
    let keeper = Keeper::start(&user, "--daily-market-cap 0.000015");
    pass_boundary(&user, market);
    pass_boundary(&user, market);
    user.node.chain().now += EPOCH;
    assert!(
        keeper.logs("held back by a spending cap")["cap"].as_str().unwrap().contains("--daily-market-cap")
    );
    assert_eq!(user.node.chain().sent.len(), 2);

    user.node.chain().now = START + 86_400;
    wait_until("the auction", || user.json(&format!("market {market}"))["status"] == "settled");
    assert_eq!(user.node.chain().sent.len(), 3);
}

#[test]
fn many_markets_together_cannot_pass_the_total_cap() {
    let user = User::new();
    for _ in 0..20 {
        add_market(&user);
    }
    user.node.chain().now += EPOCH;
    assert!(
        !user
            .command("keeper --once --daily-cap 0.00005 --priority-fee 0")
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(user.node.chain().sent.len(), 9);
}

#[test]
fn waits_out_a_node_that_is_down_and_reports_its_health() {
    let user = User::new();
    let market = add_market(&user);
    user.node.chain().is_down = true;
    let keeper =
        Keeper::start(&user, &format!("--status-port 0 --low-balance 0 -u {}/?key=hunter2", user.node.url));
    assert!(keeper.logs("failed")["error"].as_str().unwrap().contains("403"));
    assert!(keeper.get("/health").starts_with("HTTP/1.1 503"));

    user.node.chain().is_down = false;
    pass_boundary(&user, market);
    keeper.logs("cranked");
    assert!(keeper.get("/health").starts_with("HTTP/1.1 200"));
    assert!(!fs::read_to_string(&keeper.log).unwrap().contains("hunter2"));
    let metrics = keeper.get("/metrics");
    for line in ["healthy 1", "markets 1", "cranks_total 1", "spent_lamports_total 5015"] {
        assert!(metrics.contains(&format!("\nlastcall_keeper_{line}\n")), "{metrics}");
    }
}

#[test]
fn a_rate_limit_is_a_count_or_none() {
    for typed in ["0", "fast", "1.5"] {
        User::new().is_refused(&format!("keeper --once --rate-limit {typed}"), "or none for no limit");
    }
}

#[test]
fn warns_of_a_low_balance() {
    let user = User::new();
    add_market(&user);
    let keeper = Keeper::start(&user, "--status-port 0");
    let warning = keeper.logs("low balance");
    assert_eq!([&warning["level"], &warning["balance_sol"]], ["WARN", "0"]);
    wait_until("ill health", || keeper.get("/health").contains("the balance is low"));
}

#[cfg(unix)]
#[test]
fn a_signal_ends_it_cleanly() {
    for signal in ["INT", "TERM"] {
        let user = User::new();
        add_market(&user);
        let mut keeper = Keeper::start(&user, "");
        keeper.logs("keeping");
        Command::new("sh").args(["-c", &format!("kill -s {signal} {}", keeper.child.id())]).status().unwrap();
        assert_eq!(keeper.child.wait().unwrap().code(), Some(0));
        keeper.logs("stopped");
    }
}

#[test]
fn goes_on_after_one_answer_that_names_a_slot_far_in_the_future() {
    let user = User::new();
    let market = add_market(&user);
    let mut false_slots = [u64::MAX].into_iter();
    user.node.chain().on("getSlot", move |_| false_slots.next().map(|slot| Ok(slot.into())));
    let _keeper = Keeper::start(&user, "");
    pass_boundary(&user, market);
}
