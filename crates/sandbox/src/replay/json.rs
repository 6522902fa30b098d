//! A report as one JSON object. Amounts are exact decimal strings.

use serde_json::{Map, Value, json};

use super::report::sold;
use super::{Close, Report, SPOT_EXTRA_DECIMALS, Season, StepReport};
use crate::text::decimal;
use crate::whatif::{Action, BILLIONTHS, Event, Parameters, Step, WhatIf};

impl Season {
    pub fn to_json(&self, what_if: &WhatIf) -> Value {
        let mut json = to_json(what_if, &self.report);
        for (step, price) in self.best_asks.iter().enumerate().filter_map(|(step, ask)| Some((step, (*ask)?)))
        {
            json["steps"][step]["best_ask"] = decimal(price, what_if.market.cash_decimals).into();
        }
        json
    }
}

pub fn to_json(what_if: &WhatIf, report: &Report) -> Value {
    let market = &what_if.market;
    let steps: Vec<Value> = what_if
        .steps
        .iter()
        .zip(&report.steps)
        .map(|(step, result)| step_json(market, step, result))
        .collect();
    let wallets = report.wallets.iter().map(|wallet| {
        let cash = decimal(wallet.cash, market.cash_decimals);
        (wallet.name.clone(), json!({"cash": cash, "tokens": decimal(wallet.tokens, market.token_decimals)}))
    });
    let effects = report.steps.iter().map(|step| &step.effects).chain([&report.ending]);
    let auction = match effects.filter_map(|effects| effects.close.as_ref()).next() {
        Some(Close::Auction(fills)) => json!({
            "tokens": sold(fills).lots.to_string(),
            "cash": decimal(sold(fills).cash, market.cash_decimals),
        }),
        _ => Value::Null,
    };
    json!({"steps": steps, "auction": auction, "wallets": wallets.collect::<Map<_, _>>()})
}

fn step_json(market: &Parameters, step: &Step, report: &StepReport) -> Value {
    let mut object = json!({});
    match &report.outcome {
        Err(error) => object = json!({"refused": true, "error": error}),
        Ok(Some(moved)) => {
            object["cash"] = decimal(moved.cash, market.cash_decimals).into();
            if !matches!(step.event, Event::Act { action: Action::Deposit { .. }, .. }) {
                object["tokens"] = moved.lots.to_string().into();
            }
        }
        Ok(None) => {}
    }
    if let Some(pool) = &report.pool {
        object["spot"] = decimal(pool.spot, market.cash_decimals + SPOT_EXTRA_DECIMALS).into();
        object["c"] = decimal(pool.c, BILLIONTHS).into();
        object["frozen"] = json!(*pool.frozen);
    }
    object
}
