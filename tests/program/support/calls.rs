//! An honest call of every instruction, beside other markets and owners whose accounts would fit it.

use std::collections::{BTreeMap, BTreeSet};

use lastcall_client::MarketKeys;
use lastcall_client::entry::EntranceKeys;
use lastcall_client::sales::{SaleKeys, SaleTerms};
use lastcall_sandbox::chain::PLENTY;
use serde_json::Value;

use super::crowd::NEARLY_FULL_BOOKS;
use super::*;

pub struct Call {
    pub name: String,
    /// Its accounts as the IDL describes them.
    pub roles: Vec<Value>,
    pub honest: Instruction,
    /// The same call by the same people, in a market with the same mints and in one with others.
    pub in_other_markets: [Instruction; 2],
    pub for_another_owner: Instruction,
}

/// Ann and Bob have done the same in each market, so that rows and order ids line up.
struct Scene {
    chain: Chain,
    markets: [MarketKeys; 3],
    ann: Pubkey,
    bob: Pubkey,
    idl: Value,
    visited: BTreeSet<String>,
}

const FILLED_BID: OrderRef = OrderRef { side: Side::Buy, row: 0, id: 1 };

/// Visits each call while the chain is in a state where it succeeds and moves all that it can. `visit` must leave
/// that state as it was.
///
/// # Panics
/// If the IDL has an instruction that is not called here.
pub fn for_each_call(mut visit: impl FnMut(&mut Chain, &Call)) {
    let visited =
        &(&in_an_open_pool(&mut visit) | &in_an_invited_pool(&mut visit)) | &in_a_full_book(&mut visit);
    assert_all_were_visited(&idl::current(), visited);
}

/// The same for the box office.
pub fn for_each_sale_call(mut visit: impl FnMut(&mut Chain, &Call)) {
    let visited = &at_the_box_office(&mut visit) | &at_an_entrance(&mut visit);
    assert_all_were_visited(&idl::of_box_office(), visited);
}

pub fn for_each_call_of_both(mut visit: impl FnMut(&mut Chain, &Call)) {
    for_each_call(&mut visit);
    for_each_sale_call(visit);
}

fn assert_all_were_visited(idl: &Value, visited: BTreeSet<String>) {
    let declared = idl::items(&idl["instructions"]).iter().map(|item| idl::name(item).to_owned());
    assert_eq!(visited, declared.collect(), "each of the IDL's instructions needs a call");
}

fn in_an_open_pool(visit: &mut impl FnMut(&mut Chain, &Call)) -> BTreeSet<String> {
    let mut scene = Scene::new(MarketKeys::create_market);
    scene.trade();
    let [payer, keeper, newcomer] = [(); 3].map(|()| scene.chain.new_wallet());
    scene.fund(newcomer);
    let ann = scene.ann;
    let request = FloorRequest { floor: Price(20 * USD), min_spot: Price::ZERO };

    scene.call(visit, |keys, who| another(keys, who).create_market("Another", PLAIN_TERMS));
    let actions = [buy(2), sell(2), spend(200 * USD), Action::TopUp(stake(5)), vote(2 * BILLION), REMOVE];
    for action in
        actions.into_iter().chain([Action::Stay, cancel(FILLED_BID), claim_order(FILLED_BID), CLAIM])
    {
        scene.call(visit, |keys, who| action.instruction(keys, who));
    }
    scene.call(visit, |keys, _| keys.quote(Trade::buy(Lots(2))));
    scene.call(visit, |keys, who| keys.view_position(who.owner));
    scene.call(visit, |keys, who| keys.set_floor(who.owner, payer, request));
    scene.call(visit, |keys, who| keys.place_order(who, payer, order(Side::Buy, 30, 60 * USD)));
    scene.call(visit, |keys, who| keys.place_order(who, payer, order(Side::Sell, 1, 90 * USD)));
    scene.call(visit, |keys, who| keys.place_order_to_auction(who, payer, order(Side::Sell, 1, 90 * USD)));
    let asks = [order(Side::Sell, 50, 90 * USD), order(Side::Sell, 1, 91 * USD)];
    scene.call(visit, |keys, who| keys.update_orders(who, payer, replacing(&[FILLED_BID], &asks)));
    scene.call(visit, |keys, who| keys.deposit(who, payer, stake(5)));
    scene.call(visit, |keys, who| {
        keys.deposit(&if who.owner == ann { keys.holder(newcomer) } else { *who }, payer, stake(5))
    });

    scene.everywhere(scene.bob, fleeting_bid(20 * USD, GENESIS_TIME));
    scene.chain.advance_time(1);
    scene.call(visit, |keys, _| keys.clear_lapsed(Side::Buy, 0));

    scene.chain.set_time(PLAIN_TERMS.retrieval);
    scene.call(visit, |keys, _| keys.crank(MAX_CRANK_BUDGET));
    scene.call(visit, |keys, _| keys.crank_up_to(MAX_CRANK_BUDGET, ENTRIES_IN_A_LOG));
    scene.everywhere(ann, CRANK);
    for claim in [CLAIM, claim_order(FILLED_BID)] {
        scene.call(visit, |keys, who| claim.delivery(keys, keeper, who));
    }

    scene.pay_everyone();
    scene.call(visit, |keys, who| keys.close_market(keeper, who));
    scene.call(visit, |keys, who| keys.close_market(who.owner, who));
    scene.visited
}

