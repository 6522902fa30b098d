//! Lists, books and tickets, beside the accounts on the node.

use lastcall_client::{
    MarketView,
    engine::{Lots, Side, Trade},
    entry::EntranceKeys,
};
use serde_json::{Value, json};
use solana_sdk::pubkey::Pubkey;

use crate::{site::*, support::*};

on_both_databases!(
    lists_are_ordered_filtered_and_searched,
    a_wallet_with_very_many_stakes_gets_the_same_list,
    cards_books_and_tickets_are_those_of_the_accounts
);

async fn names(site: &Site, query: &str) -> String {
    let listings = site.paged(&format!("/v1/{query}"), "", 1).await;
    let names: Vec<_> = listings.iter().map(|it| it["market"]["name"].as_str().unwrap()).collect();
    names.join(" ")
}

async fn lists_are_ordered_filtered_and_searched(kind: Kind) {
    let site = Site::at(kind, HISTORY.end).await;
    let History { gala, matinee, busy, old, .. } = &*HISTORY;
    let open = if matinee.market < busy.market { "Matinée Busy" } else { "Busy Matinée" };
    let closed = if gala.market > old.market { "Gala 🎻 Old" } else { "Old Gala 🎻" };
    let all = "markets?status=open,ended,closed";
    let lists = [
        ("markets?".to_owned(), open),
        ("markets?status=closed".to_owned(), closed),
        ("markets?status=ended".to_owned(), ""),
        (all.to_owned(), &format!("{open} {closed}")),
        ("events?status=open,closed".to_owned(), "Matinée Gala 🎻"),
        (format!("{all}&creators={},{}", busy.creator, old.creator), "Busy Old"),
        (format!("{all}&creators="), ""),
        (format!("{all}&addresses={}", gala.market), "Gala 🎻"),
        (format!("{all}&token_mints={}", old.token_mint.address), "Old"),
        (format!("{all}&search={}", busy.token_mint.address), "Busy"),
        (format!("{all}&search= {}", old.market), "Old"),
        (format!("{all}&search=ＧＡ\u{200b}LA"), "Gala 🎻"),
        (format!("{all}&search=INE\u{301}E"), "Matinée"),
    ];
    for (query, expected) in lists {
        assert_eq!(names(&site, &query).await, expected, "{query}");
    }

    site.database.execute("UPDATE markets SET folded_name = '100% a_b!\\' WHERE folded_name = 'old'").await;
    for (typed, expected) in
        [("%25", "Old"), ("_", "Old"), ("b!%5C", "Old"), ("b_sy", ""), ("%00", ""), ("'--", "")]
    {
        assert_eq!(names(&site, &format!("{all}&search={typed}")).await, expected, "{typed}");
    }

    // The cursor keeps the first page's time, so a market that stops trading meanwhile is not listed again.
    let first = site.answer("/v1/markets?limit=1").await;
    let site = site.served_with(&LENIENT).await;
    let retrieval = &first["data"][0]["market"]["retrieval"];
    site.database.execute(&format!("UPDATE status SET time = {retrieval}")).await;
    let rest = site.data(&format!("/v1/markets?cursor={}", first["next"].as_str().unwrap())).await;
    assert_eq!(rest.as_array().unwrap().len(), 1);
    assert_ne!(rest[0]["market"], first["data"][0]["market"]);
    assert_eq!(json!([rest[0]["stage"], rest[0]["price"]]), json!(["auction", null]));
    assert_eq!(names(&site, "markets?status=open").await, "");
    assert_eq!(site.paged("/v1/markets?status=ended", "", 1).await.len(), 2);
}

async fn a_wallet_with_very_many_stakes_gets_the_same_list(kind: Kind) {
    let site = Site::at(kind, HISTORY.midway).await.served_with(&LENIENT).await;
    let owner = Pubkey::new_unique();
    let stake_in = async |market: Pubkey| {
        let insert = sqlx::query("INSERT INTO stakes VALUES ($1, $2, 0)");
        let insert = insert.bind(owner.to_bytes().to_vec()).bind(market.to_bytes().to_vec());
        insert.execute(&mut *site.database.connection().await).await.unwrap();
    };
    stake_in(HISTORY.gala.market).await;
    stake_in(HISTORY.busy.market).await;
    let query = format!("markets?owner={owner}");
    let with_few = names(&site, &query).await;
    assert!(["Gala 🎻 Busy", "Busy Gala 🎻"].contains(&with_few.as_str()), "{with_few}");
    for _ in 0..250 {
        stake_in(Pubkey::new_unique()).await;
    }
    assert_eq!(names(&site, &query).await, with_few);
}

