//! The requests that are timed. Each takes an event that was picked at random.

use solana_sdk::pubkey::Pubkey;

use crate::population::{BUSIEST, fan, market, mint, organiser, whale};

pub type Route = (&'static str, fn(u64) -> String);

fn busiest(rest: &str) -> String {
    format!("/v1/markets/{}{rest}", market(BUSIEST))
}

fn any(event: u64, rest: &str) -> String {
    format!("/v1/markets/{}{rest}", market(event))
}

fn wallet(owner: Pubkey, rest: &str) -> String {
    format!("/v1/wallets/{owner}{rest}")
}

/// The mints of five events that are open.
fn mints(event: u64) -> String {
    Vec::from_iter((0..5).map(|other| mint((event / 3 + other) % 100 * 3 + 1).to_string())).join(",")
}

pub const ROUTES: [Route; 28] = [
    ("markets", |_| "/v1/markets".into()),
    ("markets, with accounts", |_| "/v1/markets?accounts=true".into()),
    ("markets, closed", |_| "/v1/markets?status=closed".into()),
    ("markets, by creator", |event| format!("/v1/markets?limit=12&creators={}", organiser(event))),
    ("markets, by mints", |event| format!("/v1/markets?token_mints={}", mints(event))),
    ("markets, of the whale", |_| format!("/v1/markets?owner={}", whale())),
    ("events", |_| "/v1/events".into()),
    ("events, search", |_| "/v1/events?search=jazz".into()),
    ("events, search finds none", |_| "/v1/events?search=nothing".into()),
    ("market", |event| any(event, "")),
    ("sales", |_| "/v1/sales".into()),
    ("trades", |event| any(event, "/trades")),
    ("trades, busiest, newest", |_| busiest("/trades?order=newest")),
    ("trades, busiest, after", |event| busiest(&format!("/trades?after={}", event % 300 * 15))),
    ("trades, busiest, whale", |_| busiest(&format!("/trades?order=newest&owner={}", whale()))),
    ("trades, busiest, stranger", |event| busiest(&format!("/trades?owner={}", mint(event)))),
    ("candles", |event| any(event, "/candles")),
    ("depth", |event| any(event, "/depth")),
    ("depth, busiest", |_| busiest("/depth")),
    ("statement", |event| any(event, &format!("/statements/{}", fan(event, 0)))),
    ("statement, busiest, whale", |_| busiest(&format!("/statements/{}", whale()))),
    ("takings, busiest", |_| busiest(&format!("/takings/{}", organiser(BUSIEST)))),
    ("admissions, busiest", |_| busiest("/admissions")),
    ("offers, whale", |_| wallet(whale(), "/offers")),
    ("offers, whale, busiest", |_| wallet(whale(), &format!("/offers?market={}", market(BUSIEST)))),
    ("tickets, of five mints", |event| {
        wallet(mint(event), &format!("/tickets?scope=current&mints={}", mints(event)))
    }),
    ("tickets, whale", |_| wallet(whale(), "/tickets")),
    ("health", |_| "/health".into()),
];

pub const GREATEST_PAGES: [Route; 3] = [
    ("markets, 100", |_| "/v1/markets?limit=100".into()),
    ("trades, busiest, 1,000", |_| busiest("/trades?limit=1000")),
    ("candles, busiest, 1,000", |_| busiest("/candles?interval=1m&limit=1000")),
];
