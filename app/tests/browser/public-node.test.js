// The app behind the proxy that limits, lags and ends blockhashes early. Its window is shortened here.
import { setTimeout as sleep } from "node:timers/promises";
import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { setVisibility, visit } from "../support/browser.js";

const { balancesOf, client, DOLLAR, newMarket, newProvider, newPublicNode, tableReads } = chain;
const WINDOW_SECONDS = 2;
const CREATOR_OFFSET = 24;
const IDLE_SECONDS = 30;

async function open(context, route, { node: limits, prepare, ...options } = {}) {
  const { node, calls } = await newPublicNode(context, { windowMs: WINDOW_SECONDS * 1_000, ...limits });
  const settings = {
    VITE_RPC_URL: `${node.url}/?api-key=SECRET`,
    VITE_WEBSOCKET_URL: node.websocketUrl,
    VITE_PACE: `90,36,${WINDOW_SECONDS}`,
  };
  const user = await visit(route, {
    settings,
    prepare: async (page) => {
      await page.clock.install();
      await prepare?.(page, node);
    },
    ...options,
  });
  return { user, node, calls };
}

/** The requests that a page makes in `IDLE_SECONDS` of its own clock, once it has gone quiet. */
async function idle({ page }, node) {
  for (let before = -Infinity; node.log.length > before + 3; await sleep(WINDOW_SECONDS * 1_100))
    before = node.log.length;
  const start = node.log.length;
  for (let second = 0; second < IDLE_SECONDS; second++) {
    // With the real tenth of a second in which an answer comes.
    await page.clock.runFor(900);
    await sleep(100);
  }
  return node.log.slice(start);
}

test("a market's chart fills in around a trade, and the page then asks for little", async (context) => {
  const signer = await newProvider();
  const market = await newMarket(signer, { name: "Busy night", lots: 900n });
  const purchase = { market, owner: signer, lots: 1n, maxCash: 100n * DOLLAR };
  await Promise.all(Array.from({ length: 45 }, () => sdk.buy(client, purchase)));

  // The oldest transactions are held back until the trade is done.
  const listed = await client.rpc.getSignaturesForAddress(market.address).send();
  const held = listed.slice(-3).map(({ signature }) => signature);
  const given = [];
  let release;
  const traded = new Promise((resolve) => (release = resolve));
  const prepare = (page, node) => {
    page.on("response", async (response) => {
      const { method, params } =
        response.request().url().startsWith(node.url) && response.request().postDataJSON();
      if (method === "getTransaction" && (await response.json()).result) given.push(params[0]);
    });
    return page.route(`${node.url}/*`, async (route) => {
      if (held.includes(route.request().postDataJSON().params?.[0])) await traded;
      await route.continue();
    });
  };
  const { user, node, calls } = await open(context, `#/market/${market.address}`, { signer, prepare });
  await user.sees("Loading earlier prices…");
  await user.press(/^Buy 1 ticket/);
  await user.sees(/^You bought 1 ticket for/);
  release();
  await user.page.getByRole("img", { name: /^The price went from \$50(\.00)? to \$55\.5/ }).waitFor();
  await user.page.getByText(/Loading earlier|Recent activity only/).waitFor({ state: "hidden" });
  expect([given.length, new Set(given).size]).toEqual([47, 47]);
  await user.inspect("chart");

  await idle(user, node);
  const tables = tableReads(calls, market);
  expect((await idle(user, node)).length).toBeLessThan(IDLE_SECONDS);
  expect([tableReads(calls, market), node.refusals]).toEqual([tables, 0]);

  await setVisibility(user.page, "hidden");
  await sdk.placeOrder(client, { market, owner: signer, side: "buy", lots: 2n, price: DOLLAR });
  expect(await idle(user, node)).toEqual([]);
  await setVisibility(user.page, "visible");
  await user.sees("Buy 2 tickets at $1");
});

