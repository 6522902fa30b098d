//! Random events, in which fans, doors and thieves do as they please.

use std::collections::{BTreeMap, BTreeSet};

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

const FANS: [&str; 4] = ["ann", "bob", "cat", "dan"];
const SEEDS: u64 = 40;
const STEPS: u32 = 120;

struct History {
    venue: Venue,
    dice: ChaCha8Rng,
    fans: [Holder; 4],
    /// Those that the organiser may appoint. All are funded, and sign whatever they are asked to.
    door_keys: [Pubkey; 4],
    sponsor: Pubkey,
    /// How often each step was taken or refused, and why.
    seen: BTreeMap<String, u32>,
}

#[test]
fn no_more_are_admitted_than_burned_a_door_moves_nothing_and_all_rent_goes_back() {
    let (chain, mut seen) = (Chain::start(), BTreeMap::new());
    for seed in 0..SEEDS {
        let mut history = History::begin(&chain, seed, seen);
        let before = history.wallets();
        history.venue.must(history.venue.keys.open(ENDS));
        for _ in 0..STEPS {
            history.step();
            history.audit(seed);
        }
        history.wind_up();
        assert_eq!(history.wallets(), before, "seed {seed}: not all rent went back");
        seen = history.seen;
    }
    let taken = [
        "redeem", "add", "rekey", "appoint", "revoke", "extend", "admit", "record", "excess", "close",
        "theft", "restore", "handover",
    ];
    let refused = [
        "AdmittedMeanwhile",
        "InvalidAdmission",
        "DoorRevoked",
        "EventOver",
        "EventNotOver",
        "TooFewTicketsForPass",
        "PassChanged",
        "InvalidRestoration",
    ];
    for corner in taken.into_iter().chain(refused) {
        assert!(seen.get(corner).is_some_and(|count| *count >= 5), "{corner} is too rare: {seen:?}");
    }
}

impl History {
    fn begin(chain: &Chain, seed: u64, seen: BTreeMap<String, u32>) -> Self {
        let mut dice = ChaCha8Rng::seed_from_u64(seed);
        let program = *[TokenProgram::Token, TokenProgram::Token2022].choose(&mut dice).unwrap();
        let lot_size = *[1, 1_000].choose(&mut dice).unwrap();
        let mut venue = Venue::planned(chain, program, Terms { lot_size: Tokens(lot_size), ..PLAIN_TERMS });
        let fans = FANS.map(|who| venue.market.person(who));
        for fan in fans {
            venue.chain.set_token_balance(fan.token_account, dice.random_range(2..12 * lot_size));
        }
        let (door_keys, sponsor) = ([(); 4].map(|()| venue.chain.new_wallet()), venue.chain.new_wallet());
        Self { venue, dice, fans, door_keys, sponsor, seen }
    }

    fn step(&mut self) {
        if self.dice.random_bool(0.04) {
            return self.venue.chain.advance_time(self.dice.random_range(0..(ENDS - GENESIS_TIME) * 2 / 3));
        }
        let (name, instruction) = self.draw();
        if !["admit", "record", "close"].contains(&name) && self.dice.random_bool(0.25) {
            self.steal(instruction);
        } else if ["admit", "record", "handover"].contains(&name) {
            let (before, excess) = (self.holdings(), self.venue.entrance().excess);
            self.send(name, instruction);
            assert_eq!(self.holdings(), before, "an admission moved something");
            if self.venue.entrance().excess > excess {
                self.count("excess");
            }
        } else {
            self.send(name, instruction);
        }
    }

    fn draw(&mut self) -> (&'static str, Instruction) {
        let (keys, now, dice) = (self.venue.keys, self.venue.chain.now(), &mut self.dice);
        let (fan, door) = (*self.fans.choose(dice).unwrap(), *self.door_keys.choose(dice).unwrap());
        let (pass, seats, id) = (keys.pass(&fan.owner), dice.random_range(0..4), dice.random_range(0..12));
        let payer = *[fan.owner, self.sponsor].choose(dice).unwrap();
        let admitted = decode_pass(&self.venue.chain.data(pass)).map_or(0, |pass| pass.admitted);
        let seen = if dice.random_bool(0.8) { admitted } else { dice.random_range(0..4) };
        let revision = decode_pass(&self.venue.chain.data(pass)).map_or(0, |pass| pass.revision);
        match dice.random_range(0..132) {
            0..15 => ("redeem", keys.redeem(fan.owner, payer, fan.token_account, seats, door)),
            15..25 => ("add", keys.add_seats(fan.owner, fan.token_account, seats)),
            25..30 => ("rekey", keys.replace_pass_key(fan.owner, door)),
            30..44 => ("appoint", keys.appoint_door(door, "Gate")),
            44..47 => ("revoke", keys.revoke_door(&door)),
            47..50 => ("extend", keys.extend(ENDS + dice.random_range(0..1_000))),
            50..75 => ("admit", keys.admit(door, pass, id, seats, seen)),
            75..90 => {
                ("record", keys.record_admission(door, pass, id, seats, now - dice.random_range(-50..500)))
            }
            90..96 => ("close", keys.close_pass(pass, payer)),
            96..100 => ("close", keys.close_door(&door)),
            100..112 => {
                ("handover", keys.record_handover(&door, pass, id, seats, now - dice.random_range(-50..500)))
            }
            _ => (
                "restore",
                keys.restore_seats(&door, pass, seats.min(2), revision + u64::from(dice.random_bool(0.1))),
            ),
        }
    }

