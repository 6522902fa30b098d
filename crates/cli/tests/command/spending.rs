use lastcall_client::{engine::*, program::instruction};
use serde_json::{Value, json};
use solana_compute_budget_interface::ComputeBudgetInstruction;
use solana_sdk::pubkey::Pubkey;

use crate::{
    node::{CASH, EPOCH, START, TICKET, UNIT},
    pools::{pool, provider_in_a_market},
    terminal::User,
};

#[test]
fn without_a_terminal_nothing_is_spent_unless_told_yes() {
    let (user, market) = provider_in_a_market();
    for (command, arguments) in [
        ("buy", "1"),
        ("sell", "1"),
        ("spend", "100"),
        ("bid", "1 --price 40"),
        ("ask", "1 --price 60"),
        ("deposit", "1"),
        ("top-up", "1"),
        ("liquidate", ""),
    ] {
        user.is_refused(&format!("{command} {market} {arguments}"), "Add --yes");
        user.sees(&format!("{command} {market} {arguments} --yes"));
    }
    assert_eq!(user.node.chain().sent.len(), 8);
}

#[cfg(target_os = "linux")]
#[test]
fn on_a_terminal_it_shows_the_quote_and_sends_only_on_yes() {
    use crate::terminal::text;

    let (user, market) = provider_in_a_market();
    for (answer, sent) in [("\n", 0), ("no\n", 0), ("y\n", 1)] {
        let output = user.types(&format!("buy {market} 20"), answer);
        assert!(text(&output).contains("Go ahead and buy 20 for 1250"), "{}", text(&output));
        assert_eq!((output.status.success(), user.node.chain().sent.len()), (sent == 1, sent));
    }
}

#[test]
fn a_trade_is_held_to_its_quote_within_the_slippage() {
    let (user, market) = provider_in_a_market();
    let bound = |flags: &str| {
        user.sees(&format!("buy {market} 20 --yes {flags}"));
        let BuyRequest { lots, min_lots, max_cash, .. } =
            user.node.chain().last_sent::<instruction::Buy>().request;
        assert_eq!((lots, min_lots), (Lots(20), Lots(20)));
        max_cash.0 / 10_000
    };
    // The quote is 1,250.
    assert_eq!([bound(""), bound("--slippage 0.2%"), bound("--max-cash 1255")], [126_250, 125_250, 125_500]);
    assert_eq!([bound("--up-to 150"), bound("--up-to 150 --max-cash 2000")], [300_000, 200_000]);
    user.is_refused(&format!("buy {market} 20 --yes --up-to 49"), "Nothing could be filled");
    user.is_refused(&format!("buy {market} 20 --yes --max-cash 1249"), "more cash than the maximum");

    user.sees(&format!("sell {market} 25 --yes"));
    assert_eq!(user.node.chain().last_sent::<instruction::Sell>().request.min_cash.0.div_ceil(UNIT), 990);
    user.sees(&format!("top-up {market} 10 --yes"));
    let request = user.node.chain().last_sent::<instruction::TopUp>().request;
    assert_eq!((request.min_cash.0 / UNIT, request.max_cash.0 / UNIT), (495, 505));
}

#[test]
fn the_priority_fee_that_is_shown_is_the_most_that_is_paid() {
    let (user, market) = provider_in_a_market();
    let mints = format!("--cash-mint {} --token-mint {}", CASH.address, TICKET.address);
    for line in [format!("buy {market} 1"), format!("create Gig {mints} --expiry 2h --reserve-price 1")] {
        // Fees rise a thousandfold as soon as they have been shown.
        let mut prices = [1_000].into_iter();
        user.node.chain().on("getRecentPrioritizationFees", move |_| {
            Some(Ok(json!([{"slot": 1, "prioritizationFee": prices.next().unwrap_or(1_000_000)}])))
        });
        let printed = user.sees(&format!("{line} --yes"));
        assert!(
            printed.contains("0.0000014 (at most, for each transaction; 1000 micro-lamports"),
            "{printed}"
        );
        let price = ComputeBudgetInstruction::set_compute_unit_price(1_000).data;
        let sent = user.node.chain().sent.pop().unwrap();
        assert!(sent.message.instructions.iter().any(|step| step.data == price), "{line}");
    }
}

#[test]
fn a_partial_fill_is_announced_or_refused() {
    let (user, market) = provider_in_a_market();
    let quote = user.json(&format!("quote buy {market} 20 --limit 52"));
    assert_eq!([&quote["tokens"], &quote["unfilled_tokens"]], ["2", "18"]);
    user.is_refused(&format!("buy {market} 20 --limit 52 --min-tokens 3 --yes"), "Fewer lots");
}

