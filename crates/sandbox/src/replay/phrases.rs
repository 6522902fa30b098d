//! Each thing that can happen in a replay, as a sentence.

use lastcall_engine::AuctionKind;

use super::{Boundary, Moved, OrderFill, SPOT_EXTRA_DECIMALS, sales};
use crate::text::{clipped, count, decimal, duration, money};
use crate::whatif::{Action, BILLIONTHS, PERCENT_DECIMALS, Parameters, WHOLE_POSITION};

const NAME_WIDTH: usize = 40;
const NAMES_LISTED: usize = 6;

pub(super) struct Phrases<'a>(pub &'a Parameters);

impl Phrases<'_> {
    pub fn market(&self) -> String {
        let market = self.0;
        let auction = match market.auction {
            AuctionKind::NextBid => "next-bid",
            AuctionKind::Uniform => "uniform",
        };
        let boundaries = format!("Boundaries: every {}", duration(market.epoch.into()));
        let pool = if market.is_invited() {
            "invited".to_owned()
        } else if market.c_min == market.c_max {
            format!("open, with a fixed c. {boundaries}")
        } else {
            format!("open, with votes. {boundaries}")
        };
        format!(
            "Pool: {pool}. Fee: {}%. Auction: {auction}, at {}, with a reserve price of {}.",
            decimal(market.fee_bps, 2),
            duration(market.retrieval.into()),
            self.cash(market.reserve_price),
        )
    }

    /// What someone did, to follow their name.
    pub fn done(&self, action: &Action, moved: Option<Moved>) -> String {
        let moved = moved.unwrap_or(Moved { lots: 0, cash: 0 });
        let short_of =
            |lots: u64| if moved.lots < lots { format!(", of {lots} asked for") } else { String::new() };
        let at_once = |verb: &str| match moved.lots {
            0 => String::new(),
            _ => format!(", and at once {verb} {}", self.trade(moved)),
        };
        match action {
            Action::Deposit { lots, floor, .. } => {
                let floor = self.clause(", naming a floor of", floor.filter(|floor| *floor > 0));
                format!("deposits {} and {} cash{floor}", count(*lots, "token"), self.cash(moved.cash))
            }
            Action::Buy { lots, .. } => format!("buys {}{}", self.trade(moved), short_of(*lots)),
            Action::Sell { lots, .. } => format!("sells {}{}", self.trade(moved), short_of(*lots)),
            Action::Spend { cash } => {
                format!("buys {} on a budget of {}", self.trade(moved), self.cash(*cash))
            }
            Action::Bid { .. } => self.conjugated(action) + &at_once("buys"),
            Action::Ask { .. } | Action::AskToAuction { .. } | Action::Sale { .. } => {
                self.conjugated(action) + &at_once("sells")
            }
            Action::Invite => "is invited to provide".to_owned(),
            _ => self.conjugated(action),
        }
    }

    pub fn refused(&self, action: &Action) -> String {
        let (verb, object) = self.intent(action);
        format!("cannot {verb} {object}")
    }

    pub fn boundary(&self, boundary: &Boundary) -> String {
        let mut text = "Boundary".to_owned();
        if boundary.merged > 1 {
            text += &format!(" ({} in one)", boundary.merged);
        }
        if boundary.c != boundary.c_before {
            text += &format!(": c moves from {} to {}", exponent(boundary.c_before), exponent(boundary.c));
        }
        text
    }

    pub fn new_price(&self, price: u64) -> String {
        format!("The cheapest ticket is now {}", self.cash(price))
    }

    pub fn fill(&self, fill: &OrderFill) -> String {
        let (order, verb) = if fill.is_bid { ("bid", "buys") } else { ("ask", "sells") };
        format!("the {order} of {} {verb} {}", name(&fill.who), self.trade(fill.moved))
    }

    pub fn trade(&self, Moved { lots, cash }: Moved) -> String {
        let each = if lots > 1 { format!(" ({} each)", self.cash(cash / lots)) } else { String::new() };
        format!("{} for {}{each}", count(lots, "token"), self.cash(cash))
    }

    pub fn spot(&self, spot: Option<i128>) -> String {
        spot.map(|spot| money(spot, self.0.cash_decimals + SPOT_EXTRA_DECIMALS)).unwrap_or_default()
    }

    fn conjugated(&self, action: &Action) -> String {
        let (verb, object) = self.intent(action);
        format!("{verb}s {object}")
    }

    /// A verb and its object.
    fn intent(&self, action: &Action) -> (&'static str, String) {
        let tokens = |lots: &u64| count(*lots, "token");
        let unless_below = |min_spot: &Option<u64>| self.clause(", if spot is at least", *min_spot);
        match action {
            Action::Deposit { lots, .. } => ("deposit", tokens(lots)),
            Action::Buy { lots, limit } => ("buy", tokens(lots) + &self.clause(" at up to", *limit)),
            Action::Sell { lots, limit } => ("sell", tokens(lots) + &self.clause(" at no less than", *limit)),
            Action::Spend { cash } => ("spend", self.cash(*cash)),
            Action::Bid { lots, price, .. } => {
                ("bid", format!("{} each for {}", self.cash(*price), tokens(lots)))
            }
            Action::Ask { lots, price, .. } => {
                ("ask", format!("{} each for {}", self.cash(*price), tokens(lots)))
            }
            Action::AskToAuction { lots, price, .. } => (
                "ask",
                format!("{} each for {}, or else the auction's price", self.cash(*price), tokens(lots)),
            ),
            Action::Cancel { label } => ("cancel", format!("order \"{}\"", name(label))),
            Action::Vote { c } => ("vote", format!("for c = {}", decimal(*c, BILLIONTHS))),
            Action::Floor { price, min_spot } => {
                ("request", format!("a floor of {}{}", self.cash(*price), unless_below(min_spot)))
            }
            Action::Remove { portion } => ("request", format!("removal of {}", share(*portion))),
            Action::Liquidate { portion, min_spot } => {
                ("request", format!("liquidation of {}{}", share(*portion), unless_below(min_spot)))
            }
            Action::Stay => ("withdraw", "any request to leave".to_owned()),
            Action::Invite => ("be", "invited".to_owned()),
            Action::Sale { lots, price, lowest, highest } => {
                let terms = sales::terms(*lots, *price, *lowest, *highest);
                let [list, lowest, highest] =
                    [terms.list, terms.lowest, terms.highest].map(|it| self.cash(it.0));
                ("open", format!("a sale of {} at {list}, between {lowest} and {highest}", tokens(lots)))
            }
        }
    }

    fn clause(&self, words: &str, price: Option<u64>) -> String {
        price.map(|price| format!("{words} {}", self.cash(price))).unwrap_or_default()
    }

    fn cash(&self, atoms: u64) -> String {
        money(atoms, self.0.cash_decimals)
    }
}

pub(super) fn name(name: &str) -> String {
    clipped(name, NAME_WIDTH)
}

pub(super) fn names(all: &[String]) -> String {
    let listed: Vec<String> = all.iter().take(NAMES_LISTED).map(|each| name(each)).collect();
    match all.len() - listed.len() {
        0 => listed.join(", "),
        more => format!("{} and {more} more", listed.join(", ")),
    }
}

/// To four decimals.
fn exponent(c: u64) -> String {
    decimal((c + 50_000) / 100_000, 4)
}

fn share(portion: u64) -> String {
    match portion {
        WHOLE_POSITION => "the whole position".to_owned(),
        _ => format!("{}% of the position", decimal(portion, PERCENT_DECIMALS)),
    }
}
