//! The compiled program under test, with the real token programs. `./run test` builds it, and its caller.

mod support;

mod accounts;
mod attacks;
mod auction;
mod broken_accounts;
mod calling;
mod closing;
mod cranking;
mod creation;
mod deadlines;
mod declared;
mod dense_floors;
mod donations;
mod dust;
mod errors;
mod events;
mod full_books;
mod interface;
mod invited;
mod mint_extensions;
mod orders;
mod providing;
mod random_lives;
mod remaining_attacks;
mod rounding;
mod saved_markets;
mod scale;
mod security_txt;
mod size_limits;
mod token_programs;
mod trading;
mod updates;
mod versions;
mod vote_guard;
mod worst_cases;
