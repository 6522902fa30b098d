//! The engine with what a chain puts around it: a clock, vaults and wallets.

use std::rc::Rc;

use lastcall_engine::limits::MAX_CRANK_BUDGET;
use lastcall_engine::{
    Amounts, Assets, BookHead, Order, OrderRef, OwnedMarket, Owner, Refusal, Side, Standing, TableBytes,
    Terms,
};

pub use crate::action::{Action, Outcome, Transfers};
pub use crate::reference::Who;

/// When every simulated market is created, in Unix seconds.
pub const START: i64 = 2_000_000_000;
/// Who creates an invited pool, and so is invited from the start.
pub const CREATOR: Who = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    By(Who, Action),
    /// One crank with this budget.
    Crank(u32),
    /// Sets the clock, and runs nothing.
    WaitUntil(i64),
}

/// A wallet's net change, in atoms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Net {
    pub cash: i128,
    pub tokens: i128,
}

#[derive(Clone, Debug)]
pub struct Sim {
    pub market: OwnedMarket,
    pub now: i64,
    /// Counted from the transfers alone, never from the market's own books.
    pub vaults: Amounts,
    wallets: Vec<Net>,
    addresses: Rc<[Owner]>,
}

impl Sim {
    pub fn new(terms: &Terms) -> Self {
        Self::with_addresses(terms, false, &[])
    }

    /// A market with an invited pool, created by `CREATOR`.
    pub fn invited(terms: &Terms) -> Self {
        Self::with_addresses(terms, true, &[])
    }

    /// The first participants get these addresses, and the rest get made-up ones.
    pub fn with_addresses(terms: &Terms, invited: bool, addresses: &[Owner]) -> Self {
        let market = match invited {
            true => OwnedMarket::new_invited(terms, &address(addresses, CREATOR), START),
            false => OwnedMarket::new(terms, START),
        };
        let market = market.expect("valid terms");
        Self { market, now: START, vaults: Amounts::ZERO, wallets: Vec::new(), addresses: addresses.into() }
    }

    pub fn owner(&self, who: Who) -> Owner {
        address(&self.addresses, who)
    }

    pub fn who(&self, owner: &Owner) -> Who {
        let made_up = || u64::from_le_bytes(*owner.first_chunk().expect("32 bytes")) as Who;
        self.addresses.iter().position(|known| known == owner).unwrap_or_else(made_up)
    }

    pub fn wallet(&self, who: Who) -> Net {
        self.wallets.get(who).copied().unwrap_or_default()
    }

    pub fn wallets(&self) -> &[Net] {
        &self.wallets
    }

    pub fn standing(&self, who: Who) -> Result<Standing, Refusal> {
        self.market.standing(&self.owner(who), self.now)
    }

    /// In ascending order.
    pub fn frozen(&self) -> Vec<Who> {
        let everyone = self.market.positions().map(|(_, position)| self.who(&position.owner));
        let mut frozen: Vec<_> =
            everyone.filter(|&who| self.standing(who).is_ok_and(|it| it.frozen)).collect();
        frozen.sort_unstable();
        frozen
    }

    /// Every order that has a row, with its owner.
    pub fn orders(&self) -> impl Iterator<Item = (Who, OrderRef)> {
        [Side::Buy, Side::Sell].into_iter().flat_map(move |side| {
            let orders = self.market.queue(side).all();
            orders.map(move |(row, order)| (self.who(&order.owner), OrderRef { side, row, id: order.id }))
        })
    }

    /// The rank of the best resting order that has expired.
    pub fn first_lapsed(&self, side: Side) -> Option<u32> {
        let mut ranked = self.market.queue(side).best_first();
        ranked.position(|(_, order)| order.has_expired(self.now)).map(|rank| rank as u32)
    }

    pub fn has_work(&self) -> bool {
        self.market.has_work(self.now)
    }

    pub fn perform(&mut self, step: Step) -> Result<Outcome, Refusal> {
        match step {
            Step::By(who, action) => return self.act(who, action),
            Step::Crank(budget) => self.market.crank(budget, self.now),
            Step::WaitUntil(time) => self.now = time,
        }
        Ok(Outcome::default())
    }

    /// Runs all that is due.
    pub fn crank(&mut self) {
        while self.has_work() {
            let before = self.market.clone();
            self.market.crank(MAX_CRANK_BUDGET, self.now);
            assert!(self.market != before, "a crank made no progress");
        }
    }

    /// Sets the clock, and runs all that is due.
    pub fn advance_to(&mut self, time: i64) {
        self.now = time;
        self.crank();
    }

    pub fn act(&mut self, who: Who, action: Action) -> Result<Outcome, Refusal> {
        // An action first does a little of any work that is due. If it is then refused, the chain undoes that.
        let undo = self.has_work().then(|| self.market.clone());
        let owner = self.owner(who);
        let outcome = action.run(&mut self.market, &owner, self.now).inspect_err(|_| {
            if let Some(market) = undo {
                self.market = market;
            }
        })?;
        let Transfers { paid, received } = outcome.transfers;
        self.vaults += paid;
        assert!(
            received.cash <= self.vaults.cash && received.tokens <= self.vaults.tokens,
            "a vault ran dry"
        );
        self.vaults -= received;
        self.wallets.resize(self.wallets.len().max(who + 1), Net::default());
        self.wallets[who].cash += i128::from(received.cash.0) - i128::from(paid.cash.0);
        self.wallets[who].tokens += i128::from(received.tokens.0) - i128::from(paid.tokens.0);
        Ok(outcome)
    }

    /// One claim of `assets` for every position and order.
    pub fn claims(&self, assets: Assets) -> Vec<Step> {
        let providers = self
            .market
            .positions()
            .map(|(_, position)| Step::By(self.who(&position.owner), Action::Claim(assets)));
        providers
            .chain(self.orders().map(|(who, order)| Step::By(who, Action::ClaimOrder(order, assets))))
            .collect()
    }

    /// Waits for retrieval if it is still ahead, and pays everyone.
    pub fn wind_up(&mut self) {
        self.advance_to(self.now.max(self.market.state.params.retrieval));
        for claim in self.claims(Assets::Both) {
            self.perform(claim).unwrap_or_else(|refusal| panic!("{claim:?} was refused: {refusal:?}"));
        }
        assert_eq!(self.market.check_closable(), Ok(()));
    }

    /// Makes a book full by cutting off its unused rows, until the next action grows it. It cannot, and says so,
    /// while a used row is vacant.
    pub fn remove_room(&mut self, side: Side) -> bool {
        let book = if side == Side::Buy { &mut self.market.bids } else { &mut self.market.asks };
        let (head, rows) = book.bytes().split_at(size_of::<BookHead>());
        let head: BookHead = *bytemuck::from_bytes(head);
        if head.slots.occupied != head.slots.used {
            return false;
        }
        let (orders, ranks) = rows.split_at(head.capacity as usize * size_of::<Order>());
        let (head, kept) = (BookHead { capacity: head.slots.used, ..head }, head.slots.used as usize);
        let parts = [
            bytemuck::bytes_of(&head),
            &orders[..kept * size_of::<Order>()],
            &ranks[..kept * size_of::<u32>()],
        ];
        *book = TableBytes::copy_of(&parts.concat());
        true
    }
}

fn address(known: &[Owner], who: Who) -> Owner {
    known.get(who).copied().unwrap_or_else(|| {
        let mut owner = [0xAA; 32];
        owner[..8].copy_from_slice(&(who as u64).to_le_bytes());
        owner
    })
}
