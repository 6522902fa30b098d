//! Cranks, and the loop through which every action is sent, which keeps due cranks out of the caller's way.

use std::time::Instant;

use lastcall_engine::{
    Phase,
    limits::{ENTRIES_IN_A_LOG, MAX_CRANK_BUDGET},
};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use super::{
    Clearing, MarketKeys, MarketView, Outcome,
    view::{CrankBacklog, FRONT_CRANK_BUDGET, FRONT_CRANK_ENTRIES},
};
use crate::{Client, Error, LastcallError, Result, rpc::Needs};

/// A deadline this near may pass before a transaction lands.
const SECONDS_TO_LAND: i64 = 10;

/// The crank with which an action's transaction begins, if one is due or soon will be.
#[derive(Default)]
pub(super) struct FrontCrank {
    pub crank: Option<Instruction>,
    /// Compute units for work that falls due after the simulation.
    pub headroom: u32,
}

/// What an action sends.
pub(crate) struct Plan {
    /// Transactions that go first, and do no harm if the action then fails.
    pub preparation: Vec<Vec<Instruction>>,
    pub instructions: Vec<Instruction>,
    /// Refusals which mean that the market changed under the plan, so that a new one may succeed.
    pub races: &'static [LastcallError],
    /// Whether the caller will ask for less, if it is told that the log would be too long.
    pub can_shrink: bool,
}

impl From<Vec<Instruction>> for Plan {
    fn from(instructions: Vec<Instruction>) -> Self {
        Self { preparation: Vec::new(), instructions, races: &[], can_shrink: false }
    }
}

impl FrontCrank {
    /// The crank, if there is one, and then `instructions`.
    pub fn before(&self, instructions: impl IntoIterator<Item = Instruction>) -> Vec<Instruction> {
        self.crank.iter().cloned().chain(instructions).collect()
    }

    pub fn needs(&self, whole_log: bool) -> Needs {
        Needs { headroom: self.headroom, whole_log }
    }
}

impl Client {
    /// Sends one transaction's worth of whatever is due. With nothing due, it only costs the fee.
    pub async fn crank_once(&self, keys: &MarketKeys) -> Result<Outcome> {
        let mut budget = MAX_CRANK_BUDGET;
        loop {
            match self.send(&[keys.crank_up_to(budget, ENTRIES_IN_A_LOG)]).await {
                // The budget is an estimate, and less of it always advances too.
                Err(Error::Refused(refusal))
                    if refusal.ran_out_of_compute() && refusal.signature.is_none() && budget > 1 =>
                {
                    budget /= 2
                }
                outcome => return outcome,
            }
        }
    }

    /// Does all that is due, in as many transactions as it takes. After an error, the work so far is kept.
    pub async fn crank(&self, market: &Pubkey) -> Result<Vec<Outcome>> {
        let (mut snapshot, clock) = self.snapshot(market).await?;
        let keys = MarketKeys::of(self.program_id, *market, &snapshot.account);
        let (due_at, mut outcomes) = (clock.unix_timestamp, Vec::new());
        // Do only what was due at the start: with very short epochs, something new is due after every transaction.
        while snapshot.engine.has_work(due_at) && snapshot.engine.state.clock <= due_at {
            outcomes.push(self.crank_once(&keys).await?);
            snapshot = match self.snapshot(market).await {
                Err(Error::NoMarket { .. }) => break,
                fetched => fetched?.0,
            };
        }
        Ok(outcomes)
    }

    pub(super) fn front_crank(&self, market: &MarketView) -> FrontCrank {
        if !self.cranks {
            return FrontCrank::default();
        }
        let state = &market.engine.state;
        let is_near = state.phase() == Phase::Open && state.next_deadline <= market.now + SECONDS_TO_LAND;
        FrontCrank {
            crank: (is_near || market.is_crank_due())
                .then(|| market.keys.crank_up_to(FRONT_CRANK_BUDGET, FRONT_CRANK_ENTRIES)),
            headroom: if is_near { FRONT_CRANK_BUDGET } else { 0 },
        }
    }