fn in_an_invited_pool(visit: &mut impl FnMut(&mut Chain, &Call)) -> BTreeSet<String> {
    let mut scene = Scene::new(MarketKeys::create_invited_market);
    scene.everywhere(scene.bob, Action::Invite);
    scene.trade();
    let [payer, guest] = [(); 2].map(|()| scene.chain.new_wallet());
    scene.fund(guest);
    let ann = scene.ann;
    let guest_or_bob = move |who: &Holder| if who.owner == ann { guest } else { who.owner };

    scene.call(visit, |keys, who| another(keys, who).create_invited_market("Another", PLAIN_TERMS));
    scene.call(visit, |keys, who| keys.invite(payer, guest_or_bob(who)));
    scene.everywhere(guest, Action::Invite);
    scene.call(visit, |keys, who| keys.invite(payer, guest_or_bob(who)));
    scene.call(visit, |keys, who| keys.deposit(&keys.holder(guest_or_bob(who)), payer, stake(5)));

    let bounds = SpotBounds { least: Price(40 * USD), most: Price(60 * USD) };
    for change in [
        Change::Vote(Exponent(2 * BILLION)),
        Change::Floor(FloorRequest { floor: Price(20 * USD), min_spot: Price::ZERO }),
        Change::Exit(ExitRequest { kind: ExitKind::Remove, portion: 5, min_spot: Price::ZERO }),
    ] {
        scene.call(visit, |keys, who| keys.request_within(who.owner, payer, change, bounds));
    }
    scene.visited
}

fn in_a_full_book(visit: &mut impl FnMut(&mut Chain, &Call)) -> BTreeSet<String> {
    let mut scene = Scene::new(MarketKeys::create_market);
    let mut engine = NEARLY_FULL_BOOKS.engine.clone();
    let placed = engine.place(scene.ann.as_array(), &order(Side::Buy, 3, USD), GENESIS_TIME).unwrap();
    let mut market = plan(&scene.chain);
    for keys in scene.markets {
        market.keys = keys;
        market.store(&engine);
    }
    scene.call(visit, |keys, who| keys.put_out_order(who, placed.resting.unwrap()));
    scene.visited
}

