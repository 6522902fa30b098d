// The SDK and the real server, which follows a localnet whose keeper is at work.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as sdk from "@lastcall/sdk";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { startServer } from "../../../app/localnet/server.ts";
import * as chain from "../support/chain.js";

const { client, DOLLAR, localnet, newClient, newMarket, newProvider, newWallet } = chain;

const server = await startServer(localnet);
afterAll(server.stop);
const served = newClient({ serverUrl: server.url });

/** The keeper can act between two readings, so they are compared until they agree. */
function expectSame(read) {
  return vi.waitFor(
    async () => expect(await read(served)).toEqual({ ...(await read(client)), source: "server" }),
    { timeout: 60_000, interval: 250 },
  );
}

async function expectSameRecord(market, wallets) {
  await expectSame((it) => sdk.fetchTrades(it, market));
  await expectSame((it) => sdk.fetchTrades(it, market, { after: 5n }));
  await expectSame((it) => sdk.fetchRecentTrades(it, market, { limit: 2 }));
  await expectSame((it) => sdk.fetchCandles(it, market));
  await expectSame((it) => sdk.fetchMarketResult(it, market));
  await expectSame((it) => sdk.fetchTakings(it, market));
  for (const { address: owner } of wallets) {
    await expectSame((it) => sdk.fetchTrades(it, market, { owner }));
    await expectSame((it) => sdk.fetchStatement(it, market, owner));
    await expectSame((it) => sdk.fetchOffers(it, market, owner));
  }
}

test("the server's answers are the node's, while a pool trades and after it has closed", async () => {
  const [provider, fan] = await Promise.all([newProvider(), newWallet()]);
  const market = await newMarket(provider, { pool: "invited", life: chain.soon(60n) });
  await sdk.placeOrder(client, { market, owner: provider, side: "sell", lots: 2n, price: 51n * DOLLAR });
  await sdk.buy(client, { market, owner: fan, lots: 7n, maxCash: 500n * DOLLAR });
  await sdk.placeOrder(client, { market, owner: fan, side: "buy", lots: 3n, price: 20n * DOLLAR });
  await expectSameRecord(market.address, [provider, fan]);
  const { offers } = await sdk.listOffers(served, fan.address);
  expect(offers).toMatchObject([{ market: { address: market.address }, lots: 3n, status: "open" }]);

  await chain.untilChainTime(market.terms.retrieval);
  for (const owner of [provider, fan]) await sdk.claim(client, { market, owner });
  // The keeper closes it too, if it comes first.
  await sdk.closeMarket(client, { market, payer: fan }).catch(() => undefined);
  await chain.eventually(async () => (await sdk.fetchListing(served, market.address)).stage, "closed");
  await expectSameRecord(market.address, [provider, fan]);
  expect(await sdk.fetchMarketResult(served, market.address)).toMatchObject({
    auction: { lots: 3n },
    volume: { lots: 10n },
    gaps: [],
  });
});

test("an event has the node's takings, and is found by its name and among its fan's holdings", async () => {
  const [organiser, fan] = await Promise.all([newWallet(), newWallet()]);
  const name = `Café ${organiser.address.slice(0, 8)}`;
  const start = (await sdk.fetchTime(client)) + 86_400n;
  const terms = { name, start, seats: 40n, list: 50n * DOLLAR, cashMint: localnet.cash_mint };
  const created = await sdk.createEvent(client, { organiser, ...terms });
  const market = await sdk.fetchMarket(client, created.market);
  await sdk.buy(client, { market, owner: fan, lots: 2n, maxCash: 200n * DOLLAR });
  await sdk.placeOrder(client, { market, owner: fan, side: "sell", lots: 1n, price: 300n * DOLLAR });
  await expectSameRecord(market.address, [organiser]);

  const { listings } = await sdk.searchMarkets(served, { search: name.toUpperCase(), eventsOnly: true });
  const { cash: price } = await sdk.quoteBuy(client, { market, lots: 1n });
  expect(listings).toMatchObject([{ market: { name }, price, sale: { address: created.sale, seats: 40n } }]);
  expect((await sdk.searchMarkets(served, { creators: [] })).listings).toEqual([]);
  const { holdings } = await sdk.listHoldings(served, fan.address, { mints: [] });
  expect(holdings).toMatchObject([
    { bought: { lots: 2n }, onOffer: 1n, orders: [{ side: "sell", resting: 1n }] },
  ]);
});

test("a bot gets each fill once from a server that falls behind, and then is down", async () => {
  const folder = mkdtempSync(join(tmpdir(), "lastcall-following-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const database = join(folder, "server.sqlite");
  const owner = await newProvider();
  const market = await newMarket(owner);
  const buy = (lots) => sdk.buy(client, { market, owner, lots, maxCash: 500n * DOLLAR });
  await buy(1n);
  // One process writes the database, and another serves it.
  const writer = await startServer(localnet, { database });
  onTestFinished(writer.stop);
  const reader = await startServer(localnet, { database, args: ["--serve-only"] });
  onTestFinished(reader.stop);
  const following = newClient({ serverUrl: reader.url });
  await chain.eventually(async () => (await sdk.fetchTrades(following, market.address)).source, "server");

  const batches = sdk.followTrades(following, market.address, { pollIntervalMs: 50 });
  async function next() {
    const { trades, gaps, source } = (await batches.next()).value;
    return { lots: trades.map(({ lots }) => lots), gaps, source };
  }
  expect(await next()).toEqual({ lots: [1n], gaps: [], source: "server" });
  await writer.kill();
  await buy(2n);
  expect(await next()).toEqual({ lots: [2n], gaps: [], source: "node" });
  await expect(sdk.searchMarkets(following)).rejects.toThrow("is behind the chain");

  await reader.kill();
  await buy(3n);
  const later = await sdk.fetchTrades(newClient({ serverUrl: reader.url }), market.address);
  expect([later.source, later.trades.length]).toEqual(["node", 3]);
  expect(await next()).toEqual({ lots: [3n], gaps: [], source: "node" });
});
