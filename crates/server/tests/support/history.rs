//! Four markets' lives on the compiled programs, recorded once for all tests.

use std::{sync::LazyLock, thread};

use anchor_lang::Discriminator;
use base64::{Engine, prelude::BASE64_STANDARD};
use lastcall_client::{
    Holder, MarketKeys, box_office,
    engine::{
        Assets, Cash, DepositRequest, ExitKind, ExitRequest, Exponent, Lots, OrderRef, OrderRequest, Price,
        Side, Terms, Trade, limits::MAX_CRANK_BUDGET,
    },
    entry::{EntranceKeys, decode_pass},
    program::events::MarketDescribed,
    sales::{SaleKeys, SaleTerms},
};
use lastcall_sandbox::{
    chain::{Chain, GENESIS_TIME, PLENTY, TokenProgram},
    market::{CREATOR, LocalMarket, PLAIN_TERMS},
};
use solana_sdk::{clock::Slot, instruction::Instruction, pubkey::Pubkey};

use super::tape::{Frame, Tape};

const USD: u64 = 1_000_000;
const DAY: i64 = 86_400;
const LATER: Terms =
    Terms { retrieval: GENESIS_TIME + 30 * DAY, expiry: GENESIS_TIME + 31 * DAY, ..PLAIN_TERMS };

/// The chain has a runtime of its own, so it cannot run on a test's thread.
pub static HISTORY: LazyLock<History> = LazyLock::new(|| thread::spawn(History::record).join().unwrap());

pub struct History {
    pub frames: Vec<Frame>,
    /// An event with every kind of fill, passes and doors. By the end all of its accounts have closed.
    pub gala: MarketKeys,
    /// An event with an invited pool, which is still open at the end.
    pub matinee: MarketKeys,
    /// A market that is still open, in which one transaction's log was cut.
    pub busy: MarketKeys,
    /// A market that never described itself, as before the program did that, and has closed.
    pub old: MarketKeys,
    /// A slot in which all four are trading.
    pub midway: Slot,
    /// The last slot, more than a day later.
    pub end: Slot,
}

/// A market, and the tape on which its transactions go.
struct Scene<'a> {
    tape: &'a mut Tape,
    market: &'a mut LocalMarket,
}

impl History {
    pub fn markets(&self) -> [MarketKeys; 4] {
        [self.gala, self.matinee, self.busy, self.old]
    }

    fn record() -> Self {
        let mut chain = Chain::start();
        chain.add_box_office().unwrap();
        let cash = chain.new_mint(TokenProgram::Token, 6);
        let [mut gala, mut matinee, mut busy, mut old] = [(); 4].map(|()| {
            let tickets = chain.new_mint(TokenProgram::Token2022, 0);
            chain.set_supply(tickets, PLENTY);
            LocalMarket::planned(&chain, cash, tickets)
        });
        let tape = &mut Tape::new(chain);
        let doors = [tape.chain.new_wallet(), tape.chain.new_wallet()];

        tape.send(&[
            gala.keys.create_market("Gala 🎻", PLAIN_TERMS),
            old.keys.create_market("Old", PLAIN_TERMS),
        ]);
        tape.send(&[matinee.keys.create_invited_market("Matinée", LATER)]);
        tape.send(&[busy.keys.create_market("Busy", Terms { epoch: 20 * DAY, ..LATER })]);
        for market in [&mut old, &mut busy, &mut gala] {
            Scene { tape, market }.open_pool();
        }
        Scene { tape, market: &mut busy }.overflow_a_log();
        Scene { tape, market: &mut matinee }.invite();
        Scene { tape, market: &mut gala }.trade_in_every_way();
        for market in [&mut gala, &mut matinee] {
            Scene { tape, market }.open_event(doors);
        }
        let midway = tape.end_slot();

        Scene { tape, market: &mut gala }.sell_on();
        for market in [&mut gala, &mut matinee] {
            Scene { tape, market }.admit(doors);
        }
        tape.set_time(PLAIN_TERMS.retrieval);
        for market in [&mut gala, &mut old] {
            Scene { tape, market }.settle_and_close();
        }
        tape.set_time(PLAIN_TERMS.expiry + DAY);
        Scene { tape, market: &mut gala }.close_event(doors);
        for market in [&mut busy, &mut matinee] {
            Scene { tape, market }.trade("fan", Trade::buy(Lots(1)));
        }

        let (end, mut frames) = (tape.end_slot(), tape.frames.clone());
        let description = [MarketDescribed::DISCRIMINATOR, old.keys.market.as_ref()].concat();
        let describes_old = |line: &str| {
            let data = line.strip_prefix("Program data: ").and_then(|data| BASE64_STANDARD.decode(data).ok());
            data.is_some_and(|data| data.starts_with(&description))
        };
        frames.iter_mut().for_each(|frame| frame.logs.retain(|line| !describes_old(line)));
        Self { frames, gala: gala.keys, matinee: matinee.keys, busy: busy.keys, old: old.keys, midway, end }
    }
}

