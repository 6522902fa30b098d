//! An honest call of every instruction, beside other markets and owners whose accounts would fit it.

use std::collections::BTreeSet;

use lastcall_client::MarketKeys;
use lastcall_sandbox::chain::PLENTY;
use serde_json::Value;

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
    let mut scene = Scene::new();
    let [payer, keeper, newcomer] = [(); 3].map(|()| scene.chain.new_wallet());
    scene.fund(newcomer);
    let (visit, ann) = (&mut visit, scene.ann);
    let request = FloorRequest { floor: Price(20 * USD), min_spot: Price::ZERO };

    scene.call(visit, |keys, who| {
        MarketKeys::derive(keys.program_id, who.owner, keys.id + 10, keys.cash_mint, keys.token_mint)
            .create_market("Another", PLAIN_TERMS)
    });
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
    scene.call(visit, |keys, who| keys.deposit(who, payer, stake(5)));
    scene.call(visit, |keys, who| {
        keys.deposit(&if who.owner == ann { keys.holder(newcomer) } else { *who }, payer, stake(5))
    });

    scene.chain.set_time(PLAIN_TERMS.retrieval);
    scene.call(visit, |keys, _| keys.crank(MAX_CRANK_BUDGET));
    scene.everywhere(ann, CRANK);
    for claim in [CLAIM, claim_order(FILLED_BID)] {
        scene.call(visit, |keys, who| claim.delivery(keys, keeper, who));
    }

    scene.pay_everyone();
    scene.call(visit, |keys, who| keys.close_market(keeper, who));
    scene.call(visit, |keys, who| keys.close_market(who.owner, who));

    let declared = idl::items(&scene.idl["instructions"]).iter().map(|item| idl::name(item).to_owned());
    assert_eq!(scene.visited, declared.collect(), "each of the IDL's instructions needs a call");
}

impl Scene {
    fn new() -> Self {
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
            scene.chain.send(&[keys.create_market("Scene", PLAIN_TERMS)]).unwrap();
        }
        scene.everywhere(ann, seed(100, 5_000 * USD));
        scene.everywhere(bob, join(60, 0));
        scene.everywhere(ann, bid(200, 49 * USD));
        scene.everywhere(bob, bid(5, 30 * USD));
        scene.everywhere(bob, ask(5, 80 * USD));
        scene.everywhere(bob, sell(10));
        scene
    }

    fn fund(&mut self, owner: Pubkey) {
        for mint in self.markets.iter().flat_map(|keys| [keys.cash_mint, keys.token_mint]) {
            let program = if mint.program == anchor_spl::token::ID {
                TokenProgram::Token
            } else {
                TokenProgram::Token2022
            };
            self.chain.fund(owner, Mint { address: mint.address, program, decimals: 0 }, PLENTY);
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
