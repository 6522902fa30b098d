// `./run bench-app`: what the list, My tickets and a chart cost a browser that has a server. It fails on no timing.
import * as sdk from "@lastcall/sdk";
import { getBuyInstruction, getSellInstruction } from "@lastcall/sdk/generated";
import { afterAll, expect, test, vi } from "vitest";
import { prepareFunds } from "../../../sdk/src/actions/funds.ts";
import { tablesOf } from "../../../sdk/src/read/market.ts";
import * as chain from "../../../sdk/tests/support/chain.js";
import { sendInstructions } from "../../localnet/faucet.ts";
import { startServer } from "../../localnet/server.ts";
import { visit } from "../support/browser.js";
import { serveBuild } from "../support/sites.js";
import { watchTraffic } from "../support/traffic.js";

const { DOLLAR, localnet } = chain;
const client = chain.newClient({ confirmIntervalMs: 50 });
const EVENTS = [10, Number(process.env.LASTCALL_BENCH_EVENTS ?? 40)];
/** The fan has tickets for this many events, and one of each on offer. */
const ATTENDED = 5;
/** At two trades a minute, the server's first answer is a full page of one-minute candles. */
const [MINUTES, LOADS] = [1_000, 5];
const [DAY, AT_ONCE] = [86_400n, 2];

const server = await startServer(localnet);
afterAll(server.stop);

async function newEvent(number) {
  const organiser = await chain.newWallet({});
  const start = (await sdk.fetchTime(client)) + 30n * DAY + BigInt(number) * 60n;
  const event = {
    organiser,
    name: `Harbour lights, night ${number}`,
    start,
    seats: 400n,
    list: 50n * DOLLAR,
  };
  const { market } = await sdk.createEvent(client, { ...event, cashMint: localnet.cash_mint });
  return sdk.fetchMarket(client, market);
}

async function untilServed({ address }) {
  const { sequence } = await sdk.fetchMarket(client, address);
  const served = async () =>
    (await (await fetch(`${server.url}/v1/markets/${address}`)).json()).data?.sequence;
  await chain.eventually(served, Number(sequence), 600_000);
}

test("the list and My tickets, as events are added", async () => {
  const [signer, site] = await Promise.all([chain.newWallet(), serveBuild({ VITE_SERVER_URL: server.url })]);
  const [markets, figures] = [[], {}];
  for (const total of EVENTS) {
    while (markets.length < total) {
      const numbers = Array.from({ length: AT_ONCE }, (_, index) => markets.length + index);
      markets.push(...(await Promise.all(numbers.map((number) => newEvent(number)))));
    }
    for (const market of total === EVENTS[0] ? markets.slice(0, ATTENDED) : []) {
      await sdk.buy(client, { market, owner: signer, lots: 3n, maxCash: 500n * DOLLAR });
      await sdk.placeOrder(client, { market, owner: signer, side: "sell", lots: 1n, price: 140n * DOLLAR });
    }
    await Promise.all([markets[ATTENDED - 1], markets.at(-1)].map(untilServed));

    const traffic = watchTraffic();
    const { page } = await visit("#/door", { signer, url: site.url, prepare: traffic.prepare });
    const pages = [
      ["The list", "#/", "You have funds here"],
      ["My tickets", "#/tickets", "1 ticket on offer"],
    ];
    for (const [name, route, text] of pages) {
      await page.goto("about:blank");
      await traffic.take();
      await page.goto(site.url + route);
      await expect.poll(() => page.getByText(text).count()).toBe(ATTENDED);
      // What a page asks for just after it is drawn counts too.
      await page.waitForTimeout(3_000);
      const { bytes, fromServer, methods } = await traffic.take();
      figures[`${name}, ${total} events`] = {
        bytes,
        "to the server": fromServer,
        "to the node": methods.length,
      };
      expect(bytes).toBeLessThan(50_000);
    }
    await page.close();
  }
  console.table(figures);
});

test("a chart of 2,000 trades", async () => {
  const owner = await chain.newProvider();
  const market = await chain.newMarket(owner, { pool: "invited", lots: 500n, life: 10n * DAY });
  const accounts = {
    ...tablesOf(market),
    ...(await prepareFunds(client, { market, owner })).accounts,
    owner,
  };
  const first = (await sdk.fetchTime(client)) / 60n + 1n;
  for (let minute = 0; minute < MINUTES; minute++) {
    // A busy Surfpool now and then refuses a jump.
    await vi.waitFor(() => chain.untilChainTime((first + BigInt(minute)) * 60n), { timeout: 60_000 });
    const [bought, sold] = [minute % 7, (minute * 3) % 7].map((lots) => BigInt(lots + 1));
    const buy = { lots: bought, minLots: bought, maxCash: 1_000n * DOLLAR + BigInt(minute), limit: null };
    const sell = { lots: sold, minLots: sold, minCash: 0n, limit: null };
    await sendInstructions(localnet, owner, [
      getBuyInstruction({ ...accounts, request: buy }, client),
      getSellInstruction({ ...accounts, request: sell }, client),
    ]);
  }
  await untilServed(market);
  const served = chain.newClient({ serverUrl: server.url });
  const { candles } = await sdk.fetchCandles(served, market.address);
  expect((await sdk.fetchListing(served, market.address)).trades).toBe(2 * MINUTES);

  const [site, traffic, loads] = [await serveBuild({ VITE_SERVER_URL: server.url }), watchTraffic(), []];
  for (let load = 0; load < LOADS; load++) {
    const { page, sees } = await visit("", { url: site.url, prepare: traffic.prepare });
    await sees("Test show");
    await traffic.take();
    const ms = await page.evaluate(timeChart, `#/market/${market.address}`);
    const { bytes, methods } = await traffic.take();
    expect(methods).not.toContain("getTransaction");
    loads.push({ "ms from following the link": Math.round(ms), bytes, candles: candles.length });
    await page.close();
  }
  console.table(loads);
});

/** Runs in the page. It resolves in the frame after the price's line has been painted. */
async function timeChart(route) {
  const nextFrame = () => new Promise(requestAnimationFrame);
  const began = performance.now();
  location.hash = route;
  while (!document.querySelector('[aria-label^="The price went"] .recharts-area-curve')) await nextFrame();
  await nextFrame();
  return performance.now() - began;
}