    fn send(&mut self, name: &str, instruction: Instruction) {
        match self.venue.chain.send(&[instruction]) {
            Ok(_) => self.count(name),
            Err(refusal) => self.count(refusal.name.as_deref().unwrap_or("exists")),
        }
    }

    /// A door's key signs in everyone's place, and then asks for every rent.
    fn steal(&mut self, mut instruction: Instruction) {
        let (mut keys, door) = (self.venue.keys, *self.door_keys.choose(&mut self.dice).unwrap());
        instruction.accounts.iter_mut().filter(|meta| meta.is_signer).for_each(|meta| meta.pubkey = door);
        let fan = self.fans.choose(&mut self.dice).unwrap();
        keys.organiser = door;
        let burn_for_itself = keys.redeem(door, door, fan.token_account, 1, door);
        for theft in [
            instruction,
            burn_for_itself,
            keys.close_pass(keys.pass(&fan.owner), door),
            keys.close_door(&door),
            keys.close(),
        ] {
            refusal_of(&mut self.venue.chain, &theft);
        }
        self.count("theft");
    }

    fn audit(&self, seed: u64) {
        let (entrance, passes) = (self.venue.entrance(), self.passes());
        assert_eq!(entrance.seats * entrance.lot_size, self.venue.burned(), "seed {seed}");
        assert!(entrance.admitted <= entrance.seats, "seed {seed}");
        assert!(passes.iter().all(|pass| pass.admitted <= pass.seats), "seed {seed}");
        let sum = |of: fn(&Pass) -> u64| passes.iter().map(of).sum::<u64>();
        assert_eq!(
            (entrance.passes, entrance.revisions),
            (passes.len() as u64, sum(|pass| pass.revision)),
            "seed {seed}"
        );
        let doors = self.doors();
        let numbers: BTreeSet<_> = doors.iter().map(|door| door.number).collect();
        assert_eq!([doors.len(), numbers.len()], [entrance.doors as usize; 2], "seed {seed}");
        // From then on, passes and doors may have closed.
        if !entrance.is_over(self.venue.chain.now()) {
            let sums = [sum(|it| it.seats.into()), sum(|it| it.admitted.into()), sum(|it| it.excess.into())];
            assert_eq!(sums, [entrance.seats, entrance.admitted, entrance.excess], "seed {seed}");
            let let_in: u64 = doors.iter().map(|door| door.admitted).sum();
            assert_eq!(let_in, entrance.admitted + entrance.excess, "seed {seed}");
        }
    }

    /// In a random order, and with no signature but the fee payer's.
    fn wind_up(&mut self) {
        let keys = self.venue.keys;
        self.venue.chain.set_time(self.venue.chain.now().max(self.venue.entrance().ends));
        let mut closings: Vec<_> =
            self.passes().iter().map(|it| keys.close_pass(keys.pass(&it.holder), it.payer)).collect();
        closings.extend(self.doors().iter().map(|door| keys.close_door(&door.key)));
        while !closings.is_empty() {
            self.venue.refuses(keys.close(), BoxOfficeError::EntranceInUse);
            self.venue.must(closings.swap_remove(self.dice.random_range(0..closings.len())));
        }
        self.venue.must(keys.close());
        assert!(self.own_accounts().all(|address| self.venue.chain.account(address).is_none()));
    }

    fn passes(&self) -> Vec<Pass> {
        self.own_accounts().flat_map(|address| decode_pass(&self.venue.chain.data(address))).collect()
    }

    fn doors(&self) -> Vec<Door> {
        self.own_accounts().flat_map(|address| decode_door(&self.venue.chain.data(address))).collect()
    }

    fn own_accounts(&self) -> impl Iterator<Item = Pubkey> {
        let keys = self.venue.keys;
        let passes = self.fans.map(|fan| keys.pass(&fan.owner));
        passes.into_iter().chain(self.door_keys.map(|key| keys.door(&key))).chain([keys.entrance])
    }

    /// Everyone's lamports. Someone else pays the fees.
    fn wallets(&self) -> Vec<u64> {
        let people = self.fans.map(|fan| fan.owner).into_iter().chain(self.door_keys);
        people
            .chain([self.sponsor, self.venue.keys.organiser])
            .map(|it| self.venue.chain.lamports(it))
            .collect()
    }

    /// Those, with every rent and every token.
    fn holdings(&self) -> Vec<u64> {
        let chain = &self.venue.chain;
        let tokens = self.fans.iter().flat_map(|fan| [fan.token_account, fan.cash_account]);
        let rents = self.own_accounts().map(|address| chain.lamports(address));
        rents
            .chain(tokens.map(|it| chain.token_balance(it)))
            .chain(self.wallets())
            .chain([self.venue.burned()])
            .collect()
    }

    fn count(&mut self, corner: &str) {
        *self.seen.entry(corner.to_owned()).or_default() += 1;
    }
}
