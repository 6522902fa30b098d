import * as sdk from "@lastcall/sdk";
import { expect, test } from "vitest";
import * as chain from "../../../sdk/tests/support/chain.js";
import { interceptRpc, visit } from "../support/browser.js";

const { balancesOf, client, DOLLAR, lamportsOf, localnet, newWallet } = chain;
const DAY = 86_400n;

const onlySol = () => newWallet({});
/** As `<input type="datetime-local">` holds it in UTC, which leaves out zero seconds. */
const typed = (time) => new Date(Number(time) * 1_000).toISOString().replace(/(:00)?\.000Z$/, "");

async function newEvent(organiser, name, seats = 400n) {
  const start = (await sdk.fetchTime(client)) + 30n * DAY;
  const event = { organiser, name, start, seats, list: 50n * DOLLAR, cashMint: localnet.cash_mint };
  return sdk.fetchMarket(client, (await sdk.createEvent(client, event)).market);
}

async function onlyEventOf({ address }) {
  const [markets, sales] = await Promise.all([
    sdk.listMarkets(client, { creators: [address] }),
    sdk.listSales(client, { organisers: [address] }),
  ]);
  expect([markets.length, sales.length]).toEqual([1, 1]);
  return { market: markets[0], sale: sales[0] };
}

test("an organiser with only SOL creates an event, sells, is repriced, auctions, collects and closes", async () => {
  const [signer, fanKey, rival] = await Promise.all([onlySol(), newWallet(), newWallet()]);
  const [organiser, fan] = await Promise.all([visit("", { signer }), visit("", { signer: fanKey })]);
  await organiser.follow("Create an event");
  await organiser.fill("Name", "Harbour lights, live");
  await organiser.fill("Seats", "40");
  await organiser.fill("Price", "50");
  await organiser.page.getByRole("img", { name: /starts at \$50.00.* \$150.00 .* \$30.00 / }).waitFor();
  expect(await organiser.page.getByLabel("Auction's lowest").getAttribute("placeholder")).toBe("15");
  await organiser.inspect("event-form");
  // Sales end an hour before the start.
  await organiser.fill("When it starts", typed((await sdk.fetchTime(client)) + 3_600n + chain.soon(90n)));
  await organiser.press("Create event");
  await organiser.reads("Seats sold", "0 of 40");
  expect(organiser.wallet.signings).toBe(2);
  const { market, sale } = await onlyEventOf(signer);
  const report = () => sdk.fetchSale(client, sale.address);

  await fan.page.evaluate(`location.hash = "#/market/${market.address}"`);
  await fan.reads("Tickets left", "40");
  await fan.fill("Tickets", "2");
  await fan.fill("Most you will pay per ticket", "70");
  await fan.sees("you pay at most $140.00");
  await fan.press(/^Buy 2 tickets/);
  await fan.sees("You bought 2 tickets");
  const paid = 10_000n * DOLLAR - (await balancesOf(market, fanKey.address)).cash;
  expect(paid >= 60n * DOLLAR && paid <= 140n * DOLLAR).toBe(true);
  await fan.choose("Name your price");
  await fan.fill("Tickets", "3");
  await fan.fill("Your price per ticket", "25");
  await fan.sees("you would win 3 tickets at $15.00 each");
  await fan.press("Offer to buy 3 at $25.00");
  await fan.sees("Your offer is in");
  await sdk.placeOrder(client, { market, owner: rival, side: "buy", lots: 40n, price: 20n * DOLLAR });

  await organiser.reads("Seats sold", "2 of 40");
  await organiser.sees("it would sell 38 of the 38 tickets left, at $20.00 each");
  await organiser.inspect("organiser");
  await organiser.press("Collect");
  await organiser.sees("It is all in your wallet");
  expect(await balancesOf(market, signer.address)).toEqual({ cash: paid, tokens: 0n });

  // Sales are behind the plan, so the keeper takes the price down to the lowest.
  await chain.untilChainTime(sdk.periodStart(sale, 15));
  await fan.reads("Price", "$30.00");
  const { account, asks } = await report();
  expect(asks).toMatchObject(sdk.rungsOf(sale.terms, account.period, 38n));
  await fan.page.getByRole("img", { name: /^The price went from \$50 to \$30/ }).waitFor();
  await fan.inspect("event-repriced");

  await chain.untilChainTime(market.terms.retrieval);
  await fan.reads("Each winner paid", "$20.00");
  await fan.inspect("event-auction");
  await organiser.reads("Seats sold", "40 of 40");
  const revenue = paid + 38n * 20n * DOLLAR;
  await expect.poll(() => balancesOf(market, signer.address)).toEqual({ cash: revenue, tokens: 0n });
  await expect
    .poll(() => balancesOf(market, fanKey.address))
    .toEqual({ cash: 9_940n * DOLLAR - paid, tokens: 5n });
  await expect.poll(() => balancesOf(market, rival.address)).toEqual({ cash: 9_300n * DOLLAR, tokens: 35n });
  await organiser.inspect("organiser-after-auction");

  const own = [sale.address, account.cashAccount, account.tokenAccount];
  const rent = (await Promise.all(own.map(lamportsOf))).reduce((sum, each) => sum + each);
  const before = await lamportsOf(signer.address);
  await organiser.press("Close the sale");
  await organiser.sees(`Its organiser received $${Number(sdk.formatAmount(revenue, 6)).toFixed(2)} in all`);
  await organiser.inspect("sale-closed");
  expect(await Promise.all(own.map(lamportsOf))).toEqual([0n, 0n, 0n]);
  const fees = 5_000n + sdk.maxPriorityLamports(client);
  expect(await lamportsOf(signer.address)).toBeGreaterThanOrEqual(before + rent - fees);
  expect(organiser.wallet.signings).toBe(4);
});