impl Scene<'_> {
    fn open_pool(&mut self) {
        let seed = DepositRequest::new(Lots(100), Cash(5_000 * USD));
        self.act("ann", |keys, ann| keys.deposit(ann, ann.owner, seed));
        self.trade("fan", Trade::buy(Lots(3)));
    }

    fn invite(&mut self) {
        self.act("ann", |keys, ann| keys.invite(keys.creator, ann.owner));
    }

    fn overflow_a_log(&mut self) {
        let fan = self.market.person("fan");
        self.tape.send(&vec![self.market.keys.trade(&fan, Trade::buy(Lots(1))); 18]);
        self.trade("fan", Trade::sell(Lots(2)));
    }

    fn trade_in_every_way(&mut self) {
        self.act("bob", |keys, bob| keys.deposit(bob, bob.owner, DepositRequest::new(Lots(20), Cash::MAX)));
        self.place("maker", Side::Sell, 2, 54);
        self.place("maker", Side::Buy, 2, 51);
        self.trade("fan", Trade::buy(Lots(5)));
        self.trade("fan", Trade::sell(Lots(9)));
        // Its log shows a trade that never happened.
        let (keys, fan) = (self.market.keys, self.market.person("fan"));
        assert!(!self.tape.try_send(&[1, 0].map(|lots| keys.trade(&fan, Trade::buy(Lots(lots))))));

        self.place("maker", Side::Buy, 4, 20);
        let (_, newest) = self.orders().into_iter().max_by_key(|(_, order)| order.id).unwrap();
        self.act("maker", |keys, maker| keys.cancel_order(maker, newest, Assets::Both));
        self.place("maker", Side::Buy, 3, 47);
        let exit =
            ExitRequest { kind: ExitKind::Liquidate, portion: ExitRequest::WHOLE, min_spot: Price::ZERO };
        self.act("bob", |keys, bob| keys.request_exit(bob.owner, exit));
        self.crank_at(GENESIS_TIME + PLAIN_TERMS.epoch);
        self.act("bob", |keys, bob| keys.claim(bob.owner, bob, Assets::Both));
        self.place("maker", Side::Sell, 1, 44);
        self.act("ann", |keys, ann| keys.vote(ann.owner, Exponent(500_000_000)));
        self.crank_at(GENESIS_TIME + 2 * PLAIN_TERMS.epoch);
    }

    fn open_event(&mut self, [north, south]: [Pubkey; 2]) {
        let (sale, entrance) = (self.market.sale_keys(CREATOR), self.entrance());
        let (terms, starts) =
            (SaleTerms::new(Lots(40), Price(68 * USD)), self.market.snapshot().engine.state.params.expiry);
        self.place("fan", Side::Buy, 2, 70);
        self.act(CREATOR, |_, creator| sale.open(creator.token_account, terms));
        self.tape.send(&[entrance.open(starts + 3_600), entrance.appoint_door(north, "North")]);
        self.tape.send(&[entrance.appoint_door(south, "=South")]);
        self.trade("fan", Trade::buy(Lots(2)));
        self.act("fan", |_, fan| entrance.redeem(fan.owner, fan.owner, fan.token_account, 3, fan.owner));
        self.act(CREATOR, |_, creator| sale.collect(creator.owner, creator, Assets::Both));
    }

    fn sell_on(&mut self) {
        self.crank_at(GENESIS_TIME + 6 * PLAIN_TERMS.epoch);
        let sale = self.market.sale_keys(CREATOR);
        self.tape.send(&[sale.reprice(self.tape.chain.fee_payer())]);
        self.place("fan", Side::Buy, 130, 30);
        self.place("maker", Side::Buy, 60, 10);
    }

    fn admit(&mut self, [north, south]: [Pubkey; 2]) {
        let (keys, now) = (self.entrance(), self.tape.chain.now());
        let [fan, bob] = ["fan", "bob"].map(|name| keys.pass(&self.market.person(name).owner));
        self.act("bob", |_, bob| keys.redeem(bob.owner, bob.owner, bob.token_account, 1, bob.owner));
        self.act("fan", |_, fan| keys.add_seats(fan.owner, fan.token_account, 1));
        self.tape.send(&[keys.admit(north, fan, 7, 2, 0), keys.admit(south, bob, 7, 1, 0)]);
        self.tape.send(&[keys.record_admission(north, bob, 8, 1, now)]);
        let revision = decode_pass(&self.tape.chain.data(fan)).unwrap().revision;
        self.tape.send(&[keys.restore_seats(&north, fan, 1, revision)]);
        self.tape.send(&[keys.record_handover(&south, fan, 9, 1, now)]);
        // None of these logs an event, so each has a slot in which nothing else touches its accounts.
        let ends = self.market.snapshot().engine.state.params.expiry + 7_200;
        let fan = self.market.person("fan").owner;
        for quiet in [keys.replace_pass_key(fan, north), keys.revoke_door(&south), keys.extend(ends)] {
            self.tape.end_slot();
            self.tape.send(&[quiet]);
        }
    }

    fn settle_and_close(&mut self) {
        self.crank_at(self.tape.chain.now());
        let (keys, keeper, engine) =
            (self.market.keys, self.tape.chain.fee_payer(), self.market.snapshot().engine);
        for (_, position) in engine.positions() {
            self.tape.send(&[keys.claim(keeper, &keys.holder(position.owner.into()), Assets::Both)]);
        }
        for (owner, order) in self.orders() {
            self.tape.send(&[keys.claim_order(keeper, &keys.holder(owner), order, Assets::Both)]);
        }
        self.act(CREATOR, |keys, creator| keys.close_market(keeper, creator));
    }

    fn close_event(&mut self, doors: [Pubkey; 2]) {
        let (sale, keys): (SaleKeys, _) = (self.market.sale_keys(CREATOR), self.entrance());
        self.act(CREATOR, |_, creator| sale.close(creator.owner, creator));
        for name in ["fan", "bob"] {
            self.act(name, |_, holder| keys.close_pass(keys.pass(&holder.owner), holder.owner));
        }
        self.tape.send(&doors.map(|door| keys.close_door(&door)));
        self.tape.send(&[keys.close()]);
    }

    #[track_caller]
    fn act(&mut self, who: &str, build: impl FnOnce(&MarketKeys, &Holder) -> Instruction) {
        let holder = self.market.person(who);
        self.tape.send(&[build(&self.market.keys, &holder)]);
    }

    fn trade(&mut self, who: &str, trade: Trade) {
        self.act(who, |keys, holder| keys.trade(holder, trade));
    }

    fn place(&mut self, who: &str, side: Side, lots: u64, dollars: u64) {
        let request = OrderRequest::limit(side, Lots(lots), Price(dollars * USD));
        self.act(who, |keys, holder| keys.place_order(holder, holder.owner, request));
    }

    fn crank_at(&mut self, time: i64) {
        self.tape.set_time(time);
        while self.market.snapshot().engine.has_work(time) {
            self.tape.send(&[self.market.keys.crank(MAX_CRANK_BUDGET)]);
        }
    }

    fn entrance(&self) -> EntranceKeys {
        EntranceKeys::derive(box_office::ID, &self.market.keys)
    }

    fn orders(&self) -> Vec<(Pubkey, OrderRef)> {
        let engine = self.market.snapshot().engine;
        let of_side = |side| {
            engine
                .queue(side)
                .all()
                .map(move |(row, order)| (order.owner.into(), OrderRef { side, row, id: order.id }))
        };
        [Side::Buy, Side::Sell].into_iter().flat_map(of_side).collect()
    }
}