#[test]
fn amounts_are_read_as_meant_or_refused_with_the_reason() {
    let (user, market) = provider_in_a_market();
    user.is_refused(&format!("buy {market} 1.5 --yes"), "this market's token has no decimals");
    user.is_refused(&format!("spend {market} 1,000 --yes"), "could mean 1000 or 1");
    user.is_refused(&format!("sell {market} 101 --yes"), "takes 101 in tokens");
    user.sees(&format!("bid {market} 2 --price 5,00 --good-till 2h --post-only --yes"));
    assert_eq!(
        user.node.chain().last_sent::<instruction::PlaceOrder>().request,
        OrderRequest {
            side: Side::Buy,
            lots: Lots(2),
            price: Price(5 * UNIT),
            kind: OrderKind::PostOnly,
            good_till: Some(START + 7_200),
        }
    );
}

#[test]
fn liquidating_and_thawing_wait_for_a_fair_spot_by_default() {
    let user = User::new();
    let mut engine = pool(Pubkey::new_unique());
    let deposit = DepositRequest { floor: Price(32 * UNIT), ..DepositRequest::new(Lots(20), Cash::MAX) };
    engine.deposit(user.wallet.as_array(), &deposit, START).unwrap();
    engine.trade(&Trade::sell(Lots(105)), START).unwrap();
    let market = user.node.chain().add_market("Gig", engine);
    let cents = |price: Price| price.0.div_ceil(10_000);

    // Spot is 12.50, far under the floor.
    user.sees(&format!("liquidate {market} --percent 25 --yes"));
    let exit = user.node.chain().last_sent::<instruction::RequestExit>().request;
    assert_eq!((exit.kind, exit.portion, cents(exit.min_spot)), (ExitKind::Liquidate, 250_000_000, 2_880));
    for (arguments, min_spot) in [("5", 2_560), ("40", 0), ("5 --min-spot 12", 1_200)] {
        user.sees(&format!("set-floor {market} {arguments}"));
        assert_eq!(cents(user.node.chain().last_sent::<instruction::SetFloor>().request.min_spot), min_spot);
    }
}

#[test]
fn the_first_deposit_sets_the_price_and_later_ones_cannot() {
    let (user, market) = provider_in_a_market();
    user.is_refused(&format!("deposit {market} 10 --cash 600 --yes"), "has a price already");
    user.is_refused(&format!("deposit {market} 10 --floor 40 --yes"), "use set-floor");

    let terms = Terms {
        c: Exponent(2_000_000_000),
        ..lastcall_client::defaults::terms(Tokens(1), START + 60, Price::ZERO)
    };
    let empty = user.node.chain().add_market("Empty", OwnedMarket::new(&terms, START).unwrap());
    user.is_refused(&format!("deposit {empty} 10 --yes"), "add --price or --cash");
    user.is_refused(&format!("top-up {empty} 10 --yes"), "not a provider");
    user.sees(&format!("deposit {empty} 10 --price 60 --floor 60 --yes"));
    let request = user.node.chain().last_sent::<instruction::Deposit>().request;
    assert_eq!((request.min_cash, request.max_cash), (Cash(1_200 * UNIT), Cash(1_200 * UNIT)));
}

#[test]
fn a_new_market_must_name_its_reserve_price() {
    let mints = format!("--cash-mint {} --token-mint {}", CASH.address, TICKET.address);
    User::new()
        .is_refused(&format!("create Gig {mints} --expiry 2h --yes"), "not provided:\n  --reserve-price");
}

#[test]
fn a_due_crank_goes_in_front() {
    let (user, market) = provider_in_a_market();
    user.node.chain().now += EPOCH;
    user.sees(&format!("buy {market} 1 --yes"));
    let chain = user.node.chain();
    assert_eq!((chain.sent.len(), chain.boundaries_run(market)), (1, 1));
}

#[test]
fn in_json_a_refusal_has_its_name_and_number() {
    let (user, market) = provider_in_a_market();
    let printed = user.is_refused(&format!("vote {market} 50 --output json"), "outside the market's range");
    let error = &serde_json::from_str::<Value>(&printed).unwrap()["error"];
    assert_eq!((&error["name"], &error["number"]), (&json!("VoteOutOfRange"), &json!(6121)));
}