    /// Whether more is due than an action's own transaction will do.
    fn is_held_up(&self, market: &MarketView) -> bool {
        if self.cranks {
            market.backlog == CrankBacklog::NeedsOwnTransactions
        } else {
            market.account.state.is_crank_due(market.now)
        }
    }

    /// The market, once this client or someone else has done the cranks that hold up an action.
    pub(super) async fn after_cranks(&self, mut market: MarketView) -> Result<MarketView> {
        let (address, started) = (market.keys.market, Instant::now());
        while self.is_held_up(&market) {
            if self.cranks {
                self.crank(&address).await?;
                return self.market(&address).await;
            }
            if !self.pause_within_patience(started).await {
                return Err(Error::Rule(LastcallError::CrankDue));
            }
            market = self.market(&address).await?;
        }
        Ok(market)
    }

    /// Sends what `build` makes of the current market, with a crank in front if one is due.
    pub(super) async fn act<F, P>(&self, market: &Pubkey, build: impl Fn(MarketView) -> F) -> Result<Outcome>
    where
        F: Future<Output = Result<P>>,
        P: Into<Plan>,
    {
        // On the heap, since an unoptimised caller that awaits many actions would otherwise overflow its stack.
        Box::pin(self.act_from(self.market(market).await?, build)).await
    }

    /// As [`Self::act`], with a view that has just been fetched.
    pub(crate) async fn act_from<F, P>(
        &self,
        mut view: MarketView,
        build: impl Fn(MarketView) -> F,
    ) -> Result<Outcome>
    where
        F: Future<Output = Result<P>>,
        P: Into<Plan>,
    {
        let market = view.keys.market;
        let started = Instant::now();
        let (mut attempts, mut has_made_room) = (0, false);
        loop {
            if self.is_held_up(&view) {
                // Nobody pays or waits for cranks on the way to a refusal.
                build(view.clone()).await?;
                view = self.after_cranks(view).await?;
            }
            let front = self.front_crank(&view);
            let can_make_room = self.cranks && view.is_crank_due() && !has_made_room;
            let plan: Plan = build(view).await?.into();
            let outcome = self.send_plan(&front, &plan, can_make_room).await;
            // The crank's fills and the action's do not fit in one log, so the crank goes first.
            if can_make_room && matches!(outcome, Err(Error::LogTooLong)) {
                self.crank(&market).await?;
                (view, has_made_room) = (self.market(&market).await?, true);
                continue;
            }
            attempts += 1;
            let has_attempts_left = attempts < self.connection.settings().max_signings.get();
            // A refusal changed nothing, so trying again cannot do anything twice.
            let tries_again = match outcome.as_ref().err().and_then(Error::reason) {
                Some(LastcallError::CrankDue) if self.cranks => has_attempts_left,
                Some(LastcallError::CrankDue) => self.pause_within_patience(started).await,
                Some(reason) => has_attempts_left && plan.races.contains(&reason),
                None => false,
            };
            if !tries_again {
                return outcome;
            }
            view = self.market(&market).await?;
        }
    }

    async fn send_plan(&self, front: &FrontCrank, plan: &Plan, can_make_room: bool) -> Result<Outcome> {
        for instructions in &plan.preparation {
            self.send_with(&front.before(instructions.clone()), front.needs(can_make_room)).await?;
        }
        let needs = front.needs(can_make_room || plan.can_shrink);
        self.send_with(&front.before(plan.instructions.clone()), needs).await
    }

    /// Waits one poll interval, and says whether there is patience left for another try.
    async fn pause_within_patience(&self, started: Instant) -> bool {
        let settings = self.connection.settings();
        tokio::time::sleep(settings.poll_interval).await;
        started.elapsed() < settings.patience
    }
}

/// A plan that begins with these clearings. One always fits beside a trade and a crank, and any before it get
/// transactions of their own.
pub(crate) fn clear_first(view: &MarketView, clearings: &[Clearing]) -> Plan {
    let mut preparation: Vec<_> =
        clearings.iter().map(|clearing| vec![clearing.instruction(&view.keys)]).collect();
    let instructions = preparation.pop().unwrap_or_default();
    Plan { preparation, ..instructions.into() }
}
