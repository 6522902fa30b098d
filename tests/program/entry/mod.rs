//! Passes and doors, on the compiled programs. accounts.rs, versions.rs and interface.rs cover them too.

mod codes;
mod errors;
mod handovers;
mod histories;
mod life;
mod restoring;
mod saved;

use box_office::error::BoxOfficeError;
pub use errors::provoke;
use lastcall_client::entry::{Door, Entrance, EntranceKeys, Pass, decode_door, decode_entrance, decode_pass};

use crate::support::*;

const STARTS: i64 = PLAIN_TERMS.expiry;
const ENDS: i64 = STARTS + 86_400;
const SUPPLY: u64 = 1 << 60;

/// An event whose entrance is open, with two doors.
struct Venue {
    chain: Chain,
    market: LocalMarket,
    keys: EntranceKeys,
    north: Pubkey,
    south: Pubkey,
}

impl Venue {
    fn open() -> Self {
        Self::on(&Chain::start(), TokenProgram::Token2022, PLAIN_TERMS)
    }

    fn on(chain: &Chain, program: TokenProgram, terms: Terms) -> Self {
        let mut venue = Self::planned(chain, program, terms);
        let Self { keys, north, south, .. } = venue;
        let opening = [keys.open(ENDS), keys.appoint_door(north, "North"), keys.appoint_door(south, "South")];
        venue.chain.send(&opening).unwrap();
        venue
    }

    /// Only its market exists.
    fn planned(chain: &Chain, program: TokenProgram, terms: Terms) -> Self {
        let mut chain = chain.clone();
        chain.add_box_office().unwrap();
        chain.set_time(GENESIS_TIME);
        let (cash, tickets) = (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(program, 0));
        chain.set_supply(tickets, SUPPLY);
        let market = LocalMarket::create_invited(&chain, cash, tickets, terms).unwrap();
        let (keys, north, south) =
            (EntranceKeys::derive(box_office::ID, &market.keys), chain.new_wallet(), chain.new_wallet());
        Self { chain, market, keys, north, south }
    }

    fn redemption(&mut self, who: &str, seats: u32) -> Instruction {
        let fan = self.market.person(who);
        self.keys.redeem(fan.owner, fan.owner, fan.token_account, seats, fan.owner)
    }

    /// Returns the pass's address.
    #[track_caller]
    fn redeem(&mut self, who: &str, seats: u32) -> Pubkey {
        let redemption = self.redemption(who, seats);
        self.must(redemption);
        self.keys.pass(&self.market.person(who).owner)
    }

    #[track_caller]
    fn must(&mut self, instruction: Instruction) -> Receipt {
        self.chain.send(&[instruction]).unwrap_or_else(|refusal| panic!("{refusal}: {:#?}", refusal.logs))
    }

    #[track_caller]
    fn refuses(&mut self, instruction: Instruction, error: BoxOfficeError) {
        let refusal = refusal_of(&mut self.chain, &instruction);
        assert!(refusal.is(error), "expected {error:?}, not: {refusal}");
    }

    fn entrance(&self) -> Entrance {
        decode_entrance(&self.chain.data(self.keys.entrance)).unwrap()
    }

    fn pass(&self, address: Pubkey) -> Pass {
        decode_pass(&self.chain.data(address)).unwrap()
    }

    fn door(&self, key: Pubkey) -> Door {
        decode_door(&self.chain.data(self.keys.door(&key))).unwrap()
    }

    /// In atoms, by the token program's own count.
    fn burned(&self) -> u64 {
        SUPPLY - self.chain.supply(self.market.token_mint)
    }
}