test("an event in SOL goes on after a declined approval and a reload, and can be ended early", async () => {
  const [signer, fan] = await Promise.all([onlySol(), onlySol()]);
  const organiser = await visit("#/organise", { signer });
  await organiser.fill("Name", "Reading night");
  await organiser.choose("SOL");
  await organiser.fill("Seats", "12");
  await organiser.fill("Price", "0,5");
  await organiser.fill("Lowest price", "0.6");
  await organiser.sees("At most the price");
  await organiser.fill("Lowest price", "0.5");
  organiser.wallet.beforeSigning = () => {
    if (organiser.wallet.signings === 1) throw new Error("Declined");
  };
  await organiser.press("Create event");
  await organiser.sees("Your tickets are issued, but not on sale yet");
  await organiser.inspect("event-interrupted");

  organiser.wallet.beforeSigning = undefined;
  await organiser.page.reload();
  await organiser.press("Create event");
  await organiser.reads("Seats sold", "0 of 12");
  expect(organiser.wallet.signings).toBe(2);
  const { market, sale } = await onlyEventOf(signer);
  expect([market.cash.mint, sale.terms.lowest]).toEqual([sdk.NATIVE_MINT, 500_000_000n]);
  const held = await client.rpc
    .getTokenAccountsByOwner(signer.address, { programId: market.token.program }, { encoding: "base64" })
    .send();
  const { value: supply } = await client.rpc.getTokenSupply(market.token.mint).send();
  expect([held.value.length, supply.amount]).toEqual([1, "12"]);

  await sdk.buy(client, { market, owner: fan, lots: 1n, maxCash: 500_000_000n });
  await organiser.follow("Create an event");
  expect(await organiser.page.getByLabel("Name", { exact: true }).inputValue()).toBe("");
  await organiser.follow("Reading night");
  await organiser.reads("Revenue", "0.50 SOL");
  const before = await lamportsOf(signer.address);
  await organiser.page.getByText("End the sale early").click();
  await organiser.page.getByRole("checkbox").check();
  await organiser.press("End the sale");
  await organiser.sees("Off sale");
  expect(await balancesOf(market, signer.address)).toEqual({ cash: 0n, tokens: 11n });
  expect(await lamportsOf(signer.address)).toBeGreaterThan(before + 499_000_000n);
});

test("an existing mint takes one approval, and the organiser's page outlives the market", async () => {
  const signer = await newWallet();
  const tokenMint = await chain.newMint2022(0, signer.address, 30n);
  const organiser = await visit("#/organise", { signer });
  await organiser.fill("Name", "Printed already");
  await organiser.fill("Seats", "31");
  await organiser.fill("Price", "20");
  await organiser.page.getByText("More settings").click();
  await organiser.fill("Existing ticket address", `${tokenMint} `);
  await organiser.press("Create event");
  await organiser.sees("holds 30 of these tickets, and the sale needs 31");
  await organiser.fill("Seats", "25");
  await organiser.press("Create event");
  await organiser.reads("Seats sold", "0 of 25");
  const { market, sale } = await onlyEventOf(signer);
  expect([organiser.wallet.signings, (await balancesOf(market, signer.address)).tokens]).toEqual([1, 5n]);

  // The keeper closes a sale as soon as its market can close, so the node is made to leave the market out.
  await sdk.endSale(client, { sale, organiser: signer });
  await interceptRpc(organiser.page, (request, forward) => {
    if (request.method !== "getMultipleAccounts") return forward();
    const [addresses, config] = request.params;
    const params = [addresses.map((it) => (it === market.address ? sale.account.cashMint : it)), config];
    const call = { method: "POST", headers: { "content-type": "application/json" } };
    return fetch(localnet.url, { ...call, body: JSON.stringify({ ...request, params }) }).then((it) =>
      it.text(),
    );
  });
  await organiser.sees("This sale's market has closed");
  await organiser.inspect("organiser-market-closed");
  await organiser.press("Close the sale");
  await organiser.sees("Its organiser received 25 tickets in all");
  expect((await balancesOf(market, signer.address)).tokens).toBe(30n);
});

