// What happened in a market, as a page tells it from the node alone and from a server.
import { readFile } from "node:fs/promises";
import * as sdk from "@lastcall/sdk";
import { getTransferSolInstruction } from "@solana-program/system";
import { afterAll, expect, onTestFinished, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { sendInstructions } from "../../localnet/faucet.ts";
import { startServer } from "../../localnet/server.ts";
import { interceptRpc, visit } from "../support/browser.js";
import { watchTraffic } from "../support/traffic.js";

const { balancesOf, client, DOLLAR, localnet, newMarket, newProvider, newWallet } = chain;
const DAY = 86_400n;

const server = await startServer(localnet);
afterAll(server.stop);

const dollars = (atoms) => `$${(Number((atoms + 5_000n) / 10_000n) / 100).toFixed(2)}`;
const goTo = ({ page }, route) => page.evaluate(`location.hash = "${route}"`);
const card = ({ page }, name) => page.getByRole("region", { name, exact: true });
const lines = (user, name, part = "p:first-child") =>
  expect.poll(() => card(user, name).locator(`li > ${part}`).allInnerTexts());

/** One page that has only the node, and one that has a server and must then read no history from the node. */
async function visitBoth(route, signer) {
  const traffic = watchTraffic();
  const settings = { VITE_SERVER_URL: server.url };
  const users = await Promise.all([
    visit(route, { signer }),
    // A server answers 404 for an address that is no market.
    visit(route, { signer, settings, prepare: traffic.prepare, allowedErrors: /status of 404/ }),
  ]);
  const both = (steps) => Promise.all(users.map((user, index) => steps(user, index === 1)));
  return { both, traffic, served: users[1] };
}

async function download(user, name) {
  const [file] = await Promise.all([
    user.page.waitForEvent("download"),
    user.press(`Download ${name} as CSV`),
  ]);
  const [, ...rows] = (await readFile(await file.path(), "utf8")).trim().split("\r\n");
  return { name: file.suggestedFilename(), rows: rows.map((row) => row.split(",")) };
}

async function untilClosed(market) {
  await chain.untilChainTime(market.terms.expiry);
  await chain.eventually(() => chain.lamportsOf(market.account.bids), 0n);
}

test("each offer says what it traded and at what price, and still does the morning after", async () => {
  const [creator, signer, rival] = await Promise.all([newProvider(), newWallet(), newWallet()]);
  const market = await newMarket(creator, { name: "Late show", pool: "invited", lots: 10n, life: 3_600n });
  const bid = (owner, lots, price, more) =>
    sdk.placeOrder(client, { market, owner, side: "buy", lots, price: price * DOLLAR, ...more });
  await bid(signer, 1n, 90n);
  await bid(signer, 2n, 40n);
  const [cancelled] = (await sdk.fetchSnapshot(client, market.address)).bids;
  await sdk.cancelOrder(client, { market, owner: signer, order: cancelled });
  const goodTill = (await sdk.fetchTime(client)) + 600n;
  await bid(signer, 1n, 41n, { goodTill });
  const { both, traffic } = await visitBoth(`#/market/${market.address}`, signer);
  const story = ["Cancelled: 2 tickets not bought", "Bought 1 ticket for $55.72"];
  await both((fan) => lines(fan, "Your history").toEqual(story));

  // A deeper pool sells its next ticket for less than this offer, which wakes and pays less than its limit.
  await bid(signer, 1n, 68n);
  await sdk.deposit(client, {
    market: await sdk.fetchMarket(client, market.address),
    owner: creator,
    lots: 10n,
    price: 62n * DOLLAR,
  });
  await chain.untilChainTime(goodTill + 1n);
  const { trades } = await sdk.fetchTrades(client, market.address);
  const woken = trades.find(({ kind }) => kind === "waking").cash;
  expect(woken).toBeLessThan(68n * DOLLAR);
  story.unshift(`Bought 1 ticket for ${dollars(woken)}`, "Lapsed: 1 ticket not bought");
  await both((fan) => lines(fan, "Your history").toEqual(story));

  await bid(signer, 2n, 5n);
  await bid(signer, 1n, 30n);
  await bid(rival, 20n, 20n);
  await chain.untilChainTime(market.terms.retrieval);
  story.unshift("Won 1 ticket at the auction for $20.00", "Lost at the auction: 2 tickets not bought");
  await both(async (fan, hasServer) => {
    await lines(fan, "Your history").toEqual(story);
    await fan.sees("You offered to buy 1 for at most $90.00");
    await fan.page.getByRole("img", { name: /^The price went from/ }).waitFor();
    if (hasServer) await fan.inspect("history");
  });

  await untilClosed(market);
  const held = await balancesOf(market, signer.address);
  const spent = 10_000n * DOLLAR - held.cash;
  await both(async (fan, hasServer) => {
    await fan.page.reload();
    await fan.page.getByRole("heading", { name: "Late show" }).waitFor();
    await fan.sees("This market has closed");
    await fan.reads("The auction sold", expect.stringMatching(/^18 tickets for \$/));
    await lines(fan, "Your history").toEqual(story);
    await fan.reads("In all", `3 tickets more, ${dollars(spent)} less`);
    await fan.page.getByText("Trades, fees and the result against holding").click();
    await fan.reads("Of those, won at the auction", "1 ticket for $20.00");
    await fan.fill("Value a ticket at", "100");
    await fan.reads("Against holding", `${dollars(300n * DOLLAR - spent)} better off`);
    await lines(fan, "Trades", ".note").toContainEqual(
      expect.stringMatching(/^From the pool to you, at the auction/),
    );
    if (hasServer) await fan.inspect("morning-after");

    const statement = await download(fan, "statement");
    expect(statement.rows).toContainEqual(["result", "3", `-${sdk.formatAmount(spent, 6)}`]);
    await fan.choose("Mine");
    await lines(fan, "Trades").toHaveLength(3);
    const own = await download(fan, "my trades");
    expect(own.rows.map(([, kind]) => kind)).toEqual(["curve", "waking", "auction"]);
  });
  expect((await traffic.take()).methods).not.toContain("getTransaction");

  const provider = await visit(`#/market/${market.address}/provide`, { signer: creator });
  const earned = (await balancesOf(market, creator.address)).cash - 100_000n * DOLLAR;
  await provider.reads("In all", `${dollars(earned)} more, 20 tickets less`);
  await provider.page.getByText("Trades, fees and the result against holding").click();
  await provider.reads("Auctioned from your part of the pool", expect.stringMatching(/^18 tickets for \$/));
  await provider.inspect("provider-morning-after");

  await both(async (fan) => {
    await goTo(fan, `#/market/${rival.address}`);
    await fan.sees("There is no market at this address");
  });
});

test("My tickets has what is on offer and a resale's money, and an organiser's own sales add up", async () => {
  const [organiser, signer, rival] = await Promise.all([
    newWallet({}),
    newWallet({ cash: 100n * DOLLAR }),
    newWallet(),
  ]);
  const [start, list] = [(await sdk.fetchTime(client)) + DAY, 50n * DOLLAR];
  const terms = { name: "Spring ball", start, seats: 4n, list, lowest: list, highest: list };
  const created = await sdk.createEvent(client, { organiser, cashMint: localnet.cash_mint, ...terms });
  const market = await sdk.fetchMarket(client, created.market);
  await sdk.buy(client, { market, owner: signer, lots: 2n, maxCash: 100n * DOLLAR });
  await sdk.placeOrder(client, {
    market,
    owner: signer,
    side: "sell",
    lots: 2n,
    price: 45n * DOLLAR,
    toAuction: true,
  });
  // With no account for its money, the keeper leaves the claim to the fan.
  await chain.closeTokenAccount(market.cash, signer);
  const fans = await visitBoth("#/tickets", signer);
  await fans.both((fan) => card(fan, "Spring ball").getByText("2 tickets on offer").waitFor());

  await sdk.buy(client, { market, owner: rival, lots: 1n, maxCash: 45n * DOLLAR });
  await fans.both(async (fan, hasServer) => {
    await fan.page.reload();
    await card(fan, "Spring ball").getByText("$45.00 to claim").waitFor();
    await fan.sees("1 ticket on offer");
    if (hasServer) await fan.inspect("my-tickets-on-offer");
  });
  await fans.served.press("Claim the money");
  await fans.served.page.getByText("$45.00 to claim").waitFor({ state: "hidden" });
  expect((await balancesOf(market, signer.address)).cash).toBe(45n * DOLLAR);

  await sdk.placeOrder(client, { market, owner: rival, side: "buy", lots: 4n, price: 40n * DOLLAR });
  const sale = await sdk.findSaleAddress(client, market.address, organiser.address);
  const { both } = await visitBoth(`#/organise/${sale}`, organiser);
  await chain.untilChainTime(market.terms.retrieval);
  const readsBooks = async (user) => {
    await user.reads("Before the auction", "2 seats for $100.00");
    await user.reads("At the auction", "2 seats for $80.00");
    await user.reads("Paid to you", "$180.00");
    await user.reads("Resales", "2 tickets for $85.00");
  };
  await both(async (user, hasServer) => {
    await readsBooks(user);
    if (hasServer) await user.inspect("own-sales");
  });

  await untilClosed(market);
  await chain.eventually(() => chain.lamportsOf(sale), 0n);
  expect((await balancesOf(market, organiser.address)).cash).toBe(180n * DOLLAR);
  await both(async (user, hasServer) => {
    await user.page.reload();
    await user.sees("This sale has closed");
    await user.sees("Spring ball");
    await readsBooks(user);
    if (hasServer) await user.inspect("closed-sale");
    await user.follow("All trades, and your statement");
    await lines(user, "Trades", ".note").toContainEqual(expect.stringMatching(/^From your sale to /));
    await readsBooks(user);
    if (hasServer) await user.inspect("organiser-morning-after");
    const { rows } = await download(user, "sales");
    expect(rows.reduce((sum, row) => sum + sdk.parseAmount(row[5], 6), 0n)).toBe(180n * DOLLAR);
  });
  await fans.both(async (fan) => {
    await goTo(fan, `#/market/${market.address}`);
    await lines(fan, "Your history").toEqual([
      "Sold 1 ticket for $45.00. Sold 1 ticket at the auction for $40.00",
      "Bought 2 tickets for $100.00 ($50.00 a ticket)",
    ]);
    await fan.sees("From the organiser to you");
  });
  await fans.served.follow("Markets");
  await fans.served.choose("Past");
  await fans.served.page.getByRole("link", { name: "Spring ball" }).waitFor();
  await fans.served.inspect("past-markets");
});

test("a record that is partly read, or that the node lacks a part of, says so", async () => {
  const signer = await newWallet();
  const market = await newMarket(await newProvider(), { lots: 900n });
  const { signature } = await sdk.buy(client, { market, owner: signer, lots: 2n, maxCash: 200n * DOLLAR });
  // Anyone can bury a market's trades under transactions that name it.
  const tip = (_, index) =>
    getTransferSolInstruction({ source: signer, destination: market.address, amount: index + 1 });
  await Promise.all(Array.from({ length: 200 }, tip).map((it) => sendInstructions(localnet, signer, [it])));
  const prepare = (page) =>
    interceptRpc(page, async ({ id, method, params }, forward) =>
      method === "getTransaction" && params[0] === signature
        ? JSON.stringify({ jsonrpc: "2.0", id, result: null })
        : forward(),
    );
  const fan = await visit(`#/market/${market.address}/record`, { signer });
  await card(fan, "Your statement")
    .getByText("Only this market's latest transactions have been read")
    .waitFor();
  expect(await fan.page.getByText(/You put in|Nothing has traded|put nothing/).count()).toBe(0);
  await fan.inspect("record-partial");
  await prepare(fan.page);
  await card(fan, "Your statement").getByRole("button", { name: "Read the rest" }).click();
  await card(fan, "Your statement").getByText("Part of the record is missing").waitFor();
  await fan.inspect("record-gap");
  expect((await download(fan, "trades")).name).toMatch(/-partial\.csv$/);
});

test("the list and My tickets cost the node little, and every page goes on when the server is killed", async () => {
  const signer = await newProvider();
  const names = Array.from({ length: 13 }, (_, night) => `Night ${night + 1}`);
  const markets = await Promise.all(names.map((name) => newMarket(signer, { name, lots: 0n })));
  const tokenMint = await chain.newMint2022(0, signer.address, 10n);
  const market = await newMarket(signer, { name: "Gala", tokenMint, lots: 10n, life: 2n * DAY });
  const [own, owner] = await Promise.all([startServer(localnet), newWallet()]);
  onTestFinished(own.stop);
  await sdk.buy(client, { market, owner, lots: 1n, maxCash: 100n * DOLLAR });
  await sdk.placeOrder(client, { market, owner, side: "buy", lots: 1n, price: DOLLAR });

  const traffic = watchTraffic();
  const settings = { VITE_SERVER_URL: own.url, VITE_ORGANISERS: signer.address };
  const allowedErrors = /ERR_CONNECTION|ERR_EMPTY_RESPONSE/;
  const fan = await visit("", { signer: owner, settings, prepare: traffic.prepare, allowedErrors });
  const cards = () => fan.page.getByRole("listitem").allInnerTexts();
  const gala = (price, left) =>
    expect.stringMatching(
      `^Gala\\s.*You have funds here\\s+Price\\s+\\$${price}\\s+Tickets left\\s+${left}`.replace(
        ".*",
        "[^]*",
      ),
    );
  await expect
    .poll(cards)
    .toEqual([gala("69\\.65", 8), ...Array(11).fill(expect.stringContaining("No tickets yet"))]);
  const list = await traffic.take();
  expect([list.methods, list.bytes < 50_000]).toEqual([["getGenesisHash"], true]);
  await fan.inspect("list-from-server");
  await fan.press("Show more");
  await expect.poll(cards).toHaveLength(markets.length + 1);
  await fan.fill("Search", "NIGHT 13");
  await expect.poll(cards).toEqual([expect.stringMatching(/^Night 13/)]);
  expect((await traffic.take()).methods).toEqual([]);

  await fan.follow("My tickets");
  await card(fan, "Gala").getByText("1 ticket", { exact: true }).waitFor();
  const tickets = await traffic.take();
  expect([tickets.fromServer > 0, tickets.bytes < 50_000]).toEqual([true, true]);
  // The one search is for the wallet's own passes. React's development build makes it twice.
  const searches = new Set(tickets.searches.map((params) => JSON.stringify(params)));
  expect([...searches]).toEqual([expect.stringContaining(owner.address)]);
  expect(tickets.searches.length).toBeLessThanOrEqual(2);

  await fan.follow("See the market");
  await lines(fan, "Your history").toEqual(["Bought 1 ticket for $55.72"]);
  await own.kill();
  await fan.press("Buy 1 ticket for $69.65");
  await lines(fan, "Your history").toEqual(["Bought 1 ticket for $69.65", "Bought 1 ticket for $55.72"]);
  await fan.page.getByRole("img", { name: /^The price went from \$55\.72 to \$78/ }).waitFor();
  await fan.follow("My tickets");
  await card(fan, "Gala").getByText("2 tickets", { exact: true }).waitFor();
  await fan.follow("Markets");
  await expect.poll(cards).toContainEqual(gala("89\\.55", 7));
  await fan.inspect("list-server-killed");
});
