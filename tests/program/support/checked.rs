//! Runs each action twice, in the VM and natively, so that every test also checks that the two agree.

use anchor_lang::{AnchorDeserialize, Discriminator};
use lastcall::Placement;
use lastcall::events::{FeesEarned, Filled, MarketDescribed, Stamp};
use lastcall_engine::math::Fixed;
use solana_sdk::account::Account;

use super::*;

pub const UNSTAMPED: [&[u8]; 3] =
    [Filled::DISCRIMINATOR, MarketDescribed::DISCRIMINATOR, FeesEarned::DISCRIMINATOR];

pub trait Checked {
    /// Asserts that the accounts' bytes, the tokens moved and any refusal are the native engine's, that one
    /// event is logged, and that a refusal changes nothing.
    fn run_as(&mut self, holder: &Holder, action: Action) -> Outcome;
    fn run(&mut self, who: &str, action: Action) -> Outcome;
    fn must(&mut self, who: &str, action: Action) -> Receipt;
    fn refuses(&mut self, who: &str, action: Action, error: Error);
    /// The fill of a trade that succeeds.
    fn fills(&mut self, who: &str, action: Action) -> Fill;
    /// An order that comes to rest.
    fn rests(&mut self, who: &str, action: Action) -> OrderRef;
    /// Sets the clock to `seconds` after the start and cranks until nothing is due. Returns the compute units
    /// of the costliest crank.
    fn advance_to(&mut self, seconds: i64) -> u64;
    /// Runs the auction, makes every claim, and closes the market.
    fn wind_up(&mut self);
    /// Simulates an action behind the crank that clients put in front. Returns the compute units of both, or
    /// `None` if the market's rules refuse it.
    fn behind_a_crank(&mut self, action: Action) -> Option<u64>;
    fn instruction(&mut self, who: &str, action: Action) -> Instruction;
    fn engine(&self) -> OwnedMarket;
    fn balances(&self, holder: &Holder) -> Amounts;
    fn assert_matches(&self, engine: &OwnedMarket);
}

impl Checked for LocalMarket {
    #[track_caller]
    fn run_as(&mut self, holder: &Holder, action: Action) -> Outcome {
        let (before, now) = (self.snapshot(), self.chain.now());
        let (wallet, vaults) = (self.balances(holder), self.vaults());
        let instruction = action.instruction(&self.keys, holder);
        let mut engine = before.engine.clone();
        let gained = match action.apply(&mut engine, holder.owner, now) {
            Ok(gained) => gained,
            Err(cause) => {
                let (refusal, error) = (refusal_of(&mut self.chain, &instruction), Error::from(cause));
                assert!(refusal.is(error), "{action:?} should be refused with {error:?}, not: {refusal}");
                return Err(refusal);
            }
        };

        let receipt = match self.chain.send(&[instruction]) {
            Ok(receipt) => receipt,
            Err(refusal) => panic!("{action:?} failed in {:?}: {:#?}", engine.state.phase(), refusal.logs),
        };
        self.assert_matches(&engine);
        assert_eq!(gain(self.balances(holder), wallet), gained, "the wallet after {action:?}");
        assert_eq!(gain(vaults, self.vaults()), gained, "the vaults after {action:?}");
        let is_idle = match action {
            Action::Crank(_) => !before.engine.has_work(now),
            _ => action.may_idle() && engine == before.engine,
        };
        let stamps: Vec<_> = stamped_events(&receipt).iter().map(|event| stamp_of(event)).collect();
        let stamp = Stamp {
            market: self.keys.market,
            sequence: before.account.sequence + 1,
            time: now,
            spot: engine.state.spot().map_or(Fixed::ZERO, |spot| spot.fixed()),
        };
        assert_eq!(stamps, Vec::from_iter((!is_idle).then_some(stamp)), "the events of {action:?}");
        Ok(receipt)
    }

    #[track_caller]
    fn run(&mut self, who: &str, action: Action) -> Outcome {
        let holder = self.person(who);
        self.run_as(&holder, action)
    }

    #[track_caller]
    fn must(&mut self, who: &str, action: Action) -> Receipt {
        match self.run(who, action) {
            Ok(receipt) => receipt,
            Err(refusal) => panic!("{who} cannot {action:?}: {refusal}"),
        }
    }

