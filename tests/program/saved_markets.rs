//! The first promise: a market that any release left behind, in any phase, is finished by this one, and everyone
//! is paid what that release would have paid.

use std::collections::BTreeMap;
use std::fs;

use lastcall::state::FORMAT_VERSION;
use lastcall_client::{MarketKeys, decode_market};
use serde::{Deserialize, Serialize};

use crate::support::fixtures::SavedAccount;
use crate::support::*;

#[derive(Serialize, Deserialize)]
struct Saved {
    time: i64,
    market: String,
    accounts: BTreeMap<String, SavedAccount>,
    /// The cash and token atoms that each owner has in the end.
    paid: BTreeMap<String, [u64; 2]>,
}

fn phases() -> Vec<String> {
    let idl = idl::current();
    let phase = idl::items(&idl["types"]).iter().find(|item| idl::name(item) == "Phase").unwrap();
    idl::items(&phase["type"]["variants"]).iter().map(|variant| idl::name(variant).to_owned()).collect()
}

#[test]
fn a_market_saved_in_each_phase_is_finished_and_pays_what_was_recorded() {
    for phase in phases() {
        for saved in fixtures::of_every_format::<Saved>(&format!("{phase}.json")) {
            let mut market = open(&saved);
            assert_eq!(format!("{:?}", market.engine().state.phase()), phase);
            assert_eq!(finish(&mut market), saved.paid, "from {phase}");
        }
    }
}

fn open(saved: &Saved) -> LocalMarket {
    let program = saved.accounts[&saved.market].owner.parse().unwrap();
    let mut chain = fixtures::chain_with_exchange_at(program);
    fixtures::restore(&mut chain, saved.time, &saved.accounts);
    let address = saved.market.parse().unwrap();
    let account = decode_market(&chain.data(address)).unwrap();
    let cash = Mint { address: account.cash_mint, program: TokenProgram::Token, decimals: 6 };
    let token = Mint { address: account.token_mint, program: TokenProgram::Token2022, decimals: 0 };
    let mut market = LocalMarket::planned(&chain, cash, token);
    market.keys = MarketKeys::of(program, address, &account);
    market.start = account.state.params.start;
    market
}

/// A newcomer trades if it still can, and a keeper does the rest. No saved owner signs anything.
fn finish(market: &mut LocalMarket) -> BTreeMap<String, [u64; 2]> {
    let (keys, keeper) = (market.keys, market.chain.fee_payer());
    let mut owners: Vec<_> = all_claims(&market.engine()).into_iter().map(|(owner, _)| owner).collect();
    owners.push(keys.creator);
    for &owner in &owners {
        market.chain.fund(owner, market.cash_mint, 0);
        market.chain.fund(owner, market.token_mint, 0);
    }
    market.advance_to(market.chain.now() - market.start);
    if market.engine().state.phase() == Phase::Open {
        market.must("newcomer", sell(9));
        market.must("newcomer", buy(14));
    }
    market.pay_out().unwrap();
    market.chain.send(&[keys.close_market(keeper, &keys.holder(keys.creator))]).unwrap();
    let paid = |owner: Pubkey| {
        let Amounts { cash, tokens } = market.balances(&keys.holder(owner));
        (owner.to_string(), [cash.0, tokens.0])
    };
    owners.into_iter().map(paid).collect()
}

/// Has frozen and departed providers, a vacant row, every kind of request, and orders that will wake and expire.
fn busy_market() -> LocalMarket {
    let mut chain = Chain::start();
    let (cash, token) = (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(TokenProgram::Token2022, 0));
    let terms =
        Terms { auction: AuctionKind::Uniform, guard: true, c_step: Some(1_250_000_000), ..PLAIN_TERMS };
    let mut market = LocalMarket::create(&chain, cash, token, terms).unwrap();
    live(&mut market);
    market.must("dan", join(40, 0));
    market.must("eve", join(25, 20 * USD));
    market.must("scalper", sell(20));
    market.must("ann", vote(1_500_000_000));
    market.must("bob", floor(44 * USD));
    market.must("dan", exit(ExitKind::Liquidate, 250_000_000));
    market.must("eve", exit(ExitKind::Remove, 500_000_000));
    let spot = market.engine().state.spot().unwrap().fixed().whole;
    let good_till = Some(market.start + 3 * EPOCH);
    market.must("fan", Action::Place(OrderRequest { good_till, ..order(Side::Buy, 2, 12 * USD) }));
    for (lots, price) in [(3, spot / 100 * 85), (2, spot / 100 * 80), (150, 15 * USD), (300, 8 * USD)] {
        market.must("fan", bid(lots, price));
    }
    let withdrawn = market.rests("scalper", ask(1, 99 * USD));
    market.must("scalper", cancel(withdrawn));
    market
}

fn save(market: &LocalMarket) -> Saved {
    let keys = market.keys;
    let mut addresses =
        vec![keys.cash_vault, keys.token_vault, keys.cash_mint.address, keys.token_mint.address];
    addresses.extend(keys.state_accounts());
    addresses.extend(market.engine().positions().map(|(_, position)| keys.provider(&position.owner.into())));
    let accounts = fixtures::save(&market.chain, addresses);
    let (time, address) = (market.chain.now(), keys.market.to_string());
    let saved = Saved { time, market: address, accounts, paid: BTreeMap::new() };
    Saved { paid: finish(&mut open(&saved)), ..saved }
}

#[test]
#[ignore = "writes tests/fixtures/format-N, once for each new format"]
fn record_the_current_format() {
    let folder = fixtures::folder(FORMAT_VERSION);
    assert!(
        !folder.exists(),
        "{} is recorded already, and a released format never changes",
        folder.display()
    );
    let mut market = busy_market();
    let mut saved = BTreeMap::from([("Open".to_owned(), vec![save(&market)])]);
    for seconds in [2 * EPOCH, RETRIEVAL] {
        if seconds == RETRIEVAL {
            market.advance_to(RETRIEVAL - 1);
        }
        market.set_clock(seconds);
        while market.engine().has_work(market.chain.now()) {
            market.must(CREATOR, Action::Crank(1));
            saved.entry(format!("{:?}", market.engine().state.phase())).or_default().push(save(&market));
        }
    }

    fs::create_dir_all(&folder).unwrap();
    for phase in phases() {
        // The middle of a phase has work both done and left.
        let states = &saved[&phase];
        let text = serde_json::to_string_pretty(&states[(states.len() - 1) / 2]).unwrap();
        fs::write(folder.join(format!("{phase}.json")), text + "\n").unwrap();
    }
    fs::write(folder.join("idl.json"), idl::TEXT).unwrap();
}
