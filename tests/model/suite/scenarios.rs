//! The files in tests/scenarios. The reference matches each to its last digit, and the engine to within rounding.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use lastcall_engine::*;
use lastcall_model::real::Real;
use lastcall_model::sim::{Action, START, Sim, Step, Who};
use lastcall_model::{reference, shadow};
use serde_json::Value;

fn number(value: &Value) -> Real {
    value.as_str().expect("a decimal string").parse().unwrap()
}

fn atoms(value: &Value, decimals: i32) -> Option<u64> {
    (!value.is_null()).then(|| (number(value) * Real::from(10).powi(decimals)).round().to_i128() as u64)
}

/// What a step left behind, with cash in atoms.
#[derive(Default)]
struct Seen {
    refused: bool,
    lots: u64,
    cash: Real,
    spot: Option<Real>,
    c: u64,
    frozen: Vec<Who>,
    order: Option<OrderRef>,
}

trait Subject {
    fn open(terms: &Terms, invited: bool) -> Self;
    fn take(&mut self, step: Step) -> Seen;
    /// Each wallet's net cash in atoms, and tokens in lots.
    fn finish(&mut self) -> BTreeMap<Who, (Real, Real)>;
    /// How far a field may be from `expected`, in the file's units.
    fn tolerance(&self, scenario: &Scenario, field: &str, expected: &Real) -> Real;
}

impl Subject for reference::Market {
    fn open(terms: &Terms, invited: bool) -> Self {
        // Where tokens have decimals, the expected files divide them without end: no fraction of an atom is left
        // over to join the stock.
        let lot = if terms.lot_size.0 == 1 { 1 } else { 10u64.pow(18) };
        Self::new(reference::Params { lot, ..shadow::params(terms, invited) })
    }

    fn take(&mut self, step: Step) -> Seen {
        let result = self.apply(shadow::action(step).unwrap());
        let refused = result.is_err();
        let reference::Outcome { lots, cash, order } = result.unwrap_or_default();
        let order = order.map(|id| OrderRef { side: Side::Buy, row: 0, id: id + 1 });
        Seen { refused, lots, cash, spot: self.spot(), c: self.c(), frozen: self.frozen(), order }
    }

    fn finish(&mut self) -> BTreeMap<Who, (Real, Real)> {
        self.final_wallets().into_iter().map(|(who, wallet)| (who, (wallet.cash, wallet.tokens))).collect()
    }

    /// Half a unit in the file's last place, and a hair.
    fn tolerance(&self, scenario: &Scenario, _: &str, _: &Real) -> Real {
        if scenario.is_exact() { "5.001e-7" } else { "5.001e-10" }.parse().unwrap()
    }
}

impl Subject for Sim {
    fn open(terms: &Terms, invited: bool) -> Self {
        if invited { Self::invited(terms) } else { Self::new(terms) }
    }

    fn take(&mut self, step: Step) -> Seen {
        let result = self.perform(step);
        self.crank();
        let outcome = result.unwrap_or_default();
        let is_deposit = matches!(step, Step::By(_, Action::Deposit(_)));
        Seen {
            refused: result.is_err(),
            lots: outcome.fill.lots.0,
            cash: if is_deposit { outcome.transfers.paid.cash } else { outcome.fill.cash }.0.into(),
            spot: self.market.state.spot().map(Real::from),
            c: self.market.state.curve.c.0,
            frozen: self.frozen(),
            order: outcome.resting,
        }
    }

    fn finish(&mut self) -> BTreeMap<Who, (Real, Real)> {
        self.wind_up();
        assert_eq!(self.vaults.tokens, Tokens::ZERO, "tokens were left in the vault");
        let lot = self.market.state.params.lot_size.0;
        self.wallets().iter().map(|net| (net.cash.into(), Real::ratio(net.tokens, lot))).enumerate().collect()
    }

    fn tolerance(&self, scenario: &Scenario, field: &str, expected: &Real) -> Real {
        let small = |text: &str| text.parse::<Real>().unwrap();
        let (atom, lot) = (scenario.whole_cash(&1.into()), self.market.state.params.lot_size.0);
        match field {
            "tokens" | "c" => 0.into(),
            "spot" => expected * small("1e-14") + small("5.001e-7"),
            "cash" if scenario.is_exact() => {
                atom + (number(&scenario.input["steps"][0]["max_cash"]) + expected) * small("1e-15")
            }
            "cash" => atom + small("1e-8"),
            // A token atom that joins the auction's stock is worth many atoms of cash.
            "final cash" => atom * if lot == 1 { 100 } else { 1000 },
            _ => Real::ratio(if lot == 1 { 1 } else { 3 }, lot) - small("1e-12"),
        }
    }
}