test("an idle list of 36 markets, all the wallet's own, asks for little and follows a change", async (context) => {
  const signer = await newProvider();
  const markets = await Promise.all(Array.from({ length: 36 }, () => newMarket(signer, { lots: 10n })));
  // Other tests' markets are not idle.
  const prepare = (page, node) =>
    page.route(`${node.url}/*`, (route) => {
      const call = route.request().postDataJSON();
      const filters = call.method === "getProgramAccounts" ? call.params[1].filters : [];
      if (filters.length === 1) filters.push({ memcmp: { offset: CREATOR_OFFSET, bytes: signer.address } });
      return route.continue({ postData: call });
    });
  const { user, node, calls } = await open(context, "", { signer, prepare });
  await user.press("Show more");
  await user.press("Show more");
  const count = (text) => () => user.page.getByText(text).count();
  await expect.poll(count(/^\$55\.72$/)).toBe(36);
  await expect.poll(count("You have funds here")).toBe(36);

  const tables = tableReads(calls, ...markets);
  expect((await idle(user, node)).length).toBeLessThan(IDLE_SECONDS);
  expect([tableReads(calls, ...markets), node.refusals, await count("Connection lost")()]).toEqual([
    tables,
    0,
    0,
  ]);

  const unchanged = tableReads(calls, ...markets.slice(1));
  await sdk.buy(client, { market: markets[0], owner: signer, lots: 1n, maxCash: 100n * DOLLAR });
  await expect.poll(count(/^\$55\.72$/)).toBe(35);
  expect(tableReads(calls, ...markets.slice(1))).toBe(unchanged);
});

test("a slow approval is named at once, and the priority fee is shown before signing", async (context) => {
  const signer = await newProvider();
  const market = await newMarket(signer);
  const node = { blockhashLifeMs: 2_000, recentFees: [50_000], accountsPerCall: 5 };
  const { user, node: proxy } = await open(context, `#/market/${market.address}`, { signer, node });
  const lamports = async () => (await client.rpc.getBalance(signer.address).send()).value;
  const before = await lamports();
  await user.sees("Priority fee: at most 0.0001 SOL");
  user.wallet.beforeSigning = () => chain.outlast(5);
  await user.press(/^Buy 1 ticket/);
  await user.sees("Approval took too long");
  await user.inspect("slow-approval");
  expect([user.wallet.signings, await lamports()]).toEqual([1, before]);

  proxy.settings.blockhashLifeMs = 60_000;
  let shown;
  user.wallet.beforeSigning = async () => {
    shown = await user.page.getByText(/^Priority fee: 0/).innerText();
    await user.inspect("signing");
  };
  await user.press(/^Buy 1 ticket/);
  await user.sees("You bought 1 ticket");
  expect(shown).toBe(`Priority fee: ${sdk.formatAmount(before - (await lamports()) - 5_000n, 9)} SOL`);
  expect((await balancesOf(market, signer.address)).tokens).toBe(901n);
});

test("refusals are waited out, and a provider's reason is shown without the URL's key", async (context) => {
  const route = `#/market/${chain.localnet.market}`;
  const allowedErrors = /status of (429|401)/;
  const { user, node } = await open(context, route, {
    node: { requests: 2, windowMs: 1_000 },
    allowedErrors,
  });
  await user.sees(/^Each, fee included/);
  await user.reads("Price", expect.stringMatching(/^\$/));
  expect([node.refusals > 0, await user.page.getByText("Connection lost").count()]).toEqual([true, 0]);

  node.settings.credentials = "someone:else";
  await user.page.reload();
  await user.sees(`${new URL(node.url).host} answered with HTTP status 401: Wrong user or password`);
  expect(await user.page.content()).not.toContain("SECRET");
  await user.inspect("provider-refusal");
});

test("a silent node is spoken of, and one that refuses web pages is named on every page", async () => {
  let answer;
  const isAnswering = new Promise((resolve) => (answer = resolve));
  const refusal = {
    ...{ status: 403, headers: { "access-control-allow-origin": "*" } },
    json: { jsonrpc: "2.0", error: { code: 403, message: "Access forbidden" } },
  };
  const prepare = (page) =>
    page.route(`${chain.localnet.url}/`, (route) => isAnswering.then(() => route.fulfill(refusal)));
  const user = await visit("", { prepare, allowedErrors: /status of 403/ });
  await user.sees(/^Waiting for the RPC node at 127/);
  await user.inspect("silent-node");
  answer();

  const { market } = chain.localnet;
  const routes = [
    "",
    "create",
    "organise",
    ...["organise", "market", "entrance"].map((page) => `${page}/${market}`),
  ];
  for (const route of [...routes, `door/${sdk.createDoorCode(market)}`]) {
    await user.page.goto(new URL(`/?${routes.indexOf(route)}#/${route}`, user.page.url()).href);
    await user.sees("status 403: Access forbidden. This site needs a node that serves web pages");
  }
  await user.inspect("forbidden");
});

test("a bad setting is named in place of the page", async () => {
  const settings = { VITE_RPC_URL: "ws://127.0.0.1:1/?api-key=SECRET" };
  const { page, sees } = await visit("", { settings, allowedErrors: /url is a ws:/ });
  await sees("This site is set up wrongly. The node's url is a ws:// address of 127.0.0.1:1.");
  expect(await page.content()).not.toContain("SECRET");
});
