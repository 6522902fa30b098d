//! The box office, on the compiled exchange. accounts.rs, versions.rs and interface.rs cover it too.

mod crowds;
mod errors;
mod float;
mod histories;
mod life;
mod pricing;
mod saved;
mod strangers;

use box_office::error::BoxOfficeError;
use lastcall_client::sales::{Rung, Sale, SaleKeys, SaleTerms};

use crate::support::*;

const ORGANISER: &str = "olga";
/// Seconds.
const PERIOD: i64 = RETRIEVAL / 30;
const UNIFORM: Terms = Terms { auction: AuctionKind::Uniform, ..PLAIN_TERMS };

/// A market with no pool, whose creator is not the organiser, and a sale on it.
struct Show {
    market: LocalMarket,
    keys: SaleKeys,
    organiser: Holder,
    /// The sale's own accounts.
    own: Holder,
    keeper: Pubkey,
}

fn at_fifty(seats: u64) -> SaleTerms {
    SaleTerms::new(Lots(seats), Price(50 * USD))
}

impl Show {
    /// With cash on SPL Token and tickets on Token-2022, as the clients issue them.
    fn open(seats: u64) -> Self {
        Self::planned(&Chain::start(), [TokenProgram::Token, TokenProgram::Token2022]).opened(at_fifty(seats))
    }

    fn planned(chain: &Chain, [cash, tickets]: [TokenProgram; 2]) -> Self {
        let mut chain = chain.clone();
        chain.set_time(GENESIS_TIME);
        let (cash, tickets) = (chain.new_mint(cash, 6), chain.new_mint(tickets, 0));
        Self::on(LocalMarket::create_invited(&chain, cash, tickets, UNIFORM).unwrap())
    }

    fn on(mut market: LocalMarket) -> Self {
        let (keys, organiser, keeper) =
            (market.sale_keys(ORGANISER), market.person(ORGANISER), market.chain.new_wallet());
        Self { market, keys, organiser, own: keys.holder(keys.sale), keeper }
    }

    fn opened(mut self, terms: SaleTerms) -> Self {
        self.market.open_sale(ORGANISER, terms).unwrap();
        self
    }

    fn sale(&self) -> Sale {
        self.market.sale(&self.keys).unwrap()
    }

    /// Its resting asks, best first.
    fn rungs(&self) -> Vec<Rung> {
        let engine = self.market.engine();
        let own =
            engine.queue(Side::Sell).best_first().filter(|(_, ask)| ask.owner == self.keys.sale.to_bytes());
        own.map(|(_, ask)| {
            assert!(ask.is_to_auction());
            Rung { lots: ask.lots, price: ask.price }
        })
        .collect()
    }

    #[track_caller]
    fn assert_priced_for(&self, period: u8, unsold: u64) {
        assert_eq!(self.rungs(), Vec::from_iter(self.sale().terms.rungs(period, Lots(unsold))));
    }

    #[track_caller]
    fn must(&mut self, instruction: Instruction) -> Receipt {
        self.market
            .chain
            .send(&[instruction])
            .unwrap_or_else(|refusal| panic!("{refusal}: {:#?}", refusal.logs))
    }

    #[track_caller]
    fn refuses(&mut self, instruction: Instruction, error: impl Into<u32>) {
        let refusal = refusal_of(&mut self.market.chain, &instruction);
        assert_eq!(refusal.number, Some(error.into()), "{refusal}");
    }

    #[track_caller]
    fn reprice_in(&mut self, period: i64) -> Receipt {
        self.market.set_clock(period * PERIOD);
        self.must(self.reprice())
    }

    fn reprice(&self) -> Instruction {
        self.keys.reprice(self.keeper)
    }

    fn collect(&self, assets: Assets) -> Instruction {
        self.keys.collect(self.keeper, &self.organiser, assets)
    }

    fn end(&self) -> Instruction {
        self.keys.end(&self.organiser, Assets::Both)
    }

    fn close(&self) -> Instruction {
        self.keys.close(self.keeper, &self.organiser)
    }

    /// A stranger delivers all that its asks are owed into `to`.
    fn deliver_claims(&mut self, caller: Pubkey, to: Holder) {
        for (_, claim) in
            all_claims(&self.market.engine()).into_iter().filter(|(owner, _)| *owner == to.owner)
        {
            let _ = self.market.chain.send(&[claim.delivery(&self.market.keys, caller, &to)]);
        }
    }

    /// The organiser's cash and tickets, against what they began with.
    fn gain(&mut self) -> (i128, i128) {
        let Gain { cash, tokens } = self.market.gain(ORGANISER);
        (cash, tokens)
    }

    fn has_closed(&self) -> bool {
        let accounts = [self.keys.sale, self.own.cash_account, self.own.token_account];
        accounts.iter().all(|account| self.market.chain.account(*account).is_none())
    }
}