struct Scenario {
    input: Value,
    expected: Value,
    names: Vec<String>,
    labels: BTreeMap<String, OrderRef>,
    differences: Vec<String>,
}

impl Scenario {
    fn is_exact(&self) -> bool {
        self.expected["exact"] == true
    }

    fn is_invited(&self) -> bool {
        self.input["market"]["pool"] == "invited"
    }

    fn integer(&self, field: &str) -> i64 {
        self.input["market"][field].as_i64().unwrap()
    }

    fn whole_cash(&self, atoms: &Real) -> Real {
        atoms / Real::from(10).powi(self.integer("cash_decimals") as i32)
    }

    fn terms(&self) -> Terms {
        let market = &self.input["market"];
        let exponent = |field: &str| Exponent(atoms(&market[field], 9).unwrap());
        Terms {
            lot_size: Tokens(10u64.pow(self.integer("token_decimals") as u32)),
            epoch: if self.is_invited() { 0 } else { self.integer("epoch") },
            retrieval: START + self.integer("retrieval"),
            expiry: START + self.integer("expiry"),
            c: exponent("c"),
            c_min: exponent("c_min"),
            c_max: exponent("c_max"),
            c_step: atoms(&market["c_step"], 9),
            guard: market["guard"] == true,
            fee_bps: self.integer("fee_bps") as u16,
            reserve_price: Price(
                atoms(&market["reserve_price"], self.integer("cash_decimals") as i32).unwrap(),
            ),
            auction: if market["auction"] == "uniform" { AuctionKind::Uniform } else { AuctionKind::NextBid },
            min_deposit: Lots::ONE,
        }
    }

