//! The bounds on what providers send, and invited pools.

use lastcall_client::{LastcallError, engine::*, program::instruction};
use serde_json::json;
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{START, UNIT},
    pools::{invited_pool, pool},
    terminal::User,
};

/// The user has 100 tickets with a floor of 45, beside a stranger's one.
pub fn beside_a_stranger(user: &User, sold: u64) -> Pubkey {
    let terms = lastcall_client::defaults::terms(Tokens(1), START + 86_400, Price::ZERO);
    let mut engine = OwnedMarket::new(&terms, START).unwrap();
    engine.deposit(&[9; 32], &DepositRequest::new(Lots(1), Cash(50 * UNIT)), START).unwrap();
    let deposit = DepositRequest { floor: Price(45 * UNIT), ..DepositRequest::new(Lots(100), Cash::MAX) };
    engine.deposit(user.wallet.as_array(), &deposit, START).unwrap();
    if sold > 0 {
        engine.trade(&Trade::sell(Lots(sold)), START).unwrap();
    }
    user.node.chain().add_market("Gig", engine)
}

fn in_an_invited_pool() -> (User, Pubkey) {
    let user = User::new();
    let market = user.node.chain().add_market_of(user.wallet, "Gig", invited_pool(user.wallet));
    user.node.chain().is_live = true;
    (user, market)
}

fn sell(lots: u64) -> impl FnOnce(&mut OwnedMarket) + Send {
    move |market| {
        market.trade(&Trade::sell(Lots(lots)), START).unwrap();
    }
}

#[tokio::test]
async fn an_active_providers_lowering_waits_for_its_old_floor() {
    let user = User::new();
    let market = beside_a_stranger(&user, 0);
    let min_spot = || user.node.chain().last_sent::<instruction::SetFloor>().request.min_spot;
    for (arguments, expected) in [("0", 45), ("46", 0), ("0 --min-spot 0", 0)] {
        user.sees(&format!("set-floor {market} {arguments}"));
        assert_eq!(min_spot(), Price(expected * UNIT), "{arguments}");
    }
    user.client().move_floor(&market, Price::ZERO).await.unwrap();
    assert_eq!(min_spot(), Price(45 * UNIT));
}

#[test]
fn a_low_bound_on_a_liquidation_at_a_doubtful_spot_warns() {
    let user = User::new();
    let (sound, crashed) = (beside_a_stranger(&user, 0), beside_a_stranger(&user, 12));
    let warns = |market| {
        user.sees(&format!("liquidate {market} --min-spot 0.1 --yes")).contains("warning: spot is under half")
    };
    assert_eq!([warns(sound), warns(crashed)], [false, true]);
}

#[tokio::test]
async fn a_deposit_without_a_lower_bound_refuses_a_crashed_ratio() {
    let user = User::new();
    user.node.chain().is_live = true;
    let request = DepositRequest::new(Lots(100), Cash(5_050 * UNIT));
    let deposit_in_a_crash = async |request| {
        let market = user.node.chain().add_market("Gig", pool(Pubkey::new_unique()));
        user.node.chain().meddle(market, sell(900));
        user.client().deposit(&market, &request).await.map(drop).map_err(|error| error.reason())
    };
    assert_eq!(deposit_in_a_crash(request).await, Err(Some(LastcallError::CashBelowBound)));
    assert_eq!(deposit_in_a_crash(DepositRequest { min_cash: Cash(1), ..request }).await, Ok(()));
}

#[tokio::test]
async fn a_retry_keeps_the_bounds_of_the_first_view() {
    let partner = Pubkey::new_unique();
    // The vote leaves a crank due, for which a client tries again.
    let crash_and_vote = move |market: &mut OwnedMarket| {
        sell(100)(market);
        market.vote(partner.as_array(), Exponent(1_000_000_000), START).unwrap();
    };
    let (user, mut engine) = (User::new(), invited_pool(partner));
    engine.invite(user.wallet.as_array(), START).unwrap();
    engine.deposit(user.wallet.as_array(), &DepositRequest::new(Lots(1), Cash::MAX), START).unwrap();
    let [first, second] = [(); 2].map(|()| user.node.chain().add_market("Gig", engine.clone()));
    user.node.chain().is_live = true;

    user.node.chain().meddle(first, crash_and_vote);
    let refused = user.client().vote(&first, Exponent(2_000_000_000)).await.unwrap_err();
    assert_eq!(refused.reason(), Some(LastcallError::SpotBelowBound));

    user.node.chain().meddle(second, crash_and_vote);
    let refused =
        user.client().deposit(&second, &DepositRequest::new(Lots(10), Cash::MAX)).await.unwrap_err();
    assert_eq!(refused.reason(), Some(LastcallError::CashBelowBound));
    assert!(user.node.chain().sent.is_empty());
}

#[test]
fn each_deposit_in_a_pool_with_open_votes_warns() {
    let user = User::new();
    let open = user.node.chain().add_market("Gig", pool(user.wallet));
    let invited = user.node.chain().add_market("Gig", invited_pool(user.wallet));
    for command in ["deposit", "top-up"] {
        let warns =
            |market| user.sees(&format!("{command} {market} 1 --yes")).contains("open to anyone's votes");
        assert_eq!([warns(open), warns(invited)], [true, false]);
    }
}

