//! The model's random lives, on the compiled program. After each step its answer, transfers and bytes must be the
//! native engine's, so each property that the model checks holds in the VM, and so do its `ln`, `exp` and curve.
//! Along the way and once the market has closed, each wallet's statement must be the change in its token accounts.

use std::collections::{BTreeSet, HashSet};

use lastcall_client::MarketKeys;
use lastcall_client::record::TradeKind;
use lastcall_engine::Owner;
use lastcall_model::life::{Corner, Life, Scale, Venue, live_on};
use lastcall_model::sim::{self, Step, Transfers};

use crate::support::records::*;
use crate::support::*;

const LIVES: u64 = 60;
const STEPS_BETWEEN_STATEMENTS: usize = 40;

struct Compiled {
    market: LocalMarket,
    people: Vec<Holder>,
    /// What has happened to each one's token accounts.
    gains: Vec<Gain>,
    steps: usize,
}

impl Venue for Compiled {
    fn create(&mut self, terms: &Terms, invited: bool, now: i64, people: usize) -> Vec<Owner> {
        let LocalMarket { chain, cash_mint, token_mint, .. } = &mut self.market;
        chain.set_time(now);
        chain.keep_history();
        let create = if invited { LocalMarket::create_invited } else { LocalMarket::create };
        self.market = create(chain, *cash_mint, *token_mint, *terms).unwrap();
        let name = |who: usize| if who == sim::CREATOR { CREATOR.to_owned() } else { who.to_string() };
        self.people = (0..people).map(|who| self.market.person(&name(who))).collect();
        self.gains = vec![Gain::default(); people];
        self.people.iter().map(|holder| holder.owner.to_bytes()).collect()
    }

    fn perform(&mut self, step: Step) -> Result<Transfers, String> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_BETWEEN_STATEMENTS) {
            self.check_statements(Some(&self.market.engine()));
        }
        match step {
            Step::By(who, action) => {
                return self.act(who, |keys, holder| action.instruction(keys, holder));
            }
            Step::Crank(budget) => drop(self.market.crank(budget).unwrap()),
            Step::WaitUntil(time) => self.market.chain.set_time(time),
        }
        Ok(Transfers::default())
    }

    fn market(&self) -> OwnedMarket {
        self.market.engine()
    }

    fn vaults(&self) -> Amounts {
        self.market.vaults()
    }
}

impl Compiled {
    fn act(
        &mut self,
        who: usize,
        instruction: impl FnOnce(&MarketKeys, &Holder) -> Instruction,
    ) -> Result<Transfers, String> {
        let holder = self.people[who];
        // The wallet holds every atom that the vaults do not, so it can pay and receive any amount.
        let (market, mut before) = (&mut self.market, amounts(u64::MAX, u64::MAX));
        before -= market.vaults();
        market.chain.set_token_balance(holder.cash_account, before.cash.0);
        market.chain.set_token_balance(holder.token_account, before.tokens.0);
        let sent = market.chain.send(&[instruction(&market.keys, &holder)]);
        sent.map_err(|refusal| refusal.name.unwrap_or(refusal.message))?;
        let after = market.balances(&holder);
        let Gain { cash, tokens } = gain(after, before);
        self.gains[who].cash += cash;
        self.gains[who].tokens += tokens;
        let excess = |a: Amounts, b: Amounts| {
            amounts(a.cash.0.saturating_sub(b.cash.0), a.tokens.0.saturating_sub(b.tokens.0))
        };
        Ok(Transfers { paid: excess(before, after), received: excess(after, before) })
    }

    /// Returns the kinds of fill so far.
    fn check_statements(&self, live: Option<&OwnedMarket>) -> HashSet<TradeKind> {
        let record = record_of(&self.market);
        for (holder, gain) in self.people.iter().zip(&self.gains) {
            assert_eq!(change_in(&record.statement(&holder.owner)), *gain);
            assert_fills_explain(&record, &holder.owner, live);
        }
        record.trades(None).trades.iter().map(|trade| trade.kind).collect()
    }
}

/// Returns the corners that the lives reached, and their kinds of fill.
fn run(seeds: impl IntoIterator<Item = u64>) -> (BTreeSet<Corner>, HashSet<TradeKind>) {
    let (mut chain, mut corners, mut kinds) = (Chain::start(), BTreeSet::new(), HashSet::new());
    let programs = [TokenProgram::Token, TokenProgram::Token2022];
    for seed in seeds {
        println!("seed {seed}");
        let [cash, token] =
            [seed % 2, seed / 2 % 2].map(|choice| chain.new_mint(programs[choice as usize], 0));
        let market = LocalMarket::planned(&chain, cash, token);
        let mut venue = Compiled { market, people: Vec::new(), gains: Vec::new(), steps: 0 };
        corners.append(&mut live_on(&mut venue, seed).corners);
        venue.check_statements(Some(&venue.market.engine()));
        venue.act(sim::CREATOR, |keys, creator| keys.close_market(creator.owner, creator)).unwrap();
        kinds.extend(venue.check_statements(None));
    }
    (corners, kinds)
}

#[test]
fn the_vm_matches_the_native_engine_byte_for_byte() {
    let lives = std::env::var("LASTCALL_LIVES").map_or(LIVES, |count| count.parse().unwrap());
    let (corners, kinds) = run(0..lives);
    assert!(!corners.is_empty());
    use TradeKind::*;
    assert_eq!(kinds, [Curve, Book, Waking, Liquidation, Auction].into());
}

#[test]
fn it_matches_in_every_corner() {
    let mut missing: BTreeSet<_> = Corner::ALL.iter().copied().collect();
    let mut seeds = Vec::new();
    for seed in LIVES..LIVES + 5_000 {
        let mut life = Life::new(seed, Scale::Any);
        life.finish();
        if !missing.is_disjoint(&life.corners) {
            missing = &missing - &life.corners;
            seeds.push(seed);
        }
        if missing.is_empty() {
            break;
        }
    }
    assert_eq!(run(seeds).0, Corner::ALL.iter().copied().collect());
}
