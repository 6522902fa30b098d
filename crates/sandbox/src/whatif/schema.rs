//! The fields of a what-if file.

use lastcall::error::LastcallError;
use lastcall_engine::limits::{MAX_EXPONENT, MIN_EXPONENT};
use lastcall_engine::{AuctionKind, Refusal, State};

use super::fields::{Field, Object};
use super::json::Node;
use super::{
    Action, BILLIONTHS, Event, FileError, PERCENT_DECIMALS, Parameters, Step, WHOLE_POSITION, WhatIf,
};

/// The most decimals at which one whole unit fits a token account with room to spare.
const MAX_CASH_DECIMALS: u8 = 18;
/// The most at which a wallet holds more lots than a market can.
const MAX_TOKEN_DECIMALS: u8 = 9;

/// Each kind of step with its fields, beside `do` and `about`.
const STEPS: [(&str, &[&str]); 15] = [
    ("invite", &["who"]),
    ("deposit", &["who", "tokens", "max_cash", "vote", "floor"]),
    ("buy", &["who", "tokens", "limit"]),
    ("sell", &["who", "tokens", "limit"]),
    ("spend", &["who", "cash"]),
    ("bid", &["who", "tokens", "price", "label"]),
    ("ask", &["who", "tokens", "price", "label", "to_auction"]),
    ("cancel", &["who", "order"]),
    ("vote", &["who", "c"]),
    ("floor", &["who", "price", "min_spot"]),
    ("remove", &["who", "percent"]),
    ("liquidate", &["who", "percent", "min_spot"]),
    ("stay", &["who"]),
    ("sale", &["who", "tokens", "price", "lowest", "highest"]),
    ("wait", &["until"]),
];

pub(super) fn what_if(root: &Node) -> Result<WhatIf, FileError> {
    let file = Object::new(root, "the file".to_owned())?;
    file.allow(&["about", "market", "steps"])?;
    let about = file.optional("about", Field::text)?;
    let market = parameters(file.required("market")?.node)?;
    let mut clock = 0;
    let mut steps = Vec::new();
    for (index, node) in file.required("steps")?.list()?.iter().enumerate() {
        let object = Object::new(node, format!("step {}", index + 1))?;
        steps.push(step(object, market.cash_decimals, &mut clock)?);
    }
    Ok(WhatIf { about, market, steps })
}

fn parameters(node: &Node) -> Result<Parameters, FileError> {
    let market = Object::new(node, "market".to_owned())?;
    market.allow(&[
        "cash_decimals",
        "token_decimals",
        "fee_bps",
        "c",
        "c_min",
        "c_max",
        "c_step",
        "guard",
        "epoch",
        "retrieval",
        "expiry",
        "reserve_price",
        "auction",
        "pool",
    ])?;
    let is_invited = is_invited(&market)?;
    let cash_decimals = market.required("cash_decimals")?.whole(MAX_CASH_DECIMALS)?;
    let auctions = [("next-bid", AuctionKind::NextBid), ("uniform", AuctionKind::Uniform)];
    let parameters = Parameters {
        cash_decimals,
        token_decimals: market.required("token_decimals")?.whole(MAX_TOKEN_DECIMALS)?,
        fee_bps: market.required("fee_bps")?.whole(u16::MAX)?,
        c: market.required("c")?.scaled(BILLIONTHS)?,
        c_min: market.required("c_min")?.scaled(BILLIONTHS)?,
        c_max: market.required("c_max")?.scaled(BILLIONTHS)?,
        c_step: market.optional("c_step", |field| field.scaled(BILLIONTHS))?,
        guard: !is_invited && market.required("guard")?.boolean()?,
        epoch: if is_invited { 0 } else { market.required("epoch")?.whole(u32::MAX)? },
        retrieval: market.required("retrieval")?.whole(u32::MAX)?,
        expiry: market.required("expiry")?.whole(u32::MAX)?,
        reserve_price: market.required("reserve_price")?.scaled(cash_decimals)?,
        auction: market.required("auction")?.choice(&auctions)?.1,
    };
    let create = if is_invited { State::new_invited } else { State::new };
    let Err(refusal) = create(&parameters.terms(0), 0) else { return Ok(parameters) };
    let rule = format!("which the market refuses. {}", LastcallError::from(refusal));
    Err(market.required(field_at_fault(refusal, &parameters))?.error(&rule))
}