async fn cards_books_and_tickets_are_those_of_the_accounts(kind: Kind) {
    let site = Site::at(kind, HISTORY.midway).await;
    let mut stakes = Vec::new();
    // The second round shows that what the server keeps in memory does not outlast a change.
    for slot in [HISTORY.midway, last_call()] {
        site.advance_to(slot).await;
        for keys in HISTORY.markets() {
            let view = site.node.client().market(&keys.market).await.unwrap();
            check_card_and_book(&site, &view).await;
        }
    }
    for keys in [HISTORY.gala, HISTORY.matinee] {
        stakes.extend(check_tickets(&site, &site.node.client().market(&keys.market).await.unwrap()).await);
    }
    assert!(stakes.contains(&json!("funds")) && stakes.contains(&json!("invitation")));

    let stranger = format!("/v1/wallets/{}/tickets?scope=current", HISTORY.old.market);
    let holding = format!("{stranger}&mints={}", HISTORY.gala.token_mint.address);
    assert_eq!(site.data(&stranger).await, json!([]));
    assert_eq!(site.data(&holding).await[0]["listing"]["market"]["name"], "Gala 🎻");
    site.advance_to(HISTORY.end).await;
    assert_eq!(site.data(&holding).await, json!([]));
    let it = site.data(&format!("/v1/markets/{}", HISTORY.gala.market)).await;
    assert_eq!(
        json!([it["stage"], it["is_event"], it["sale"], it["price"]]),
        json!(["closed", true, null, null])
    );
}

async fn check_card_and_book(site: &Site, view: &MarketView) {
    let path = format!("/v1/markets/{}", view.keys.market);
    let card = site.data(&path).await;
    let cost = |lots| view.quote(&Trade::buy(Lots(lots))).ok().filter(|fill| fill.lots.0 == lots);
    assert_eq!(card["price"], cost(1).unwrap().cash.0.to_string());
    let on_sale: u64 = card["lots_on_sale"].as_str().unwrap().parse().unwrap();
    assert!(cost(on_sale).is_some() && cost(on_sale + 1).is_none(), "{card}");
    assert_eq!(card["sequence"], view.account.sequence);

    let depth = site.data(&format!("{path}/depth?levels=3")).await;
    assert_eq!(depth["spot"], json!(view.spot().map(|spot| spot.rounded().to_string())));
    for (name, side) in [("bids", Side::Buy), ("asks", Side::Sell)] {
        let levels = view.depth(side).into_iter().take(3);
        let levels = levels.map(
            |it| json!({"price": it.price.0.to_string(), "lots": it.lots.0.to_string(), "orders": it.orders}),
        );
        assert_eq!(depth[name], Value::from_iter(levels));
    }
}

/// Returns the stake of everyone who has one.
async fn check_tickets(site: &Site, view: &MarketView) -> Vec<Value> {
    let (client, market) = (site.node.client(), view.keys.market.to_string());
    let entrance = EntranceKeys::address(&client.box_office(), &view.keys.market);
    let mut stakes = Vec::new();
    let owners = view.orders().map(|order| order.owner).chain(view.positions().map(|it| it.0));
    for owner in std::collections::BTreeSet::from_iter(owners) {
        let all = site.paged(&format!("/v1/wallets/{owner}/tickets?scope=current"), "", 2).await;
        let holding = all.iter().find(|it| it["listing"]["market"]["address"] == market).unwrap();
        let orders = view.orders_of(&owner);
        let resting =
            |side| orders.iter().filter(|it| it.reference.side == side).map(|it| it.resting.0).sum::<u64>();
        let unclaimed: u64 = orders.iter().map(|order| order.claimable.tokens.0).sum();
        let cash: u64 = view.claims_of(&owner).iter().map(|claim| claim.amounts.cash.0).sum();
        assert_eq!(
            json!([
                holding["on_offer"],
                holding["bid_for"],
                holding["unclaimed"],
                holding["claimable"]["cash"]
            ]),
            json!([resting(Side::Sell), resting(Side::Buy), unclaimed, cash].map(|it| it.to_string()))
        );
        let ids = holding["orders"].as_array().unwrap().iter().map(|order| order["id"].as_u64().unwrap());
        assert!(ids.eq(orders.iter().take(20).map(|order| order.reference.id)));
        let passes = client.passes_of(&owner).await.unwrap();
        let pass = passes.iter().find(|pass| pass.account.entrance == entrance);
        assert_eq!(holding["pass"]["seats"], json!(pass.map(|pass| pass.account.seats)));
        let listed = site.data(&format!("/v1/markets?owner={owner}&addresses={market}")).await;
        assert_eq!(listed, json!([holding["listing"]]));
        stakes.push(listed[0]["stake"].clone());
    }
    stakes
}
