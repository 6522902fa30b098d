//! Every call can run in a spawned task. This is checked by compiling.

use lastcall_client::{Client, MarketKeys, MissingAccounts, NewMarket, engine::*, sales::NewEvent};

fn is_send(_: impl Future + Send) {}

#[expect(dead_code)]
fn calls(
    client: &Client,
    keys: &MarketKeys,
    new: &NewMarket,
    deposit: &DepositRequest,
    order: &OrderRequest,
    event: &NewEvent,
) {
    let market = &keys.market;
    is_send(async move {
        let _ = client.markets().await;
        let _ = client.portfolio(market).await;
        let _ = client.history(market, None, 1).await;
        #[expect(deprecated)]
        let _ = client.create_market(new).await;
        let _ = client.deposit(market, deposit).await;
        let _ = client.place_order(market, order).await;
        let _ = client.update_orders(market, &Default::default()).await;
        let _ = client.cancel_orders(market, &[], Assets::Both).await;
        let _ = client.create_pool(new, PoolKind::Invited, Some(deposit)).await;
        let _ = client.invite(market, market).await;
        let _ = client.trade(market, &Trade::buy(Lots(1))).await;
        let _ = client.move_floor(market, Price::ZERO).await;
        let _ = client.request(market, &Change::Vote(Exponent(1)), &SpotBounds::ANY).await;
        let _ = client.clear_lapsed(market).await;
        let _ = client.crank(market).await;
        let _ = client.claim_everything().await;
        let _ = client.deliver(market, |claim| claim.is_final, MissingAccounts::Skip).await;
        let _ = client.close_market(market, MissingAccounts::Skip).await;
        let _ = client.create_event(event).await;
        let _ = client.open_sale(market, event.sale).await;
        let _ = client.reprice(market).await;
        let _ = client.collect_sale(market, Assets::Both, MissingAccounts::Skip).await;
        let _ = client.end_sale(market, Assets::Both).await;
        let _ = client.close_sale(market, MissingAccounts::Skip).await;
        let _ = client.recover(market, market, market, MissingAccounts::Skip).await;
    });
}