test("in a rush the default bound refuses a fan, who then allows more and gets in", async () => {
  const [organiser, signer, rival] = await Promise.all([onlySol(), newWallet(), newWallet()]);
  const market = await newEvent(organiser, "One night only");
  const fan = await visit(`#/market/${market.address}`, { signer });
  await fan.reads("Tickets left", "400");
  await fan.reads("The organiser's price", "$30.00 to $150.00");
  expect(await fan.page.getByText(/pool|provider|fee included|Fee,/).count()).toBe(0);
  const rush = (lots) => () => sdk.buy(client, { market, owner: rival, lots, maxCash: 5_000n * DOLLAR });

  fan.wallet.beforeSigning = rush(7n);
  await fan.press("Buy 1 ticket for $50.00");
  await fan.sees("The price moved");
  await fan.button("Allow up to $66.00 each").waitFor();
  await fan.inspect("event-rush");
  await fan.fill("Most you will pay per ticket", "52");
  await fan.sees("They cost $52.80 each now");
  await fan.press("Allow up to $66.00 each");
  fan.wallet.beforeSigning = rush(8n);
  await fan.press("Buy 1 ticket for $52.80");
  await fan.sees("You bought 1 ticket for $56.20");
  expect(await balancesOf(market, signer.address)).toEqual({ cash: 9_943_800_000n, tokens: 1n });
  await fan.reads("Tickets left", "384");
});

test("VITE_ORGANISERS lists only their markets, and a stranger's sale makes no event", async () => {
  const [organiser, creator, stranger] = await Promise.all([
    onlySol(),
    chain.newProvider(),
    chain.newProvider(),
  ]);
  const [event, plain] = await Promise.all([
    newEvent(organiser, "Chamber music", 1n),
    chain.newMarket(creator, { name: "Plain pool", pool: "invited" }),
  ]);
  await sdk.openSale(client, { market: plain, organiser: stranger, seats: 5n, list: 90n * DOLLAR });
  await sdk.buy(client, { market: event, owner: stranger, lots: 1n, maxCash: 50n * DOLLAR });

  const searches = [];
  const prepare = (page) =>
    page.on("request", (request) => {
      const call = request.postDataJSON();
      if (call?.method === "getProgramAccounts") searches.push(call.params[1].filters.at(-1).memcmp.bytes);
    });
  const settings = { VITE_ORGANISERS: ` ${organiser.address}, ${creator.address},` };
  const fan = await visit("", { settings, prepare });
  const cards = fan.page.getByRole("listitem");
  await expect
    .poll(() => cards.allInnerTexts())
    .toEqual([
      expect.stringMatching(/^Plain pool\s+On sale\s+Invited pool/),
      expect.stringMatching(/^Chamber music\s+\w{3}, .* UTC\s+Sold out\s+Price/),
    ]);
  expect(new Set(searches)).toEqual(new Set([organiser.address, creator.address]));
  await fan.inspect("events-listed");

  const wrong = await visit("", {
    settings: { VITE_ORGANISERS: "alice.sol" },
    allowedErrors: /not an address/,
  });
  await wrong.sees("Entry 1 of VITE_ORGANISERS is not an address");
});

test("on an exchange deployed alone, the list works, and the form says that there is no box office", async () => {
  const signer = await onlySol();
  const organiser = await visit("", { signer, settings: { VITE_BOX_OFFICE_ADDRESS: signer.address } });
  await organiser.sees("On sale");
  await organiser.follow("Create an event");
  await organiser.fill("Name", "Nowhere to sell");
  await organiser.fill("Seats", "10");
  await organiser.fill("Price", "5");
  await organiser.press("Create event");
  await organiser.sees(`There is no box office at ${signer.address}`);
  expect(organiser.wallet.signings).toBe(0);
});