fn at_the_box_office(visit: &mut impl FnMut(&mut Chain, &Call)) -> BTreeSet<String> {
    let mut scene = Scene::with_box_office();
    let [keeper, fan] = [(); 2].map(|()| scene.chain.new_wallet());
    scene.fund(fan);
    let sale = |keys: &MarketKeys, who: &Holder| SaleKeys::derive(box_office::ID, keys, who.owner);
    let open = |keys: &MarketKeys, who: &Holder| {
        sale(keys, who).open(who.token_account, SaleTerms::new(Lots(40), Price(50 * USD)))
    };

    scene.everywhere(fan, bid(2, 55 * USD));
    scene.call(visit, open);
    let mut strays = BTreeMap::new();
    for (keys, owner) in scene.markets.into_iter().flat_map(|keys| [(keys, scene.ann), (keys, scene.bob)]) {
        let (who, cash) = (keys.holder(owner), local(keys.cash_mint));
        scene.chain.send(&[open(&keys, &who)]).unwrap();
        strays.insert((keys.market, owner), scene.chain.new_token_account(sale(&keys, &who).sale, cash, 7));
    }
    scene.everywhere(fan, buy(9));
    scene.chain.advance_time(RETRIEVAL / 2);
    scene.call(visit, |keys, who| sale(keys, who).reprice(keeper));
    scene.call(visit, |keys, who| sale(keys, who).reprice_up_to(keeper, 32));
    scene.call(visit, |keys, who| sale(keys, who).collect(keeper, who, Assets::Both));
    scene.call(visit, |keys, who| sale(keys, who).end(who, Assets::Both));
    scene.call(visit, |keys, who| {
        sale(keys, who).recover(keeper, &keys.cash_mint, strays[&(keys.market, who.owner)], who.cash_account)
    });

    scene.chain.set_time(PLAIN_TERMS.retrieval);
    scene.everywhere(fan, CRANK);
    scene.call(visit, |keys, who| sale(keys, who).close(keeper, who));
    scene.visited
}

/// Ann is the organiser, and has a pass as Bob does.
fn at_an_entrance(visit: &mut impl FnMut(&mut Chain, &Call)) -> BTreeSet<String> {
    let mut scene = Scene::with_box_office();
    let [payer, door, phone] = [(); 3].map(|()| scene.chain.new_wallet());
    let (ann, both, ends) = ([scene.ann], [scene.ann, scene.bob], PLAIN_TERMS.expiry + 60);
    for keys in scene.markets {
        scene.chain.set_supply(local(keys.token_mint), PLENTY);
    }
    let at = |keys: &MarketKeys| EntranceKeys::derive(box_office::ID, keys);
    let run_by = |keys: &MarketKeys, who: &Holder| {
        let mut keys = at(keys);
        keys.organiser = who.owner;
        keys
    };
    let pass = |keys: &MarketKeys, who: &Holder| at(keys).pass(&who.owner);

    scene.call_and_send(visit, &ann, |keys, who| run_by(keys, who).open(ends - 1));
    scene.call_and_send(visit, &ann, |keys, who| run_by(keys, who).extend(ends));
    scene.call_and_send(visit, &ann, |keys, who| run_by(keys, who).appoint_door(door, "North"));
    scene.call_and_send(visit, &both, |keys, who| {
        at(keys).redeem(who.owner, payer, who.token_account, 3, phone)
    });
    scene.call(visit, |keys, who| at(keys).add_seats(who.owner, who.token_account, 2));
    scene.call(visit, |keys, who| at(keys).replace_pass_key(who.owner, door));
    scene.call(visit, |keys, who| at(keys).record_admission(door, pass(keys, who), 1, 2, GENESIS_TIME));
    scene.call(visit, |keys, who| {
        run_by(keys, who).record_handover(&door, at(keys).pass(&ann[0]), 1, 2, GENESIS_TIME)
    });
    scene.call(visit, |keys, who| run_by(keys, who).revoke_door(&door));
    scene.call_and_send(visit, &ann, |keys, who| at(keys).admit(door, pass(keys, who), 1, 2, 0));
    scene.call(visit, |keys, who| run_by(keys, who).restore_seats(&door, at(keys).pass(&ann[0]), 1, 2));

    scene.chain.set_time(ends);
    scene.call_and_send(visit, &both, |keys, who| at(keys).close_pass(pass(keys, who), payer));
    scene.call_and_send(visit, &ann, |keys, who| run_by(keys, who).close_door(&door));
    scene.call(visit, |keys, who| run_by(keys, who).close());
    scene.visited
}

fn local(mint: lastcall_client::Mint) -> Mint {
    let program =
        if mint.program == anchor_spl::token::ID { TokenProgram::Token } else { TokenProgram::Token2022 };
    Mint { address: mint.address, program, decimals: 0 }
}

fn another(keys: &MarketKeys, creator: &Holder) -> MarketKeys {
    MarketKeys::derive(keys.program_id, creator.owner, keys.id + 10, keys.cash_mint, keys.token_mint)
}