    fn who(&mut self, name: &str) -> Who {
        self.names.iter().position(|known| known == name).unwrap_or_else(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    fn step(&mut self, step: &Value) -> Step {
        let cash = |field: &str| atoms(&step[field], self.integer("cash_decimals") as i32);
        let price = |field: &str| Price(cash(field).unwrap_or(0));
        let (lots, min_lots) = (Lots(atoms(&step["tokens"], 0).unwrap_or(0)), Lots::ZERO);
        let (limit, min_spot) = (cash("limit").map(Price), price("min_spot"));
        let portion = atoms(&step["percent"], 7).map_or(ExitRequest::WHOLE, |portion| portion as u32);
        let action = match step["do"].as_str().unwrap() {
            "wait" => return Step::WaitUntil(START + step["until"].as_i64().unwrap()),
            "deposit" => Action::Deposit(DepositRequest {
                vote: atoms(&step["vote"], 9).map(Exponent),
                floor: price("floor"),
                ..DepositRequest::new(lots, Cash(cash("max_cash").unwrap()))
            }),
            "buy" => Action::Trade(Trade::Buy(BuyRequest { lots, limit, min_lots, max_cash: Cash::MAX })),
            "sell" => Action::Trade(Trade::Sell(SellRequest { lots, limit, min_lots, min_cash: Cash::ZERO })),
            "spend" => Action::Trade(Trade::spend(Cash(cash("cash").unwrap()))),
            "bid" => Action::Place(OrderRequest::limit(Side::Buy, lots, price("price"))),
            "ask" if step["to_auction"] == true => {
                Action::PlaceToAuction(OrderRequest::limit(Side::Sell, lots, price("price")))
            }
            "ask" => Action::Place(OrderRequest::limit(Side::Sell, lots, price("price"))),
            "cancel" => {
                let never_rested = OrderRef { side: Side::Buy, row: 0, id: 0 };
                let order = self.labels.get(step["order"].as_str().unwrap());
                Action::Cancel(order.copied().unwrap_or(never_rested), Assets::Both)
            }
            "vote" => Action::Vote(Exponent(atoms(&step["c"], 9).unwrap())),
            "floor" => Action::SetFloor(FloorRequest { floor: price("price"), min_spot }),
            "remove" => Action::RequestExit(ExitRequest { kind: ExitKind::Remove, portion, min_spot }),
            "liquidate" => Action::RequestExit(ExitRequest { kind: ExitKind::Liquidate, portion, min_spot }),
            "stay" => Action::Stay,
            "invite" => Action::Invite,
            other => panic!("unknown step {other}"),
        };
        Step::By(self.who(step["who"].as_str().unwrap()), action)
    }

    fn compare(
        &mut self,
        subject: &impl Subject,
        place: &str,
        field: &str,
        got: Option<Real>,
        expected: &Value,
    ) {
        let expected = number(expected);
        let tolerance = subject.tolerance(self, field, &expected);
        if got.as_ref().is_none_or(|got| (got - &expected).abs() > tolerance) {
            let (got, expected) = (got.map(|got| got.to_f64()), expected.to_f64());
            self.differences.push(format!("{place}: {field} is {got:?}, expected {expected}"));
        }
    }

    fn check_step(&mut self, subject: &mut impl Subject, index: usize) {
        let (step, expected) = (self.input["steps"][index].clone(), self.expected["steps"][index].clone());
        let seen = subject.take(self.step(&step));
        if seen.refused != (expected["refused"] == true) {
            self.differences.push(format!("step {index}: refused is {}", seen.refused));
        }
        if let (Some(label), Some(order)) = (step["label"].as_str(), seen.order) {
            self.labels.insert(label.to_owned(), order);
        }
        for (field, value) in expected.as_object().unwrap() {
            let got = match field.as_str() {
                "refused" => continue,
                "frozen" => {
                    let mut frozen: Vec<_> = seen.frozen.iter().map(|who| &*self.names[*who]).collect();
                    frozen.sort_unstable();
                    if value.as_array().unwrap() != &frozen {
                        self.differences
                            .push(format!("step {index}: {frozen:?} are frozen, expected {value}"));
                    }
                    continue;
                }
                "tokens" => Some(seen.lots.into()),
                "cash" => Some(self.whole_cash(&seen.cash)),
                "spot" => seen.spot.as_ref().map(|spot| self.whole_cash(spot)),
                "c" => Some(Real::ratio(seen.c, reference::BILLION)),
                other => panic!("unknown field {other}"),
            };
            self.compare(subject, &format!("step {index}"), field, got, value);
        }
    }

    fn play<S: Subject>(mut self) -> Vec<String> {
        let mut subject = S::open(&self.terms(), self.is_invited());
        for index in 0..self.input["steps"].as_array().unwrap().len() {
            self.check_step(&mut subject, index);
        }
        let mut wallets = subject.finish();
        for (name, expected) in self.expected["wallets"].as_object().cloned().unwrap_or_default() {
            let (cash, tokens) = wallets.remove(&self.who(&name)).unwrap_or_default();
            self.compare(&subject, &name, "final cash", Some(self.whole_cash(&cash)), &expected["cash"]);
            self.compare(&subject, &name, "final tokens", Some(tokens), &expected["tokens"]);
        }
        let untouched = |(cash, tokens): &(Real, Real)| cash.is_zero() && tokens.is_zero();
        assert!(self.is_exact() || wallets.values().all(untouched), "unexpected wallets: {wallets:?}");
        self.differences
    }
}

fn play_every_file<S: Subject>() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../scenarios");
    let read = |file: &str| serde_json::from_slice::<Value>(&fs::read(folder.join(file)).unwrap()).unwrap();
    let mut failures = Vec::new();
    let mut played = 0;
    for entry in fs::read_dir(&folder).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".expected.json") else { continue };
        let (input, expected) = (read(&format!("{name}.json")), read(&file));
        // The first place is the creator's, who is none of the file's names.
        let names = vec![String::new()];
        let scenario = Scenario { input, expected, names, labels: BTreeMap::new(), differences: vec![] };
        failures
            .extend(scenario.play::<S>().iter().take(4).map(|difference| format!("{name}: {difference}")));
        played += 1;
    }
    assert!(played >= 99, "only {played} scenarios in {}", folder.display());
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_reference_reproduces_every_expected_file() {
    play_every_file::<reference::Market>();
}

#[test]
fn the_engine_reproduces_every_expected_file() {
    play_every_file::<Sim>();
}