/// An invited pool would ignore the terms of timed boundaries, so a file that gives them is mistaken.
fn is_invited(market: &Object) -> Result<bool, FileError> {
    let pool = market.optional("pool", |field| field.choice(&[("open", false), ("invited", true)]))?;
    let is_invited = pool.is_some_and(|(_, is_invited)| is_invited);
    for name in ["epoch", "guard", "c_step"].into_iter().filter(|_| is_invited) {
        market
            .optional::<()>(name, |field| Err(field.error("but an invited pool has none; leave it out")))?;
    }
    Ok(is_invited)
}

fn field_at_fault(refusal: Refusal, market: &Parameters) -> &'static str {
    match refusal {
        Refusal::InvalidEpoch => "epoch",
        Refusal::RetrievalPassed => "retrieval",
        Refusal::InvalidExpiry => "expiry",
        Refusal::StepBelowOne => "c_step",
        Refusal::FeeTooHigh => "fee_bps",
        _ if market.c_min < MIN_EXPONENT.0 => "c_min",
        _ if market.c_max > MAX_EXPONENT.0 || market.c_max < market.c_min => "c_max",
        _ => "c",
    }
}

fn step(mut object: Object, cash_decimals: u8, clock: &mut u32) -> Result<Step, FileError> {
    let (kind, fields) = object.required("do")?.choice(&STEPS)?;
    object.place += &format!(" ({kind})");
    object.allow(&[&["do"], fields, &["about"]].concat())?;
    let event = if kind == "wait" {
        let field = object.required("until")?;
        let until = field.whole(u32::MAX)?;
        if until < *clock {
            return Err(
                field.error(&format!("but the clock is at {clock} already; times count from the start"))
            );
        }
        *clock = until;
        Event::Wait { until }
    } else {
        Event::Act { who: object.required("who")?.name()?, action: action(kind, &object, cash_decimals)? }
    };
    Ok(Step { about: object.optional("about", Field::text)?, event })
}

fn action(kind: &str, step: &Object, cash_decimals: u8) -> Result<Action, FileError> {
    let lots = || step.required("tokens")?.lots();
    let cash = |name| step.required(name)?.scaled(cash_decimals);
    let optional_cash = |name| step.optional(name, |field| field.scaled(cash_decimals));
    let label = || step.optional("label", Field::name);
    let portion = || {
        let given = step.optional("percent", |field| field.scaled(PERCENT_DECIMALS));
        given.map(|portion| portion.unwrap_or(WHOLE_POSITION))
    };
    Ok(match kind {
        "deposit" => Action::Deposit {
            lots: lots()?,
            max_cash: cash("max_cash")?,
            vote: step.optional("vote", |field| field.scaled(BILLIONTHS))?,
            floor: optional_cash("floor")?,
        },
        "buy" => Action::Buy { lots: lots()?, limit: optional_cash("limit")? },
        "sell" => Action::Sell { lots: lots()?, limit: optional_cash("limit")? },
        "spend" => Action::Spend { cash: cash("cash")? },
        "bid" => Action::Bid { lots: lots()?, price: cash("price")?, label: label()? },
        "ask" if step.optional("to_auction", Field::boolean)? == Some(true) => {
            Action::AskToAuction { lots: lots()?, price: cash("price")?, label: label()? }
        }
        "ask" => Action::Ask { lots: lots()?, price: cash("price")?, label: label()? },
        "cancel" => Action::Cancel { label: step.required("order")?.name()? },
        "vote" => Action::Vote { c: step.required("c")?.scaled(BILLIONTHS)? },
        "floor" => Action::Floor { price: cash("price")?, min_spot: optional_cash("min_spot")? },
        "remove" => Action::Remove { portion: portion()? },
        "liquidate" => Action::Liquidate { portion: portion()?, min_spot: optional_cash("min_spot")? },
        "stay" => Action::Stay,
        "invite" => Action::Invite,
        "sale" => Action::Sale {
            lots: lots()?,
            price: cash("price")?,
            lowest: optional_cash("lowest")?,
            highest: optional_cash("highest")?,
        },
        _ => unreachable!("every kind in STEPS is read"),
    })
}