#[test]
fn a_request_in_an_invited_pool_shows_its_spot_and_brings_its_own_crank() {
    let (user, market) = in_an_invited_pool();
    let preview = user.is_refused(&format!("vote {market} 2"), "Add --yes");
    let words = preview.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("Spot: 50 It will leave: Spot: 25 "), "{preview}");

    let voted = user.json(&format!("vote {market} 2 --yes"));
    assert_eq!((&voted["it_left"]["spot"], &voted["next_boundary"]), (&json!("25"), &json!(null)));
    let bounds = user.node.chain().in_last::<instruction::VoteWithin>().unwrap().bounds;
    assert_eq!((bounds.least, bounds.most), (Price(49_500_000), Price(50_500_000)));

    assert_eq!(user.json(&format!("set-floor {market} 30 --yes"))["it_left"]["status"], "frozen");
    assert_eq!(
        user.json(&format!("remove {market} --percent 40 --yes"))["it_left"]["claimable_tokens"],
        "40"
    );
    let chain = user.node.chain();
    assert_eq!((chain.sent.len(), chain.boundaries_run(market)), (3, 3));
    assert!(!chain.engine(market).has_work(START));
}

#[test]
fn a_request_is_never_sent_again_at_a_new_price() {
    let (user, market) = in_an_invited_pool();
    for request in ["vote MARKET 2", "set-floor MARKET 10", "remove MARKET", "liquidate MARKET"] {
        user.node.chain().meddle(market, sell(2));
        user.is_refused(
            &format!("{} --yes", request.replace("MARKET", &market.to_string())),
            "the price has moved",
        );
    }
    user.is_refused(&format!("vote {market} 2 --spot-at-least 45 --yes"), "below the least");
    user.is_refused(&format!("vote {market} 2 --spot-at-most 40 --yes"), "above the most");
    user.node.chain().meddle(market, sell(2));
    user.sees(&format!("vote {market} 2 --slippage 5% --yes"));
}

#[test]
fn a_boundary_too_large_for_the_request_is_finished_after_it() {
    let (user, market) = in_an_invited_pool();
    user.node.chain().change(market, |engine| {
        for partner in (0..600).map(|_| Pubkey::new_unique().to_bytes()) {
            engine.invite(&partner, START).unwrap();
            engine.deposit(&partner, &DepositRequest::new(Lots(1), Cash::MAX), START).unwrap();
        }
    });
    assert_eq!(user.json(&format!("vote {market} 2 --yes --no-crank"))["crank_due"], true);
    user.sees(&format!("crank {market}"));

    let sent = user.node.chain().sent.len();
    assert_eq!(user.json(&format!("vote {market} 3 --yes"))["crank_due"], false);
    assert!(user.node.chain().sent.len() > sent + 1);
}

#[test]
fn an_open_pools_request_is_bound_only_by_name() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    user.is_refused(&format!("vote {market} 2 --slippage 1"), "--slippage is for invited pools");
    user.sees(&format!("vote {market} 2 --spot-at-least 49"));
    let bounds = user.node.chain().last_sent::<instruction::VoteWithin>().bounds;
    assert_eq!(bounds, SpotBounds { least: Price(49 * UNIT), ..SpotBounds::ANY });
}

#[test]
fn only_an_invited_pools_creator_invites_and_only_its_invitees_deposit() {
    let (user, guest) = (User::new(), Pubkey::new_unique());
    let own = user.node.chain().add_market_of(user.wallet, "Gig", invited_pool(user.wallet));
    let open = user.node.chain().add_market_of(user.wallet, "Gig", pool(user.wallet));
    let foreign = user.node.chain().add_market("Gig", invited_pool(Pubkey::new_unique()));
    user.is_refused(&format!("invite {open} {guest} --yes"), "takes no invitations");
    user.is_refused(&format!("invite {foreign} {guest} --yes"), "can invite");
    user.is_refused(&format!("deposit {foreign} 1 --yes"), "has not invited this owner");
    user.is_refused(&format!("invite {own} {guest}"), "Add --yes");

    user.sees(&format!("invite {own} {guest} --yes"));
    assert!(user.node.chain().in_last::<instruction::Invite>().is_some());
    user.node.chain().change(own, |engine| engine.invite(guest.as_array(), START).unwrap());
    assert_eq!(user.json(&format!("invite {own} {guest}"))["already_invited"], true);
    assert_eq!(user.node.chain().sent.len(), 1);

    assert_eq!(user.json(&format!("positions {own} --owner {guest}"))["positions"][0]["status"], "invited");
    let shown = user.json(&format!("market {own}"));
    assert_eq!((&shown["providers"], &shown["epoch_seconds"]), (&json!(1), &json!(null)));
    assert_eq!(shown["invited"][1], json!({"owner": guest.to_string(), "status": "invited"}));
}

#[test]
fn inviting_and_joining_warn_of_partners_unless_nobody_can_vote() {
    let (user, other) = (User::new(), Pubkey::new_unique());
    let warned = [true, false].map(|has_votes| {
        let pool_of = |creator| {
            let mut engine = invited_pool(creator);
            let params = &mut engine.state.params;
            if !has_votes {
                (params.c_min, params.c_max) = (params.first_c, params.first_c);
            }
            engine
        };
        let own = user.node.chain().add_market_of(user.wallet, "Gig", pool_of(user.wallet));
        let joined = user.node.chain().add_market_of(other, "Gig", pool_of(other));
        user.node.chain().change(joined, |engine| engine.invite(user.wallet.as_array(), START).unwrap());
        [format!("invite {own} {other}"), format!("deposit {joined} 1"), format!("top-up {own} 1")]
            .map(|line| user.is_refused(&line, "Add --yes").contains("every partner in this pool can vote"))
    });
    assert_eq!(warned, [[true, true, false], [false; 3]]);
}