impl Scene {
    fn new(create: fn(&MarketKeys, &str, Terms) -> Instruction) -> Self {
        let mut chain = Chain::start();
        let (ann, bob) = (chain.new_wallet(), chain.new_wallet());
        let [first, second] = [TokenProgram::Token, TokenProgram::Token2022]
            .map(|program| [6, 0].map(|decimals| chain.new_mint(program, decimals).into()));
        let markets = [(0, first), (1, first), (2, second)]
            .map(|(id, [cash, token])| MarketKeys::derive(lastcall::ID, ann, id, cash, token));
        let mut scene = Self { chain, markets, ann, bob, idl: idl::current(), visited: BTreeSet::new() };
        scene.fund(ann);
        scene.fund(bob);
        for keys in markets {
            scene.chain.send(&[create(&keys, "Scene", PLAIN_TERMS)]).unwrap();
        }
        scene
    }

    fn with_box_office() -> Self {
        let mut scene = Self { idl: idl::of_box_office(), ..Self::new(MarketKeys::create_invited_market) };
        scene.chain.add_box_office().unwrap();
        scene
    }

    /// Visits the call, and then makes it in every market for each of `owners`.
    fn call_and_send(
        &mut self,
        visit: &mut impl FnMut(&mut Chain, &Call),
        owners: &[Pubkey],
        build: impl Fn(&MarketKeys, &Holder) -> Instruction,
    ) {
        self.call(visit, &build);
        for keys in &self.markets {
            for owner in owners {
                self.chain.send(&[build(keys, &keys.holder(*owner))]).unwrap();
            }
        }
    }

    fn trade(&mut self) {
        self.everywhere(self.ann, seed(100, 5_000 * USD));
        self.everywhere(self.bob, join(60, 0));
        self.everywhere(self.ann, bid(200, 49 * USD));
        self.everywhere(self.bob, bid(5, 30 * USD));
        self.everywhere(self.bob, ask(5, 80 * USD));
        self.everywhere(self.bob, sell(10));
    }

    fn fund(&mut self, owner: Pubkey) {
        for mint in self.markets.iter().flat_map(|keys| [keys.cash_mint, keys.token_mint]) {
            self.chain.fund(owner, local(mint), PLENTY);
        }
    }

    fn everywhere(&mut self, owner: Pubkey, action: Action) {
        for keys in &self.markets {
            self.chain.send(&[action.instruction(keys, &keys.holder(owner))]).unwrap();
        }
    }

    /// And leaves something in both vaults for closing to sweep.
    fn pay_everyone(&mut self) {
        let data = self.markets[0].state_accounts().map(|address| self.chain.data(address));
        let snapshot = lastcall_client::Snapshot::decode(data.each_ref().map(Vec::as_slice)).unwrap();
        for (owner, claim) in all_claims(&snapshot.engine) {
            self.everywhere(owner, claim);
        }
        for vault in self.markets.iter().flat_map(|keys| [keys.cash_vault, keys.token_vault]) {
            self.chain.set_token_balance(vault, 7);
        }
    }

    fn call(
        &mut self,
        visit: &mut impl FnMut(&mut Chain, &Call),
        build: impl Fn(&MarketKeys, &Holder) -> Instruction,
    ) {
        let [honest, same_mints, other_mints] = self.markets.map(|keys| build(&keys, &keys.holder(self.ann)));
        let mut instructions = idl::items(&self.idl["instructions"]).iter();
        let declared = instructions.find(|item| honest.data.starts_with(&idl::discriminator(item))).unwrap();
        let call = Call {
            name: idl::name(declared).to_owned(),
            roles: idl::accounts(declared).into_iter().cloned().collect(),
            for_another_owner: build(&self.markets[0], &self.markets[0].holder(self.bob)),
            in_other_markets: [same_mints, other_mints],
            honest,
        };
        if let Err(refusal) = self.chain.simulate(std::slice::from_ref(&call.honest)) {
            panic!("the honest {} is refused: {refusal}", call.name);
        }
        visit(&mut self.chain, &call);
        self.visited.insert(call.name);
    }
}