    #[track_caller]
    fn refuses(&mut self, who: &str, action: Action, error: Error) {
        let instruction = self.instruction(who, action);
        assert_refused(&mut self.chain, &instruction, error);
    }

    #[track_caller]
    fn fills(&mut self, who: &str, action: Action) -> Fill {
        self.must(who, action).returned().unwrap()
    }

    #[track_caller]
    fn rests(&mut self, who: &str, action: Action) -> OrderRef {
        self.must(who, action).returned::<Placement>().unwrap().resting.expect("the order rests")
    }

    fn advance_to(&mut self, seconds: i64) -> u64 {
        self.set_clock(seconds);
        let mut costliest = 0;
        for _ in 0..1_000 {
            let receipt = self.must(CREATOR, CRANK);
            costliest = costliest.max(receipt.compute_units);
            if receipt.returned() == Some(false) {
                return costliest;
            }
        }
        panic!("the crank does not finish");
    }

    fn wind_up(&mut self) {
        self.advance_to(self.engine().state.params.retrieval.max(self.chain.now()) - self.start);
        for (owner, claim) in all_claims(&self.engine()) {
            self.run_as(&self.keys.holder(owner), claim).unwrap();
        }
        self.close().unwrap();
    }

    #[track_caller]
    fn behind_a_crank(&mut self, action: Action) -> Option<u64> {
        let instructions = [Action::Crank(400_000), action].map(|action| self.instruction("fan", action));
        match self.chain.simulate(&instructions) {
            Ok(receipt) => Some(receipt.compute_units),
            Err(refusal) if refusal.number.is_some() => None,
            Err(refusal) => panic!("{action:?} does not fit behind a crank: {refusal}"),
        }
    }

    fn instruction(&mut self, who: &str, action: Action) -> Instruction {
        let holder = self.person(who);
        action.instruction(&self.keys, &holder)
    }

    fn engine(&self) -> OwnedMarket {
        self.snapshot().engine
    }

    fn balances(&self, holder: &Holder) -> Amounts {
        amounts(self.chain.token_balance(holder.cash_account), self.chain.token_balance(holder.token_account))
    }

    #[track_caller]
    fn assert_matches(&self, engine: &OwnedMarket) {
        let stored = self.engine();
        assert_eq!(stored.state, engine.state, "the state is not the native engine's; is the build current?");
        // Tables are too long to print.
        assert!(stored.ladder == engine.ladder, "the ladder is not the native engine's");
        assert!(stored.roster == engine.roster, "the roster is not the native engine's");
        assert!(stored.bids == engine.bids, "the bids are not the native engine's");
        assert!(stored.asks == engine.asks, "the asks are not the native engine's");
    }
}

/// The bytes of the events that have a number.
pub fn stamped_events(receipt: &Receipt) -> Vec<Vec<u8>> {
    let mut events = receipt.raw_events();
    events.retain(|event| !UNSTAMPED.iter().any(|discriminator| event.starts_with(discriminator)));
    events
}

pub fn stamp_of(event: &[u8]) -> Stamp {
    Stamp::deserialize(&mut &event[8..]).unwrap()
}

/// Every account that an instruction may write.
pub fn accounts_of(chain: &Chain, instruction: &Instruction) -> Vec<Option<Account>> {
    let writable = instruction.accounts.iter().filter(|meta| meta.is_writable);
    writable.filter(|meta| meta.pubkey != chain.fee_payer()).map(|meta| chain.account(meta.pubkey)).collect()
}

/// Sends an instruction that must fail and change nothing.
#[track_caller]
pub fn refusal_of(chain: &mut Chain, instruction: &Instruction) -> Refusal {
    let before = accounts_of(chain, instruction);
    let refusal = chain.send(std::slice::from_ref(instruction)).expect_err("it should be refused");
    assert!(accounts_of(chain, instruction) == before, "a refusal changed an account: {refusal}");
    refusal
}

#[track_caller]
pub fn assert_refused(chain: &mut Chain, instruction: &Instruction, error: Error) {
    let refusal = refusal_of(chain, instruction);
    assert!(refusal.is(error), "expected {error:?}, not: {refusal}");
}
