//! The float keeps a sale repricing while a stranger takes every row that it frees.

use box_office::sales::float::{BOOK_ROW_BYTES, RENT_FLOAT_BYTES, opening_rows};
use solana_sdk::rent::Rent;
use solana_system_interface::instruction::transfer;

use super::*;

fn rent_of(bytes: u64) -> u64 {
    Rent::default().minimum_balance(bytes as usize) - Rent::default().minimum_balance(0)
}

impl Show {
    fn float(&self) -> u64 {
        self.market.chain.lamports(self.keys.sale) - Rent::default().minimum_balance(Sale::SIZE)
    }

    /// A stranger claims the filled rungs, and leaves an ask that she has filled herself in each row that is free.
    fn lose_free_rows(&mut self) {
        self.deliver_claims(self.keeper, self.own);
        let size = self.market.chain.data(self.market.keys.asks).len();
        while self.market.chain.data(self.market.keys.asks).len() == size {
            self.market.must("mallory", ask(1, USD));
            self.market.must("mallory", buy(1));
        }
    }

    /// Fans buy `each` seats in every period. Returns the revenue, and the periods that were not repriced.
    fn sell_season(&mut self, each: u64, is_attacked: bool) -> (u64, usize) {
        let (mut revenue, mut refused) = (0, 0);
        for period in 1..30 {
            revenue += self.market.fills("fan", buy(each)).cash.0;
            if is_attacked {
                self.lose_free_rows();
            }
            self.market.set_clock(period * PERIOD);
            let repriced = self.market.chain.send(&[self.reprice()]);
            refused += usize::from(repriced.is_err_and(|refusal| refusal.is(BoxOfficeError::RentFloatEmpty)));
        }
        (revenue, refused)
    }
}

#[test]
fn a_sale_opens_with_29_rows_for_each_rung_or_one_for_each_seat() {
    let chain = Chain::start();
    for (seats, rows) in [(1, 1), (12, 12), (232, 232), (233, 232), (256, 256), (400, 261), (10_000_000, 696)]
    {
        let show = Show::planned(&chain, [TokenProgram::Token; 2]).opened(at_fifty(seats));
        assert_eq!(opening_rows(Lots(seats)), seats.min(29 * show.rungs().len() as u64));
        assert_eq!(show.float(), rent_of(rows * u64::from(BOOK_ROW_BYTES)), "{seats} seats");
    }
}

#[test]
fn taking_every_freed_row_costs_the_organiser_no_revenue() {
    for (seats, each) in [(400, 10), (40, 1), (4_000, 127)] {
        let undisturbed = Show::open(seats).sell_season(each, false);
        assert_eq!(Show::open(seats).sell_season(each, true), (undisturbed.0, 0), "{seats} seats");
    }
}

#[test]
fn a_float_of_50_rows_runs_out_and_adding_to_it_starts_the_sale_again() {
    let mut show = Show::open(400);
    let small = Rent::default().minimum_balance(Sale::SIZE) + rent_of(RENT_FLOAT_BYTES.into());
    show.market.chain.set_lamports(show.keys.sale, small);
    let (revenue, refused) = show.sell_season(10, true);
    assert!(refused > 0 && revenue != Show::open(400).sell_season(10, false).0);

    show.refuses(show.reprice(), BoxOfficeError::RentFloatEmpty);
    show.must(transfer(&show.organiser.owner, &show.keys.sale, 10_000_000));
    show.must(show.reprice());
    show.assert_priced_for(29, 110);
}
